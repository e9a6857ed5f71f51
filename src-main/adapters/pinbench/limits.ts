import { BenchError } from '@shared/errors'
import { formatDuration } from '@shared/values/format'
import type { AnalogAccuracy, Capabilities } from '../../pins/capabilities'
import { minimumDurationNs, MS, type Op, type Program } from '../../pins/program'
import type { Timing } from './protocol'

/** What fits in the adapter's window wherever in a frame it starts. */
const MOST_HOLDS_IN_A_ROW = 100
/** Differences on the adapter's clock are good for 17 minutes. */
const LONGEST_TIMED_NS = 900_000 * MS

/** Times are on the adapter's own clock, which on most Unos is a ceramic resonator good to about 0.5 %. */
export function capabilitiesWith({ holdErrorNs, watchErrorNs }: Timing, analog: AnalogAccuracy): Capabilities {
  return { holdErrorNs, watchErrorNs, readsBack: true, analog }
}

/** Lengthens each hold that is too short for this adapter, where the hold's own maximum allows. */
export function withKeepableHolds(program: Program, { shortestHoldNs, holdErrorNs }: Timing): Program {
  const mustGrow = (op: Op): boolean =>
    op.op === 'hold' && op.ns < shortestHoldNs && shortestHoldNs + holdErrorNs <= op.maxNs
  return program.some(mustGrow) ? program.map((op) => (mustGrow(op) ? { ...op, ns: shortestHoldNs } : op)) : program
}

/** Refuses times that the firmware cannot keep, beyond what its capabilities say. */
export function requireKeepable(program: Program, { shortestHoldNs }: Timing): void {
  const refuse = (what: string): never => {
    throw new BenchError('unsupported', `This adapter cannot ${what}.`)
  }
  let holdsInARow = 0
  program.forEach((op, index) => {
    if (op.op === 'watch' && minimumDurationNs(program.slice(index)) > LONGEST_TIMED_NS)
      refuse(`watch ${op.signal} for more than ${formatDuration(LONGEST_TIMED_NS)}`)
    if (op.op !== 'hold') return
    if (program[index - 1]?.op !== 'set' || program[index + 1]?.op !== 'set')
      refuse('time a hold that is not between two edges')
    if (op.ns < shortestHoldNs || op.ns > LONGEST_TIMED_NS)
      refuse(
        `time a pulse of ${formatDuration(op.ns)}: its range is ${formatDuration(shortestHoldNs)} to ${formatDuration(LONGEST_TIMED_NS)}`,
      )
    holdsInARow = program[index - 2]?.op === 'hold' ? holdsInARow + 1 : 1
    if (holdsInARow > MOST_HOLDS_IN_A_ROW) refuse(`time more than ${MOST_HOLDS_IN_A_ROW} intervals in a row`)
  })
}
