import { plural } from '../values/format'
import type { Counts, FailureCount } from './api'

const PARETO_BARS = 10

export const YIELD_RULE =
  'The share of boards that passed the first run to judge them. A run judges a board when it passes or one of its ' +
  'steps fails; other incomplete, aborted and errored runs count neither way.'

export const PARETO_RULE = 'A board counts once for each failure, however often it is retested.'

/** Rounded down, so that it reads 100 only when no board failed. Null while no board has been judged. */
export function yieldPercent({ firstPass: { passed, failed } }: Counts): number | null {
  return passed + failed === 0 ? null : Math.floor((1000 * passed) / (passed + failed)) / 10
}

export function yieldBasis({ firstPass: { passed, failed } }: Counts): string {
  return passed + failed === 0
    ? 'No board has been judged'
    : `${passed} of ${plural(passed + failed, 'board')} passed first time`
}

export function formatYield(counts: Counts): string {
  const percent = yieldPercent(counts)
  return percent === null ? 'none' : `${percent} %`
}

export function runCount({ runs }: Counts): number {
  return Object.values(runs).reduce((total, count) => total + count, 0)
}

export interface ParetoBar extends FailureCount {
  /** Of the longest bar, 0 to 1. */
  length: number
  cumulativePercent: number
}

/** The largest failures, and the rest as one bar. */
export function pareto(failures: FailureCount[]): ParetoBar[] {
  const sum = (counts: FailureCount[]): number => counts.reduce((total, { boards }) => total + boards, 0)
  const rest = failures.length > PARETO_BARS ? failures.slice(PARETO_BARS - 1) : []
  const bars: FailureCount[] = rest.length
    ? [...failures.slice(0, PARETO_BARS - 1), { name: `${rest.length} others`, boards: sum(rest) }]
    : failures
  const longest = Math.max(...bars.map(({ boards }) => boards))
  return bars.map(({ name, label, boards }, index) => ({
    name: label ?? name,
    boards,
    length: boards / longest,
    cumulativePercent: Math.round((100 * sum(bars.slice(0, index + 1))) / sum(bars)),
  }))
}
