import { otherIdleMa } from '@shared/board/power'
import type { Board } from '@shared/board/schema'
import { wiringOf, type Wire } from '@shared/board/wiring'
import { fittedChips, type ChipKey } from '@shared/chips'
import { ROOM_CELSIUS } from '@shared/chips/tolerances'
import type { Level } from '@shared/signals/trace'
import { checkedFaults, RAIL_SHORT } from '@shared/simulation/faults'
import { isOnRail, railShare, type Rail } from '@shared/supply/rail'
import { chipFor, type ModelOf } from '../chips'
import type { Circuit } from '../chips/circuit'
import { drawn, TYPICAL, type Draw } from '../chips/draw'
import type { ModelObserver } from '../chips/model'
import { logicOutput, type Source } from '../chips/source'
import type { Listener, Net } from './net'
import { Netlist } from './netlist'

/** An ATmega328P's output, and its input thresholds as shares of its supply. */
const PIN_OHMS = 25
const [MAX_LOW, MIN_HIGH] = [0.3, 0.6]
/** A bridge can close a loop that never comes to rest. */
const MOST_PASSES = 8
/** A line that nothing drives keeps its charge for a while. */
const CHARGE_OHMS = 1e8
/** Assumed: the least that a regulator gives into a short. */
const REGULATOR_LIMIT_MA = 100

export interface SimulatedBoardOptions {
  observer?: ModelObserver
  /** Settles each part's tolerances, and all else that is left open. Without it, every part is typical. */
  draw?: Draw
  /** What is wrong from power-on. */
  faults?: readonly string[]
  /** It waits for `setPowered`, with no output driven. */
  startsUnpowered?: boolean
  /** Hears every change at the adapter's end of a logic wire, and of each analog one that has a threshold. */
  onEdge?(wire: number, level: Level, timeNs: number): void
}

/** The adapter's end of a wire. */
interface End {
  wire: Wire
  source?: Source
  /** On the net only while the wire is followed: always for a logic wire, and for an analog one while it has a threshold. */
  input: Listener
  net: Net
  /** The other nets whose levels may change when this one does. */
  reach: Net[]
  /** Those behind these nets that change by themselves. */
  circuits: Circuit[]
}

const isFollowed = ({ input }: End): boolean => !Number.isNaN(input.minHighVolts)

/** The chips of a board and the wires to them. Whatever drives it gives times that never go back. */
export class SimulatedBoard {
  readonly wires: Wire[]
  faults: string[] = []
  nowNs = 0
  private readonly circuits: Partial<Record<ChipKey, Circuit>> = {}
  private readonly outputs: [Source, Source]
  private readonly draw: Draw
  private ends: End[] = []
  private netlist!: Netlist
  private nextChangeNs = Infinity
  private isPowered: boolean

  constructor(
    private readonly board: Board,
    private readonly options: SimulatedBoardOptions = {},
  ) {
    const { draw = TYPICAL, faults = [], startsUnpowered } = options
    this.wires = wiringOf(board).wires
    this.outputs = logicOutput(board.adapter.logicVolts, PIN_OHMS)
    this.draw = draw
    this.isPowered = !startsUnpowered
    this.makeCircuits()
    this.setFaults(faults)
  }

  indexOf(signal: string): number {
    return this.wires.findIndex(({ name }) => name === signal)
  }

  model<Key extends ChipKey>(key: Key): ModelOf<Key> | undefined {
    return this.circuits[key] as ModelOf<Key> | undefined
  }

  setFaults(names: readonly string[]): void {
    const faults = checkedFaults(this.board, names)
    this.faults = faults.map(({ name }) => name)
    const [built, draw] = this.isPowered ? [faults, this.draw] : [[], TYPICAL]
    const netlist = (this.netlist = new Netlist(this.board, this.wires, built, draw, () => this.nowNs, this.isPowered))
    this.ends = this.wires.map((wire, index) => this.endOf(wire, index))
    for (const chip of fittedChips(this.board)) this.circuits[chip.key]?.connect(netlist.copperFor(chip))
    this.findReach()
    for (const nets of netlist.heard.values()) for (const net of nets) net.settle(this.nowNs)
    for (const end of this.ends) this.settle(end)
  }

  /** The chips forget all they held. What they hear before their lines are driven is part of their power-on contents. */
  setPowered(isPowered: boolean): void {
    if (isPowered === this.isPowered) return
    this.isPowered = isPowered
    for (const end of this.ends)
      if (end.wire.role === 'output' && !this.outputs.includes(end.source as Source))
        end.source = this.charge(isPowered ? (end.wire.safeLevel ?? 0) : 0)
    this.makeCircuits()
    this.setFaults(this.faults)
  }

