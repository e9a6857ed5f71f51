import type { Board } from '@shared/board/schema'
import type { StepResult, Verdict } from '@shared/board-test/run'
import type { Plan } from '@shared/plans/schema'
import { simulatedRig, type RigOptions } from '../bench/rig'
import { Session } from '../bench/session'
import { runPlan } from '../board-test/runner'
import { simulatedOperator, type Operator } from '../plans/operator'

export interface SimulatedRun {
  verdict: Verdict
  steps: StepResult[]
}

/** Runs a plan on a fresh simulated board. The faults go to the board alone. */
export function simulateRun(
  board: Board,
  plan: Plan,
  faults: string[],
  options: Pick<RigOptions, 'seed' | 'draw' | 'capabilities' | 'observer'> = {},
): Promise<SimulatedRun> {
  const meter = board.power && options.capabilities?.supply?.meter
  const rig = simulatedRig(board, { ...options, faults, maxEdges: 4096, startsUnpowered: !!meter })
  const looking = simulatedOperator(board, rig.models)
  // A plan's own question is about something that is not simulated, so it gets no credit for any fault.
  const operator: Operator = async (prompt, ...rest) =>
    prompt.picture ? looking(prompt, ...rest) : { yes: true, wrong: [] }
  // The operator stands in for a camera as well.
  return runPlan(new Session(board, rig, meter && rig.supply(meter)), { ...plan, requireCamera: false }, { operator })
}
