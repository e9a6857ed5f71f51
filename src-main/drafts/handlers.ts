import type { ApiPart } from '@shared/api/method'
import type { draftMethods, DraftTopics } from '@shared/drafts/api'
import { isSame } from '@shared/drafts/merge'
import type { ServiceContext } from '../station/context'
import { Drafts } from '.'
import { keptOperator } from './files'

export function draftsPart({ bench, products }: ServiceContext): ApiPart<typeof draftMethods, DraftTopics> {
  const drafts = new Drafts(bench, products)
  const operator = keptOperator()
  let sent: DraftTopics['drafts'] = { all: [], problems: [] }

  return {
    handlers: {
      'drafts.edit': (edit) => drafts.edit(edit),
      'drafts.resolve': ({ keep, ...key }) => drafts.resolve(key, keep),
      'drafts.apply': (key) => drafts.apply(key),
      'drafts.discard': (key) => drafts.discard(key),
      'operator.set': (changes) => operator.set({ ...operator.value, ...changes }),
    },
    topics: {
      drafts() {
        const now = { all: drafts.all(), problems: [...drafts.problems(), operator.problem ?? []].flat() }
        // Frozen, so that a large draft is written out once.
        return (sent = isSame(now, sent) ? sent : Object.freeze(now))
      },
      operator: () => operator.value,
    },
    async close() {
      await Promise.all([drafts.flush(), operator.flush()])
    },
  }
}
