import { pinId, pinsOf, supplyNet, type BoardPin } from '@shared/board/pins'
import type { Board } from '@shared/board/schema'
import type { Wire } from '@shared/board/wiring'
import { fittedChips, type ChipKey, type FittedChip } from '@shared/chips'
import { GROUND, type Package } from '@shared/chips/package'
import { faultyPins, RAIL_SHORT, type Fault } from '@shared/simulation/faults'
import type { Copper } from '../chips/circuit'
import type { Draw } from '../chips/draw'
import type { Source } from '../chips/source'
import { Net } from './net'

const RAIL_OHMS = 0.01
const SHIFTER_OHMS = 50
/** Rounding must not turn a level that just meets V(IH) into one that does not. */
const SLACK_VOLTS = 0.05

const adapterEnd = (signal: string): string => `${signal} at the adapter`
const insideOf = (id: string): string => `inside ${id}`

/** A board's nets with its faults built in. Only those that something asks for are made. */
export class Netlist {
  private readonly nets = new Map<string, Net>()
  /** For a net that a fault or a plain wire joins to another: that other. */
  private readonly joinedTo = new Map<string, string>()
  private readonly shorted = new Set<string>()
  private readonly open = new Set<string>()
  private readonly touched = new Set<Package>()
  private readonly unpowered = new Set<Package>()
  private readonly factors = new Map<string, number>()
  private readonly touching: Wire[] = []
  private readonly steady: Set<Net>
  /** The nets that have logic inputs on them, for each kind of chip. */
  readonly heard = new Map<ChipKey, Set<Net>>()

  constructor(
    private readonly board: Board,
    private readonly wires: Wire[],
    private readonly faults: Fault[],
    private readonly draw: Draw,
    private readonly nowNs: () => number,
    private readonly isPowered: boolean,
  ) {
    const cut = faults.flatMap(({ defect }) => (defect.type === 'cut' ? defect.signals : []))
    const whole = wires.filter(({ name }) => !cut.includes(name))
    for (const wire of whole) if (!wire.isBuffered) this.join(adapterEnd(wire.name), wire.name)
    for (const fault of faults) this.build(fault)
    if (faults.some(({ name }) => name === RAIL_SHORT))
      for (const { key } of fittedChips(board)) this.join(supplyNet(key), GROUND)

    this.hold(GROUND, 0)
    for (const { key, config } of fittedChips(board))
      if (this.railStands(key)) this.hold(supplyNet(key), config.supplyVolts)
    for (const fault of faults) this.holdStuck(fault)
    for (const wire of whole) if (wire.isBuffered) this.buffer(wire)

    const bridged = new Set(
      [...this.shorted, ...this.touching.map(({ name }) => adapterEnd(name))].map((name) => this.net(name)),
    )
    const driven = wires.filter(({ role }) => role === 'output').map(({ name }) => this.atAdapter(name))
    this.steady = new Set([this.net(GROUND), ...driven.filter((net) => !bridged.has(net))])
  }

  /** Whether no chip can move a net: ground, or one that an adapter pin has to itself. */
  isSteady(net: Net): boolean {
    return this.steady.has(net)
  }

  /** A kind of chip, and those whose wires touch its own. */
  keysJoinedTo(key: ChipKey): ChipKey[] {
    const keys = [...new Set(this.touching.map((wire) => wire.key))]
    return keys.includes(key) ? keys : [key]
  }

  atAdapter(signal: string): Net {
    return this.net(adapterEnd(signal))
  }

  private noteHeard(key: ChipKey, net: Net): Net {
    this.heard.set(key, (this.heard.get(key) ?? new Set()).add(net))
    return net
  }

