// What a plan makes of a board with no fault. A failure that it has too is no sign of any fault.
import type { Board } from '@shared/board/schema'
import { fittedChips } from '@shared/chips'
import type { TightLimit } from '@shared/coverage/report'
import type { Plan } from '@shared/plans/schema'
import type { Capabilities } from '../pins/capabilities'
import { bindStep } from '../plans/catalogue'
import { corners, extremes, TYPICAL_PARTS, type Lean } from './corners'
import { simulateRun, type SimulatedRun } from './simulate'

/** A board, a plan that `checkedPlan` has passed, and an adapter. */
export interface Setup {
  board: Board
  plan: Plan
  capabilities: Capabilities
}

/** Runs at every corner of these leans. The steps of chips that the board lacks are left out. */
export async function* runsOf(
  { board, plan, capabilities }: Setup,
  leans: Lean[],
  faults: string[],
): AsyncGenerator<SimulatedRun> {
  const steps = plan.steps.filter((planned) => {
    const chip = bindStep(board, planned)?.chip
    return !chip || board[chip]
  })
  for (const lean of leans)
    for (const draw of corners(lean)) yield simulateRun(board, { ...plan, steps }, faults, { draw, capabilities })
}

export interface GoodRuns {
  typical: SimulatedRun[]
  /** With the parts at the ends of their tolerances. */
  extreme: SimulatedRun[]
}

export const anyFails = (runs: SimulatedRun[]): boolean => runs.some(({ verdict }) => verdict === 'fail')

/** No failure stops these runs, so that each shows every limit that it misses. */
export async function goodRunsOf({ board, plan, capabilities }: Setup): Promise<GoodRuns> {
  const steps = plan.steps.map((planned) => ({ ...planned, stopOnFail: false, retries: 0 }))
  const all = async (leans: Lean[]): Promise<SimulatedRun[]> => {
    const runs: SimulatedRun[] = []
    for await (const run of runsOf({ board, plan: { ...plan, steps }, capabilities }, leans, [])) runs.push(run)
    return runs
  }
  const [first, second] = fittedChips(board)
  return { typical: await all([TYPICAL_PARTS]), extreme: await all(extremes(second ? undefined : first?.key)) }
}

/** The limits that failed in any of these runs of good boards, each with all that was read against it. */
export function tightLimitsOf(runs: SimulatedRun[]): TightLimit[] {
  const readings = new Map<string, TightLimit>()
  const failed = new Set<string>()
  for (const { title: step, measurements } of runs.flatMap(({ steps }) => steps))
    for (const { name, unit, limit, value, outcome, source } of measurements) {
      if (source !== 'measured') continue
      const key = JSON.stringify([step, name, limit])
      const { min = value, max = value } = readings.get(key)?.good ?? {}
      readings.set(key, { step, name, unit, limit, good: { min: Math.min(min, value), max: Math.max(max, value) } })
      if (outcome === 'fail') failed.add(key)
    }
  return [...readings].flatMap(([key, tight]) => (failed.has(key) ? [tight] : []))
}
