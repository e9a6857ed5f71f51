import type { Level } from '@shared/signals/trace'
import { gaussian, type Random } from '@shared/simulation/random'
import type { Draw } from '../chips/draw'
import { CLOCK_TOLERANCE, type AnalogAccuracy } from '../pins/capabilities'
import type { Pins } from '../pins/play'
import { US, type ProgramResult } from '../pins/program'
import type { SimulatedBoard } from './board'

const CONVERSION_NS = 104 * US
const NOISE_STEPS = 0.4

/** The simulated adapter's own pins: a converter with noise and steps, and the errors that its accuracy and its clock allow. */
export class SimulatedPins implements Pins {
  private result: ProgramResult = { bits: [], volts: [], edges: [] }
  private floating: number[] = []
  private watched = -1
  private watchNs = 0
  private readonly gain: number
  private readonly offsetVolts: number
  private readonly clockScale: number

  constructor(
    private readonly board: SimulatedBoard,
    private readonly accuracy: AnalogAccuracy,
    private readonly noise: Random,
    draw: Draw,
  ) {
    this.gain = 1 + (draw.spread('adapter gain') * accuracy.referencePercent) / 100
    this.offsetVolts = draw.spread('adapter offset') * accuracy.offsetVolts
    this.clockScale = 1 + draw.spread('adapter clock') * CLOCK_TOLERANCE
  }

  indexOf(signal: string): number {
    return this.board.indexOf(signal)
  }

  set(signal: number, level: Level): void {
    if (this.floating.length === 0 || !this.floating.includes(signal)) this.board.drive(signal, level)
  }

  setFloating(signals: readonly string[]): void {
    this.floating = signals.map((signal) => this.indexOf(signal))
    const isAll = this.board.wires.every(({ role }, wire) => role !== 'output' || this.floating.includes(wire))
    for (const wire of this.floating) this.board.release(wire, isAll)
  }

  wait(ns: number): void {
    this.board.advanceTo(this.board.nowNs + ns)
  }

  sample(signal: number): void {
    this.result.bits.push(this.board.level(signal))
  }

  measure(signal: number, count: number): void {
    const { stepVolts } = this.accuracy
    let steps = 0
    for (let reading = 0; reading < count; reading++) {
      const exact = (this.board.volts(signal) * this.gain + this.offsetVolts) / stepVolts
      steps += Math.max(0, Math.min(1023, Math.round(exact + NOISE_STEPS * gaussian(this.noise))))
      this.wait(CONVERSION_NS)
    }
    this.result.volts.push((steps / count) * stepVolts)
  }

  watch(signal: number, thresholdVolts: number): void {
    const trueVolts = (thresholdVolts - this.offsetVolts) / this.gain
    this.result.edges = [{ timeNs: 0, level: this.board.setThreshold(signal, trueVolts) }]
    this.watched = signal
    this.watchNs = this.board.nowNs
  }

  heard(wire: number, level: Level, timeNs: number): void {
    if (wire === this.watched) this.result.edges.push({ timeNs: (timeNs - this.watchNs) * this.clockScale, level })
  }

  /** Ends a program, and gives all that it read. */
  takeResult(): ProgramResult {
    const { result, watched } = this
    this.result = { bits: [], volts: [], edges: [] }
    this.watched = -1
    if (watched >= 0) this.board.setThreshold(watched)
    return result
  }
}
