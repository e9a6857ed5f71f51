// A coverage report laid over the board: a sheet for each package, and one for the adapter's wires.
import { designatorOn } from '@shared/board/designators'
import { HEADERS } from '@shared/board/headers'
import { pinLabel, pinsOf } from '@shared/board/pins'
import type { Board } from '@shared/board/schema'
import { wiringOf } from '@shared/board/wiring'
import type { Verdict } from '@shared/board-test/run'
import { fittedChips } from '@shared/chips'
import type { Package } from '@shared/chips/package'
import { FAULT_OUTCOMES, OUTCOME_WORDS, type CoverageReport, type FaultOutcome } from '@shared/coverage/report'
import { faultyPins, faultySignals, singleFaults, type Fault } from '@shared/simulation/faults'
import { capitalised, chipNumbers } from '@shared/values/format'

/** `none`: there is nothing to test. */
export type Mark = FaultOutcome | 'none'

export interface JudgedFault extends Fault {
  outcome: FaultOutcome
  miss?: { verdict: Verdict; remedy: string }
  /** The faults that give the very same findings, itself among them. */
  alike?: string[]
}

/** Whatever can be chosen to list its faults. */
export interface Spot {
  title: string
  faults: JudgedFault[]
}

/** Its bridges are among its faults, but have marks of their own. */
export interface PinSpot extends Spot {
  number: string
  name: string
  mark: Mark
}

export interface Sheet {
  title: string
  subtitle: string
  /** `header` is a single row. */
  outline: Package['outline'] | 'header'
  /** The chip that is drawn, and how many have its very results, itself included. */
  chip: string
  copies: number
  pins: PinSpot[]
  bridges: { pins: [number, number]; mark: Mark }[]
  /** What is at no one pin: set-up parts, or the whole fixture. */
  others: Spot[]
  /** Of one copy. No fault is on two sheets' lists. */
  faults: JudgedFault[]
}

export function markTitle(mark: Mark): string {
  return mark === 'none' ? 'Nothing to test' : OUTCOME_WORDS[mark].title
}

export function worstOf(faults: JudgedFault[]): Mark {
  return [...FAULT_OUTCOMES].reverse().find((outcome) => faults.some((fault) => fault.outcome === outcome)) ?? 'none'
}

/** A kind's title does not tell two bridges of a pin apart, nor two values of a part. */
function titleOf(board: Board, fault: Fault): string {
  const { defect, title } = fault
  const pins = faultyPins(board, fault)
  if (defect.type === 'short') return `Pins ${pins.map(({ pin }) => pin.number).join(' and ')} bridged`
  if (defect.type === 'touching') return `${defect.signals.join(' and ')} bridged`
  if (defect.type !== 'part') return title
  const part = defect.part.slice(pins[0].package.prefix.length)
  return [0, Infinity].includes(defect.factor) ? `${part} missing` : `${part} at ${defect.factor} times its value`
}

export function judgedFaults(board: Board, report: CoverageReport): JudgedFault[] {
  const misses = new Map(report.missed.map((miss) => [miss.fault, miss]))
  const unlocated = new Set(report.unlocated)
  const groups = new Map(report.indistinguishable.flatMap((group) => group.map((name) => [name, group] as const)))
  return singleFaults(board).map((fault) => {
    const miss = misses.get(fault.name)
    const outcome = miss ? 'missed' : unlocated.has(fault.name) ? 'caught' : 'located'
    return { ...fault, title: titleOf(board, fault), outcome, miss, alike: groups.get(fault.name) }
  })
}

const isBridge = ({ defect }: Fault): boolean => defect.type === 'short' || defect.type === 'touching'

/** `at` gives the pins that a fault is at, by their indexes. */
function spotsOf(
  pins: Pick<PinSpot, 'title' | 'number' | 'name'>[],
  faults: JudgedFault[],
  at: (fault: Fault) => number[],
): Pick<Sheet, 'pins' | 'bridges'> {
  const placed = faults.map((fault) => ({ fault, indexes: at(fault) }))
  return {
    pins: pins.map((pin, index) => {
      const own = placed.filter(({ indexes }) => indexes.includes(index)).map(({ fault }) => fault)
      return { ...pin, faults: own, mark: worstOf(own.filter((fault) => !isBridge(fault))) }
    }),
    bridges: placed
      .filter(({ fault }) => isBridge(fault))
      .map(({ fault, indexes }) => ({ pins: indexes as [number, number], mark: fault.outcome })),
  }
}

