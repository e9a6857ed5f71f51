import { chipIdleMa } from '@shared/board/power'
import type { Board } from '@shared/board/schema'
import { wiringOf } from '@shared/board/wiring'
import { findingsOf, type Verdict } from '@shared/board-test/run'
import { CHIP_KEYS, fittedChips, type ChipKey } from '@shared/chips'
import type { Package } from '@shared/chips/package'
import type { FaultOutcome } from '@shared/coverage/report'
import { faultyPins, faultySignals, isAt, type Fault } from '@shared/simulation/faults'
import { sumOf, type Rail } from '@shared/supply/rail'
import { extremes, TYPICAL_PARTS, type Lean } from './corners'
import { anyFails, goodRunsOf, runsOf, type GoodRuns, type Setup } from './good-parts'
import type { SimulatedRun } from './simulate'

export interface Trial {
  outcome: FaultOutcome
  /** For a miss, how the run ended that did not fail. */
  verdict: Verdict
  /** What the technician is told on the first draw, less the measured numbers. */
  diagnosis: string
}

export function keysOf(board: Board, fault: Fault): ChipKey[] {
  const wires = wiringOf(board).wires.filter(({ name }) => faultySignals(fault).includes(name))
  return [...new Set([...faultyPins(board, fault), ...wires].map(({ key }) => key))]
}

/** Equal for the same fault on two chips that a test meets alike. */
export function likenessOf(board: Board, fault: Fault, ofChip = (chip: Package): unknown => chip.likeness): string {
  const pins = faultyPins(board, fault)
  const { defect, title, name } = fault
  if (pins[0]?.package.likeness === undefined) return name
  return [title, ofChip(pins[0].package), pins.map(({ pin }) => pin.number), 'factor' in defect && defect.factor].join(
    ' ',
  )
}

export function isLocated(board: Board, fault: Fault, run: SimulatedRun): boolean {
  return findingsOf(run)[0]?.suspects?.some((suspect) => isAt(board, fault, suspect)) ?? false
}

/** A wrong value is a matter of degree, so there its chip's tolerances go every way. */
function leansFor({ defect }: Fault): Lean[] {
  return extremes(defect.type === 'part' && defect.factor < Infinity ? defect.key : undefined)
}

/** The chips that are left out still draw their current. */
function railWith(board: Board, keys: ChipKey[]): Rail | undefined {
  const { power } = board
  if (!power) return undefined
  const others = fittedChips(board).flatMap((chip) => (keys.includes(chip.key) ? [] : [chipIdleMa(power, chip)]))
  return { ...power, otherMa: sumOf([...others, ...(power.otherMa ? [power.otherMa] : [])]) }
}

/** A setup with some of its chips alone, and how that fares with no fault. */
interface Part extends Setup {
  good: GoodRuns
}

const partsBySetup = new WeakMap<Setup, Map<string, Part>>()

/** It is kept, and with it all that has been worked out about its board's pins. */
export async function partOf(setup: Setup, keys: ChipKey[]): Promise<Part> {
  const parts = partsBySetup.get(setup) ?? new Map<string, Part>()
  partsBySetup.set(setup, parts)
  if (!parts.has(keys.join())) {
    const others = CHIP_KEYS.filter((key) => !keys.includes(key)).map((key) => [key, undefined])
    const board = { ...setup.board, ...Object.fromEntries(others), power: railWith(setup.board, keys) }
    parts.set(keys.join(), { ...setup, board, good: await goodRunsOf({ ...setup, board }) })
  }
  return parts.get(keys.join()) as Part
}

/** Runs a plan with one fault at every corner, until a run does not fail. Chips that it cannot reach are left out. */
export async function tryFault(setup: Setup, fault: Fault): Promise<Trial> {
  const keys = keysOf(setup.board, fault)
  // Every cut wire floats its own way, which is too many corners for a whole board. One chip that always fails is enough.
  const trials: Trial[] = []
  for (const some of fault.defect.type === 'cut' ? keys.map((key) => [key]) : [keys]) {
    const part = await partOf(setup, some)
    // The current of the chips that are left out is a stand-in, which a narrow limit may refuse.
    const isFaithful = !setup.board.power || !anyFails(part.good.typical)
    trials.push(await tryOn(isFaithful ? part : await partOf(setup, [...CHIP_KEYS]), fault))
  }
  return trials.find(({ outcome }) => outcome !== 'missed') ?? trials[0]
}

/** Where good parts fail at a corner, so does any fault. It must then fail on typical parts too, which do not. */
async function tryOn(part: Part, fault: Fault): Promise<Trial> {
  const { board, good } = part
  if (anyFails(good.typical)) return { outcome: 'missed', verdict: 'fail', diagnosis: '' }
  const leans = [...(anyFails(good.extreme) ? [TYPICAL_PARTS] : []), ...leansFor(fault)]
  let trial: Trial | undefined
  for await (const run of runsOf(part, leans, [fault.name])) {
    if (run.verdict !== 'fail')
      return { outcome: 'missed', verdict: run.steps.length ? run.verdict : 'pass', diagnosis: '' }
    const diagnosis = JSON.stringify(findingsOf(run).map(({ place, chip, summary }) => [place, chip, summary]))
    trial ??= { outcome: 'located', verdict: 'fail', diagnosis }
    if (!isLocated(board, fault, run)) trial.outcome = 'caught'
  }
  return trial as Trial
}
