import type { Verdict } from '../board-test/run'
import { formatBounds } from '../board-test/run-format'
import type { Limit } from '../plans/schema'
import { significant } from '../values/format'

/**
 * `caught`: the run fails on every draw, among them one on which the board does not fail without the fault. `located`:
 * its first finding names the place as well.
 */
export type FaultOutcome = 'located' | 'caught' | 'missed'

/** A limit that fails a board whose parts are all within their tolerances. */
export interface TightLimit {
  /** The step's title. */
  step: string
  name: string
  unit: string
  limit: Limit
  /** What such boards read. */
  good: { min: number; max: number }
}

export interface CoverageReport {
  plan: string
  /** The verdict on the board with no fault. Unless it is a pass, the rest says little. */
  goodBoard: Verdict
  tightLimits: TightLimit[]
  total: number
  /** The located ones included. */
  caught: number
  located: number
  /** How many faults were simulated. In a long chain, the rest are taken from a chip that a test meets alike. */
  tried: number
  /** Faults with which some run did not fail, how it ended instead, and what would catch them. */
  missed: { fault: string; verdict: Verdict; remedy: string }[]
  /** The faults that are caught, but not located. Every fault in neither list is located. */
  unlocated: string[]
  /** Groups of caught faults that give the very same findings. */
  indistinguishable: string[][]
}

/** The best first. */
export const FAULT_OUTCOMES: readonly FaultOutcome[] = ['located', 'caught', 'missed']

export const OUTCOME_WORDS: Record<FaultOutcome, { title: string; meaning: string }> = {
  located: { title: 'Caught and located', meaning: 'the board fails, and the first finding names the place' },
  caught: { title: 'Caught only', meaning: 'the board fails, but the first finding may point elsewhere' },
  missed: { title: 'Missed', meaning: 'the board does not always fail' },
}

export function outcomeCounts({ total, caught, located }: CoverageReport): Record<FaultOutcome, number> {
  return { located, caught: caught - located, missed: total - caught }
}

/** The remedy that adds most comes first. */
export function missesByRemedy({ missed }: CoverageReport): { remedy: string; faults: string[] }[] {
  const groups = new Map(missed.map(({ remedy }) => [remedy, [] as string[]]))
  for (const { fault, remedy } of missed) groups.get(remedy)?.push(fault)
  return [...groups].map(([remedy, faults]) => ({ remedy, faults })).sort((a, b) => b.faults.length - a.faults.length)
}

export function goodBoardWarning({ goodBoard }: CoverageReport): string | undefined {
  if (goodBoard === 'pass') return undefined
  const counts = goodBoard === 'fail' ? 'no fault counts as caught' : 'these counts say little'
  return `A good board does not pass this plan: it ends as ${goodBoard.toUpperCase()}. Until that is mended, ${counts}.`
}

export const TIGHT_LIMITS = 'These limits fail good parts that are within their tolerances:'

export function describeTightLimit({ step, name, unit, limit, good }: TightLimit): string {
  const read = formatBounds({ min: significant(good.min, 3), max: significant(good.max, 3) }, unit)
  return `"${name}" in "${step}" must be ${formatBounds(limit, unit)}, but good parts give ${read}.`
}

export function likenessNote({ tried, total }: CoverageReport): string | undefined {
  if (tried === total) return undefined
  return `${tried} of the ${total} faults were simulated. Each of the rest takes the verdict of the same fault on a like chip of the chain.`
}
