import { computed, type ComputedRef } from 'vue'
import type { LcdPart } from '@shared/chips/pcf21xxc/facts'
import type { Glass } from '@shared/chips/pcf21xxc/glass'
import { useDraft, type Draft } from '../../../drafts/draft'
import { blankSurvey, segmentIds, type Survey } from './survey'

/** Where earlier releases kept the answers. */
const BROWSER_KEY = 'glass-surveys.v1'

/** What Back returns to. It outlives the view. */
const earlier = new Map<string, Survey[]>()

/** `replaces` is the board's map when the first answer was given. */
export type GlassDraft = Draft<Partial<Survey> & { replaces?: Glass }>

interface SurveyEditing {
  draft: GlassDraft
  survey: ComputedRef<Survey>
  /** For what `back` need not undo. */
  adjust(changes: Partial<Survey>): void
  change(next: Survey): void
  /** Undoes the last change. After a reload there is none, and it goes to the segment before. */
  back(): void
  forget(): void
}

interface Mapped {
  productId: number
  driver: number
  part: LcdPart
  startName: string
  present(): Glass
}

/** The unfinished map of one product's driver. */
export function useSurvey({ productId, driver, part, startName, present }: Mapped): SurveyEditing {
  const place = `${driver} ${part}`
  const key = `${productId} ${place}`
  const draft: GlassDraft = useDraft({ key: () => ({ productId, subject: 'lcd', place }), applied: () => ({}) })
  const survey = computed(() => ({ ...blankSurvey(part, startName), ...draft.edited }))

  function adjust(changes: Partial<Survey>): void {
    draft.edit({ ...survey.value, ...changes, replaces: draft.edited.replaces ?? present() })
  }

  function change(next: Survey): void {
    earlier.set(key, [...(earlier.get(key) ?? []), survey.value])
    adjust(next)
  }

  function back(): void {
    const before = earlier.get(key)?.pop()
    if (before)
      return adjust({
        ...before,
        name: survey.value.name,
        digitCount: Math.max(before.digitCount, survey.value.digitCount),
      })
    const ids = segmentIds(part)
    const { asking } = survey.value
    adjust({ asking: ids[Math.max(0, (asking ? ids.indexOf(asking) : ids.length) - 1)] })
  }

  function forget(): void {
    earlier.delete(key)
    draft.discard()
  }

  const { [key]: inBrowser, ...others } = JSON.parse(localStorage.getItem(BROWSER_KEY) ?? '{}')
  if (inBrowser && !draft.changed) {
    adjust(inBrowser)
    localStorage.setItem(BROWSER_KEY, JSON.stringify(others))
  }

  return { draft, survey, adjust, change, back, forget }
}
