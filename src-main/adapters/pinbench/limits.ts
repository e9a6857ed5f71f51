// The times and the logic level that an adapter can keep.
import { BenchError } from '@shared/errors'
import { formatDuration } from '@shared/values/format'
import { minimumDurationNs, MS, type Op, type Program } from '../../pins/program'
import type { Timing } from './protocol'

/** What fits in the adapter's window wherever in a frame it starts. */
const MOST_HOLDS_IN_A_ROW = 100
/** Differences on the adapter's clock are good for 17 minutes. */
const LONGEST_TIMED_NS = 900_000 * MS
/** Wide enough for USB behind a Nano's diode, and narrow enough to tell 3.3 V from 5 V with any internal reference. */
const SHARE_OF_DECLARED = { min: 0.85, max: 1.1 }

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

/** An adapter's pins swing to its supply, and a board file was checked against the level that it declares. */
export function logicLevelError(
  logicVolts: number,
  { min, max }: { min: number; max: number },
): BenchError | undefined {
  const isHigher = min > SHARE_OF_DECLARED.max * logicVolts
  if (!isHigher && max >= SHARE_OF_DECLARED.min * logicVolts) return undefined
  const advice = isHigher
    ? 'That could damage the board. A Pro Mini needs a serial cable that is set to 3.3 V.'
    : 'Check its power, and that nothing is wired to AREF.'
  return new BenchError(
    'unsupported',
    `The board is wired for ${logicVolts} V logic, but this adapter runs on ${min.toFixed(1)} to ${max.toFixed(1)} V, so its pins are left floating. ${advice} Use an adapter that fits, or correct the board's adapter.logicVolts.`,
  )
}

export function uncheckedLevelWarning(logicVolts: number): string {
  return `The board is wired for ${logicVolts} V logic, but this adapter cannot measure its own level, and at 16 MHz most drive 5 V, which could damage the board. Measure it, or update the firmware.`
}
