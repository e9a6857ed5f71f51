import { OUTCOME_WORDS } from '@shared/coverage/report'
import type { Mark } from './sheets'

export const MARK_TONES: Record<Mark, string> = {
  located: 'tone-pass',
  caught: 'tone-warn',
  missed: 'tone-fail',
  none: 'tone-neutral',
}

export function markTitle(mark: Mark): string {
  return mark === 'none' ? 'Nothing to test' : OUTCOME_WORDS[mark].title
}