function packageSheet(board: Board, drawn: Package, faults: JudgedFault[], wireFaults: JudgedFault[]): Sheet {
  // An output that is stuck is listed once, as a fault of its wire. It belongs at the pin too.
  const held = wireFaults.filter(({ defect }) => defect.type === 'held')
  const at = (fault: Fault): number[] =>
    drawn.pins.flatMap((pin, index) => {
      const isOwn = faultyPins(board, fault).some((faulty) => faulty.pin === pin)
      return isOwn || (pin.role === 'output' && faultySignals(fault)[0] === pin.net && pin.net) ? [index] : []
    })
  const pins = drawn.pins.map((pin) => ({ title: capitalised(pinLabel(pin)), number: pin.number, name: pin.name }))
  return {
    title: drawn.chip,
    subtitle: drawn.name,
    outline: drawn.outline,
    chip: drawn.chip,
    copies: 1,
    ...spotsOf(pins, [...faults.filter(({ defect }) => defect.type !== 'part'), ...held], at),
    others: drawn.parts.map(({ name, kind, pin }) => ({
      title: `${capitalised(kind)} on ${pin}`,
      faults: faults.filter(({ defect }) => defect.type === 'part' && defect.part === drawn.prefix + name),
    })),
    faults,
  }
}

function wireSheet(board: Board, faults: JudgedFault[]): Sheet {
  const wires = wiringOf(board).wires.sort((a, b) => a.pin.number - b.pin.number)
  const pins = wires.map(({ name, pin }) => ({ title: `${name} on ${pin.name}`, number: pin.name, name }))
  const ofAll = faults.filter(({ name }) => !name.includes(':'))
  const at = (fault: Fault): number[] => faultySignals(fault).map((name) => pins.findIndex((pin) => pin.name === name))
  return {
    title: 'Adapter wires',
    subtitle: HEADERS[board.adapter.header].title,
    outline: 'header',
    chip: 'Adapter',
    copies: 1,
    ...spotsOf(
      pins,
      faults.filter((fault) => !ofAll.includes(fault)),
      at,
    ),
    others: ofAll.map((fault) => ({ title: fault.title, faults: [fault] })),
    faults,
  }
}

/** Chips with the very same results share a sheet. */
export function sheetsOf(board: Board, faults: JudgedFault[]): Sheet[] {
  const { packages, byId } = pinsOf(board)
  const wireFaults: JudgedFault[] = []
  const byPackage = new Map([...byId.values()].map((pin) => [pin.package, [] as JudgedFault[]]))
  for (const fault of faults) (byPackage.get(faultyPins(board, fault)[0]?.package) ?? wireFaults).push(fault)

  const sheets = fittedChips(board).flatMap(({ key, facts }) => {
    const own = packages[key] ?? []
    const groups = new Map<string, number[]>()
    own.forEach((each, index) => {
      const results = byPackage
        .get(each)
        ?.map((fault) => [
          fault.title,
          faultyPins(board, fault).map(({ pin }) => pin.number),
          fault.outcome,
          fault.miss?.remedy,
          fault.miss?.verdict,
        ])
      const signature = `${each.name} ${results}`
      groups.set(signature, [...(groups.get(signature) ?? []), index])
    })
    return [...groups.values()].map((chips): Sheet => {
      const drawn = own[chips[0]]
      const chip = designatorOn(board, key, drawn.chip) ?? drawn.chip
      const sheet = { ...packageSheet(board, drawn, byPackage.get(drawn) ?? [], wireFaults), chip }
      return chips.length > 1
        ? { ...sheet, title: `${facts.family} ${chipNumbers(chips)}`, copies: chips.length }
        : sheet
    })
  })
  return [...sheets, wireSheet(board, wireFaults)]
}
