import type { DraftKey } from '@shared/drafts/api'
import type { ViewName } from '@shared/station/views'
import { useTopics } from '../link/topics'

export interface Pending {
  key: DraftKey
  title: string
  /** Where it is edited. */
  view: ViewName
  href: string
}

const PLACES = {
  board: { title: 'the board', view: 'setup', href: '#/setup?part=board' },
  plan: { title: 'the test plan', view: 'setup', href: '#/setup?part=plan' },
  product: { title: "the product's name or serial pattern", view: 'test', href: '#/test?open=products' },
} as const

/** A product's changes that are not applied. Without an id, those of the product on the bench. */
export function pendingOf(id = useTopics().products.currentId): Pending[] {
  return useTopics()
    .drafts.all.filter(({ productId }) => productId === id)
    .map(({ productId, subject, place }) => ({
      key: { productId, subject, place },
      ...(subject === 'board' || subject === 'plan' || subject === 'product'
        ? PLACES[subject]
        : { title: 'a glass map', view: subject, href: `#/${subject}` }),
    }))
}