  copperFor({ key, config, facts }: FittedChip): Copper {
    const { byId, packages } = pinsOf(this.board)
    const packageAt = (index: number): Package => (packages[key] as Package[])[index]
    const padName = (pin: string): string => (byId.get(pinId(key, pin)) as BoardPin).net
    const pad = (pin: string): Net => this.net(padName(pin))
    const isOpen = (pin: string): boolean => this.open.has(pinId(key, pin))
    const inside = (pin: string): Net => (isOpen(pin) ? this.net(insideOf(pinId(key, pin))) : pad(pin))
    const { maxLow, minHigh } = facts.inputVolts(config)
    return {
      faults: this.faults.map(({ name }) => name),
      nowNs: this.nowNs,
      listen: (pin, level, hear) =>
        void this.noteHeard(key, inside(pin)).listeners.push({
          name: facts.family,
          maxLowVolts: maxLow,
          minHighVolts: minHigh - SLACK_VOLTS,
          level,
          hear,
        }),
      drive: (pin, source) => inside(pin).add(pinId(key, pin), source),
      load: (pin, source) => pad(pin).add(`the load on ${pinId(key, pin)}`, source),
      volts: (pin) => inside(pin).volts(),
      padVolts: (pin) => pad(pin).drivenVolts(),
      isTouched: (index) => this.touched.has(packageAt(index)),
      isOpen,
      isShorted: (pin) => this.shorted.has(padName(pin)),
      hasSupply: (index) => this.railStands(key) && !this.unpowered.has(packageAt(index)),
      factor: (part) => this.factors.get(pinId(key, part)) ?? 1,
    }
  }

  private rootOf(name: string): string {
    const other = this.joinedTo.get(name)
    return other === undefined ? name : this.rootOf(other)
  }

  private join(first: string, second: string): void {
    if (this.rootOf(first) !== this.rootOf(second)) this.joinedTo.set(this.rootOf(first), this.rootOf(second))
  }

  private net(name: string): Net {
    const root = this.rootOf(name)
    const net = this.nets.get(root) ?? new Net(root, this.board.adapter.logicVolts, this.draw)
    this.nets.set(root, net)
    return net
  }

  isRailShorted(key: ChipKey): boolean {
    return this.rootOf(supplyNet(key)) === this.rootOf(GROUND)
  }

  private railStands(key: ChipKey): boolean {
    return this.isPowered && !this.isRailShorted(key)
  }

  private build(fault: Fault): void {
    const { defect } = fault
    const pins = faultyPins(this.board, fault)
    for (const pin of pins) this.touched.add(pin.package)
    if (defect.type === 'short' || defect.type === 'stuck') for (const { net } of pins) this.shorted.add(net)
    if (defect.type === 'short') this.join(pins[0].net, pins[1].net)
    else if (defect.type === 'touching') this.touch(defect.signals)
    else if (defect.type === 'open') this.open.add(pins[0].id)
    else if (defect.type === 'unpowered') this.unpowered.add(pins[0].package)
    else if (defect.type === 'part') this.factors.set(pinId(defect.key, defect.part), defect.factor)
  }

  private touch([first, second]: string[]): void {
    this.join(adapterEnd(first), adapterEnd(second))
    this.touching.push(...this.wires.filter(({ name }) => name === first || name === second))
  }

  private hold(name: string, volts: number): void {
    const rail: Source = { volts, ohms: RAIL_OHMS }
    this.net(name).add(name, () => rail)
  }

  private supplyVolts(key: ChipKey): number {
    return this.board[key]?.supplyVolts ?? 0
  }

  /** A line is held on the board's side of a level shifter or series resistor. */
  private holdStuck(fault: Fault): void {
    const { defect } = fault
    if (defect.type === 'stuck')
      this.hold(faultyPins(this.board, fault)[0].net, defect.level * this.supplyVolts(defect.key))
    if (defect.type !== 'held') return
    const { key, isBuffered } = this.wires.find(({ name }) => name === defect.signal) as Wire
    this.hold(defect.signal, defect.level * (isBuffered ? this.supplyVolts(key) : this.board.adapter.logicVolts))
  }

  /** A level shifter passes one way. So, near enough, does a resistor that is much larger than the output behind it. */
  private buffer({ name, key, role }: Wire): void {
    const { logicVolts, seriesOhms = 0 } = this.board.adapter
    const [adapter, chip] = [this.atAdapter(name), this.net(name)]
    const isShifted = this.board[key]?.levelShifter
    const [from, to, fromVolts, toVolts] =
      role === 'output'
        ? [adapter, chip, logicVolts, this.supplyVolts(key)]
        : [chip, adapter, this.supplyVolts(key), logicVolts]
    to.add(`what carries ${name}`, () =>
      isShifted
        ? { volts: from.volts() > fromVolts / 2 ? toVolts : 0, ohms: SHIFTER_OHMS }
        : { volts: from.volts(), ohms: seriesOhms },
    )
  }
}