  /** What the board asks of its rail: Infinity for a short. Only for a board that has `power`. */
  supplyMa(): number {
    if (!this.isPowered || this.faults.includes('no-board')) return 0
    const rail = this.board.power as Rail
    let totalMa = drawn(otherIdleMa(rail), this.draw.spread('the other parts'))
    for (const { key, config } of fittedChips(this.board)) {
      if (this.netlist.isRailShorted(key)) {
        const isDirect = this.faults.includes(RAIL_SHORT) || isOnRail(rail, config.supplyVolts)
        totalMa += isDirect || !this.draw.either('a regulator limits a short') ? Infinity : REGULATOR_LIMIT_MA
      }
      for (const { volts, milliamps } of this.circuits[key]?.drains() ?? [])
        totalMa += milliamps * drawn(railShare(rail, volts), this.draw.spread('the regulator'))
    }
    return totalMa
  }

  advanceTo(timeNs: number): void {
    while (this.nextChangeNs <= timeNs) {
      this.nowNs = Math.max(this.nowNs, this.nextChangeNs)
      this.nextChangeNs = Infinity
      for (const end of this.ends) if (end.wire.role === 'analog' && isFollowed(end)) this.settle(end)
    }
    if (timeNs > this.nowNs) this.nowNs = timeNs
  }

  drive(wire: number, level: Level): void {
    this.put(this.ends[wire], this.outputs[level])
  }

  /** Stops driving a wire, until the next `drive`. */
  release(wire: number, keepsCharge = false): void {
    const end = this.ends[wire]
    this.put(end, keepsCharge ? this.charge(end.input.level) : undefined)
  }

  /** What a logic input reads on any wire. */
  level(wire: number): Level {
    if (this.wires[wire].role !== 'analog') return this.ends[wire].input.level
    return this.volts(wire) > this.board.adapter.logicVolts / 2 ? 1 : 0
  }

  volts(wire: number): number {
    return this.ends[wire].net.volts()
  }

  /** Follows an analog input across a threshold and gives its level now. Without one, goes back to the wire's own. */
  setThreshold(wire: number, thresholdVolts = this.wires[wire].thresholdVolts ?? NaN): Level {
    const end = this.ends[wire]
    const { input, net } = end
    if (isFollowed(end)) net.listeners.splice(net.listeners.indexOf(input), 1)
    input.maxLowVolts = input.minHighVolts = thresholdVolts
    if (isFollowed(end)) net.listeners.push(input)
    this.findReach()
    this.settle(end)
    return input.level
  }

  /** A dead chip leaves nothing open, so it asks nothing of the draw. */
  private makeCircuits(): void {
    const { board, isPowered } = this
    const [observer, draw] = isPowered ? [this.options.observer ?? {}, this.draw] : [{}, TYPICAL]
    const ambientCelsius = board.ambientCelsius ?? ROOM_CELSIUS
    for (const { key, config } of fittedChips(board))
      this.circuits[key] = chipFor(key).createCircuit(config, { observer, draw, ambientCelsius })
  }

  private charge(level: Level): Source {
    return { volts: this.outputs[level].volts, ohms: CHARGE_OHMS }
  }

  private endOf(wire: Wire, index: number): End {
    const { logicVolts } = this.board.adapter
    const before = this.ends[index] as End | undefined
    const { role, safeLevel = 0, thresholdVolts = NaN } = wire
    const input: Listener = before?.input ?? {
      name: 'the adapter',
      maxLowVolts: role === 'analog' ? thresholdVolts : MAX_LOW * logicVolts,
      minHighVolts: role === 'analog' ? thresholdVolts : MIN_HIGH * logicVolts,
      level: safeLevel,
      hear: (level, timeNs) => this.options.onEdge?.(index, level, timeNs),
    }
    const first = this.isPowered ? this.outputs[safeLevel] : this.charge(0)
    const source = before ? before.source : role === 'output' ? first : undefined
    const end: End = { wire, source, input, net: this.netlist.atAdapter(wire.name), reach: [], circuits: [] }
    if (isFollowed(end)) end.net.listeners.push(input)
    if (role === 'output') end.net.add(wire.name, () => end.source)
    return end
  }

  /** An edge can reach all that its chip hears or drives, and through a bridge, another chip's too. */
  private findReach(): void {
    const { netlist } = this
    for (const end of this.ends) {
      const keys = netlist.keysJoinedTo(end.wire.key)
      const followed = this.ends.filter((other) => keys.includes(other.wire.key) && isFollowed(other))
      const nets = [...keys.flatMap((key) => [...(netlist.heard.get(key) ?? [])]), ...followed.map(({ net }) => net)]
      end.reach = [...new Set(nets)].filter((net) => !netlist.isSteady(net))
      end.circuits = followed.some(({ wire }) => wire.role === 'analog')
        ? keys.map((key) => this.circuits[key] as Circuit)
        : []
    }
  }

  private put(end: End, source: Source | undefined): void {
    if (end.source === source) return
    end.source = source
    this.settle(end)
  }

  private settle({ net, reach, circuits }: End): void {
    const { nowNs } = this
    net.settle(nowNs)
    for (let pass = 0, changed = true; changed && pass < MOST_PASSES; pass++) {
      changed = false
      for (let index = 0; index < reach.length; index++) changed = reach[index].settle(nowNs) || changed
    }
    for (let index = 0; index < circuits.length; index++)
      this.nextChangeNs = Math.min(this.nextChangeNs, circuits[index].nextChangeNs?.() ?? Infinity)
  }
}
