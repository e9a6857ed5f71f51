import { isRail, pinId, pinsOf, supplyNet, type BoardPin } from '../board/pins'
import type { Board } from '../board/schema'
import { wiringOf } from '../board/wiring'
import { fittedChips, type ChipKey } from '../chips'
import { placeOf } from '../chips/package'
import { BenchError } from '../errors'
import type { Level } from '../signals/trace'
import {
  choice,
  faultName,
  singlesOf,
  usageOf,
  valuesOf,
  type ChipDefect,
  type FaultKind,
  type WireDefect,
} from './kind'
import { packageKinds } from './package-kinds'

export type Defect = (ChipDefect & { key: ChipKey }) | WireDefect
export type BoardFaultKind = FaultKind<Defect> & { group: string }

export interface Fault {
  /** As `--fault` takes it. */
  name: string
  title: string
  defect: Defect
}

function wireKinds(board: Board): FaultKind<WireDefect>[] {
  const signals = wiringOf(board).wires.map(({ name }) => name)
  const byPin = wiringOf(board)
    .wires.sort((a, b) => a.pin.number - b.pin.number)
    .map(({ name }) => name)
  const fields = [choice('Signal', signals)]
  const stuck = (name: string, level: Level): FaultKind<WireDefect> => ({
    title: `Signal stuck ${name.toUpperCase()}`,
    template: `stuck-${name}:{0}`,
    fields,
    defect: ([signal]) => ({ type: 'held', signal, level }),
  })
  return [
    stuck('low', 0),
    stuck('high', 1),
    { title: 'Signal cut', template: 'open:{0}', fields, defect: (cut) => ({ type: 'cut', signals: cut }) },
    {
      title: 'Signals bridged',
      template: 'bridge:{0},{1}',
      fields: [...fields, choice('Bridged to', signals, 1)],
      defect: ([first, second]) => (first === second ? undefined : { type: 'touching', signals: [first, second] }),
      singles: byPin.slice(1).map((name, index) => [byPin[index], name]),
    },
    { title: 'No board in the fixture', template: 'no-board', fields: [], defect: () => ({ type: 'cut', signals }) },
  ]
}

export const RAIL_SHORT = 'rail-short'

/** It is put at the first chip's supply pins, which need not be neighbours. */
function railKinds(board: Board): BoardFaultKind[] {
  const all = board.power ? [...pinsOf(board).byId.values()] : []
  const [supply, ground] = ['supply', 'ground'].map((role) => all.find(({ pin }) => pin.role === role))
  if (!supply || !ground) return []
  const pins = [supply, ground].map((each) => placeOf(each.package, each.pin)) as [string, string]
  const defect = (): Defect => ({ type: 'short', key: supply.key, pins })
  return [{ group: 'Supply', title: 'Rail shorted', template: RAIL_SHORT, fields: [], defect }]
}

const kindsByBoard = new WeakMap<Board, BoardFaultKind[]>()

/** Every kind of fault that this board can have: each chip's own, those of its packages, and those of the wires. */
export function faultKinds(board: Board): BoardFaultKind[] {
  const kinds = kindsByBoard.get(board) ?? [
    ...railKinds(board),
    ...fittedChips(board).flatMap(({ key, config, facts }) =>
      [...facts.faults(config), ...packageKinds(key, facts.family, pinsOf(board).packages[key] ?? [])].map(
        (kind): BoardFaultKind => ({
          ...kind,
          group: facts.family,
          defect(values) {
            const defect = kind.defect(values)
            return defect && { ...defect, key }
          },
        }),
      ),
    ),
    ...wireKinds(board).map((kind) => ({ ...kind, group: 'Wiring' })),
  ]
  kindsByBoard.set(board, kinds)
  return kinds
}

export function findFault(board: Board, written: string): Fault | undefined {
  const [start, ...rest] = written.replace(/\s/g, '').split(':')
  const name = [start.toLowerCase(), ...rest.map((part) => part.toUpperCase())].join(':')
  for (const kind of faultKinds(board)) {
    const values = valuesOf(kind, name)
    const defect = values && kind.defect(values)
    if (defect) return { name, title: kind.title, defect }
  }
  return undefined
}

/** A fault that this board cannot have is refused, with those that it can. */
export function checkedFaults(board: Board, written: readonly string[]): Fault[] {
  const faults = written.map((name) => {
    const fault = findFault(board, name)
    if (fault) return fault
    const signals = wiringOf(board).wires.map((wire) => wire.name)
    throw new BenchError(
      'input',
      `This board cannot have the fault "${name}". It takes ${faultKinds(board).map(usageOf).join('; ')}. Its signals are ${signals.join(', ')}.`,
    )
  })
  return [...new Map(faults.map((fault) => [fault.name, fault])).values()]
}

/** The package pins that a fault is at; none for a fault of the adapter's wires. */
export function faultyPins(board: Board, { defect }: Fault): BoardPin[] {
  if (!('key' in defect)) return []
  const places = defect.type === 'short' ? defect.pins : [defect.pin]
  return places.map((place) => pinsOf(board).byId.get(pinId(defect.key, place)) as BoardPin)
}

export function faultySignals({ defect }: Fault): string[] {
  return 'signals' in defect ? defect.signals : 'signal' in defect ? [defect.signal] : []
}

/** Every single fault that a board can have. One that has two names is listed once, under the plainer. */
export function singleFaults(board: Board): Fault[] {
  const byEffect = new Map<string, Fault>()
  for (const kind of faultKinds(board)) {
    for (const values of singlesOf(kind)) {
      const defect = kind.defect(values)
      const fault = defect && { name: faultName(kind, values), title: kind.title, defect }
      if (!fault) continue
      const effect = effectOf(board, fault)
      if (!byEffect.has(effect) || defect.type === 'held') byEffect.set(effect, fault)
    }
  }
  return [...byEffect.values()]
}

function effectOf(board: Board, fault: Fault): string {
  const { defect, name } = fault
  const pins = faultyPins(board, fault)
  if (defect.type === 'held') return `${defect.signal} at ${defect.level}`
  if (defect.type === 'stuck') return `${pins[0].net} at ${defect.level}`
  return defect.type === 'open' || defect.type === 'short' ? `${defect.type} ${pins.map(({ id }) => id).sort()}` : name
}

/**
 * Whether a probe at a finding's suspect, which is a pin's id or a whole net, meets this fault. A short shows anywhere
 * on its nets; anything else only at its own pin. A supply net stands for its chips' ground pins too.
 */
export function isAt(board: Board, fault: Fault, suspect: string): boolean {
  const { byId } = pinsOf(board)
  const pins = faultyPins(board, fault)
  if (pins.some(({ id }) => id === suspect)) return true
  const nets = [...pins.map(({ net }) => net), ...faultySignals(fault)]
  const { type } = fault.defect
  const isPowerPin = pins.some(({ key, pin }) => suspect === supplyNet(key) && ['supply', 'ground'].includes(pin.role))
  if (isPowerPin) return true
  if (type === 'open' || type === 'own' || type === 'part')
    return nets.includes(suspect) && [...byId.values()].filter(({ net }) => net === suspect).length === 1
  if (type === 'unpowered') return false
  const telling = nets.every(isRail) ? nets : nets.filter((net) => !isRail(net))
  return telling.includes(byId.get(suspect)?.net ?? suspect)
}
