import type { Wire } from '@shared/board/wiring'
import type { Level } from '@shared/signals/trace'
import { outputsExcept, safeLevels } from '../adapters/wires'
import { sample, US, wait, type Program } from '../pins/program'
import { misreadsAs, pulse } from './pulse'
import type { Rig } from './rig'

/** An output that misreads is read again after this long, in case its line is only slow. */
const SECOND_LOOK_NS = 200 * US

/** Keeps the adapter from driving into a short: an output that does not read as driven is let go, until it is taken again. */
export class Outputs {
  floating: Wire[] = []

  constructor(
    private readonly rig: Rig,
    /** Every output floats, because the board has no power. Nothing but `resume` drives one again. */
    private isParked = false,
  ) {}

  async park(): Promise<void> {
    this.isParked = true
    await this.rig.adapter.setFloating(outputsExcept(this.rig.wires).map(({ name }) => name))
  }

  async resume(): Promise<void> {
    this.isParked = false
    await this.float([])
    await this.readBack()
  }

  /** Puts them at their safe levels, or where they are `held`, and lets go of those that are not. Nothing can abort it. */
  async rest(held: Record<string, Level> = {}): Promise<void> {
    const wires = this.rig.wires.map((wire) => ({ ...wire, safeLevel: held[wire.name] ?? wire.safeLevel }))
    // Letting go of one output takes the others to their safe levels.
    if (await this.readBack(wires, safeLevels(wires))) await this.rig.run(safeLevels(wires))
  }

  /** Plays a program that leaves them at rest. Whether any was not, and has been let go. */
  async readBack(wires = this.rig.wires, program: Program = []): Promise<boolean> {
    if (this.isParked) return false
    const suspects = await this.misread(this.readable(wires), program)
    if (suspects.length === 0) return false
    const shorted = await this.misread(suspects, [wait(SECOND_LOOK_NS)])
    await this.letGo(shorted.map(({ name }) => name))
    return shorted.length > 0
  }

  /** Pulses each of these outputs. Gives those that cannot leave rest, or leave it with another. */
  async findStuck(signals: string[], logicVolts: number): Promise<Wire[]> {
    const wires = this.readable(this.rig.wires).filter(({ name }) => signals.includes(name))
    if (wires.length === 0) return []
    const singly = wires.map((wire) => [wire])
    const readings = await pulse((program) => this.rig.run(program), logicVolts, wires, singly)
    return wires.filter((wire) => misreadsAs(0, wire, readings) || misreadsAs(1, wire, readings))
  }

  /** Names that are no outputs are ignored. If any is new, the other outputs go to their safe levels. */
  async letGo(signals: readonly string[]): Promise<void> {
    const shorted = outputsExcept(this.rig.wires, this.floatingNames).filter(({ name }) => signals.includes(name))
    if (shorted.length) await this.float([...this.floating, ...shorted])
  }

  async takeAll(): Promise<void> {
    if (this.floating.length) await this.float([])
  }

  private get floatingNames(): string[] {
    return this.floating.map(({ name }) => name)
  }

  private readable(wires: Wire[]): Wire[] {
    return this.rig.adapter.capabilities.readsBack ? outputsExcept(wires, this.floatingNames) : []
  }

  private async float(wires: Wire[]): Promise<void> {
    if (this.isParked) return
    await this.rig.adapter.setFloating(wires.map(({ name }) => name))
    this.floating = wires
  }

  private async misread(wires: Wire[], before: Program): Promise<Wire[]> {
    const { bits } = await this.rig.run([...before, ...wires.map(({ name }) => sample(name))])
    return wires.filter(({ safeLevel = 0 }, index) => bits[index] !== safeLevel)
  }
}
