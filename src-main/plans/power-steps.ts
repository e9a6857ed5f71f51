import { supplyNet } from '@shared/board/pins'
import { expectedIdleMa } from '@shared/board/power'
import type { Board } from '@shared/board/schema'
import { stepNotRun, type Finding, type StepResult } from '@shared/board-test/run'
import { fittedChips } from '@shared/chips'
import { isAborted, type BenchError } from '@shared/errors'
import type { Limit } from '@shared/plans/schema'
import { RAIL_SHORTED, type Rail } from '@shared/supply/rail'
import { significant } from '@shared/values/format'
import { chipFor } from '../chips'
import { isRailShorted, NO_SUPPLY } from '../chips/current'
import type { Step } from '../chips/step'
import type { Meter, SupplyCapabilities } from '../pins/capabilities'
import { BENCH_METER } from '../supply/supply'

export const POWER_TITLE = 'Power the board'

function uncertaintyMa(milliamps: number, { stepMa, offsetMa, gainPercent }: Meter): number {
  return stepMa / 2 + offsetMa + (Math.abs(milliamps) * gainPercent) / 100
}

/** The board's own figures, or else the datasheets' with room for the meter. */
function idleLimit(board: Board, rail: Rail): Limit {
  if (rail.idleMa) return rail.idleMa
  const { min, max } = expectedIdleMa(board, rail)
  const least = Math.floor(min - uncertaintyMa(min, BENCH_METER))
  return { ...(least > 0 && { min: least }), max: Math.ceil(max + uncertaintyMa(max, BENCH_METER)) }
}

/** The meter sees the whole board at once, so any step that can name a pin knows better. */
function railFinding(board: Board, place: string, summary: string, causes: string[]): Finding {
  const suspects = fittedChips(board).map(({ key }) => supplyNet(key))
  return { place, chip: 'Board', pin: 'the supply and ground pins', summary, causes, suspects, isVague: true }
}

const IDLE_CAUSES = {
  high: [
    'A chip is fitted the wrong way round, or damaged: feel for heat',
    'An output is shorted to ground, so that its LED is always lit',
    'A resistor that sets a current is too small',
    'Other parts take current: allow for them in power.idleMa or power.otherMa',
  ],
  low: ['No board in the fixture, or a loose supply lead', "A chip's supply or ground pin is open"],
}

export const idleStep: Step<Board> = {
  run: 'power.idle',
  title: 'Supply current at idle',
  obstacle: (_board, { supply }) => (supply ? undefined : NO_SUPPLY),
  measures: (board) => ({
    ...(board.power && { 'Idle current': { unit: 'mA', limit: idleLimit(board, board.power) } }),
  }),
  async execute({ config: board, capabilities, play, readCurrent, record, find, note }) {
    const { meter, rail, description } = capabilities.supply as SupplyCapabilities
    for (const { key, config } of fittedChips(board)) await play(chipFor(key).idle?.(config) ?? [])
    const { milliamps, wanderMa } = await readCurrent()
    note(`${description}, at ${rail.volts} V and at most ${significant(rail.limitMa)} mA.`)
    const side = record('Idle current', milliamps, uncertaintyMa(milliamps, meter) + wanderMa)
    if (side) find(railFinding(board, 'idle current', `The idle current is too ${side}`, IDLE_CAUSES[side]))
  },
}

/** How a run ends that lost its rail: in the board's failure if it was shorted, and otherwise in the bench's error. */
export function railResult(board: Board, failure: BenchError, hadStarted: boolean): StepResult {
  const isShorted = isRailShorted(failure)
  const result = stepNotRun(
    'power',
    POWER_TITLE,
    isShorted ? 'fail' : isAborted(failure) ? 'aborted' : 'error',
    failure.message,
  )
  const causes = [
    'A solder bridge or a failed capacitor across the rail',
    'A chip or a capacitor is fitted the wrong way round',
    ...(hadStarted ? ['More LEDs are lit than meant, or they take too much'] : ['The supply leads are swapped']),
    'power.limitMa is too low for this board',
  ]
  const summary = `${RAIL_SHORTED}${hadStarted ? ' during the test' : ', before any pin was driven'}`
  return { ...result, attempts: 1, findings: isShorted ? [railFinding(board, 'rail', summary, causes)] : [] }
}

/** What a step made of a board that was losing its rail says nothing, unless it is about just that. */
export function cutShort(result: StepResult): StepResult {
  const findings = result.findings.filter(({ summary }) => summary.startsWith(RAIL_SHORTED))
  const outcome = findings.length ? 'fail' : 'incomplete'
  return { ...result, outcome, findings, measurements: [], notes: ['The board lost its power during this step.'] }
}
