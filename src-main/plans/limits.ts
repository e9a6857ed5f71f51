import type { Measurement } from '@shared/board-test/run'
import type { Limit } from '@shared/plans/schema'

export interface Judgement {
  outcome: Measurement['outcome']
  /** The limit that the value is surely past. */
  side?: 'low' | 'high'
  /** Why the reading proves neither good nor bad, if it does not. */
  doubt?: string
}

/**
 * A value fails only if it is past a limit by more than its uncertainty, and passes only inside its limits. It is
 * marginal in the marginal band, or when its uncertainty reaches across a limit.
 */
export function judge(value: number, uncertainty: number, limit: Limit): Judgement {
  const { min = -Infinity, max = Infinity, marginalMin = min, marginalMax = max } = limit
  if (!(value + uncertainty >= min)) return { outcome: 'fail', side: 'low' }
  if (value - uncertainty > max) return { outcome: 'fail', side: 'high' }
  if (2 * uncertainty > max - min) return { outcome: 'marginal', doubt: 'too coarse for its limits' }
  if (value < min || value > max) return { outcome: 'marginal', doubt: 'and is past its limit by less than that' }
  const isNear = value - uncertainty < min || value + uncertainty > max || value < marginalMin || value > marginalMax
  return { outcome: isNear ? 'marginal' : 'pass' }
}
