import {
  MAX_ELEMENTS,
  OFF_STEP_MS,
  OFF_TIME,
  ON_STEP_MS,
  ON_TIME,
  type BlinkElement,
} from '@shared/chips/pca9901/facts'
import type { Level } from '@shared/signals/trace'

/** §7.8.2 and §7.8.3: counted after the ON or OFF counter has saturated. */
const TIME_OUT_MS = 5110

export interface StuckBit {
  counter: 'on' | 'off'
  bit: number
  level: Level
}

/** Captures ON and OFF times during a training, in ticks of the chip's own oscillator (§7.4, §7.8). */
export class Trainer {
  readonly elements: BlinkElement[] = []
  phase: 'waiting' | 'on' | 'off' = 'waiting'
  private onMs = 0

  /** `tickNs` is the chip's idea of a millisecond. */
  constructor(
    private sinceNs: number,
    private readonly tickNs: number,
    private readonly truncates: boolean,
    private readonly stuckBits: StuckBit[],
  ) {}

  /** When the ON counter saturates and turns the LED off. */
  get darkNs(): number {
    return this.sinceNs + ON_TIME.max * this.tickNs
  }

  get timeOutNs(): number {
    const limitMs = { waiting: ON_TIME.max, on: ON_TIME.max + TIME_OUT_MS, off: OFF_TIME.max + TIME_OUT_MS }[this.phase]
    return this.sinceNs + limitMs * this.tickNs
  }

  lightBegan(timeNs: number): void {
    this.endElement(timeNs)
    this.phase = 'on'
    this.sinceNs = timeNs
  }

  lightEnded(timeNs: number): void {
    this.onMs = (timeNs - this.sinceNs) / this.tickNs
    this.phase = 'off'
    this.sinceNs = timeNs
  }

  /** A time-out with CTRL still HIGH stores both maximums. */
  endElement(timeNs: number): void {
    if (this.phase === 'waiting' || this.elements.length === MAX_ELEMENTS) return
    const [onMs, offMs] =
      this.phase === 'on' ? [Infinity, Infinity] : [this.onMs, (timeNs - this.sinceNs) / this.tickNs]
    this.elements.push({ onMs: this.stored('on', onMs, ON_STEP_MS), offMs: this.stored('off', offMs, OFF_STEP_MS) })
  }

  /** An 8-bit register that saturates. */
  private stored(counter: StuckBit['counter'], ms: number, stepMs: number): number {
    const count = Math.min(255, Math.max(1, Math.floor(ms / stepMs + (this.truncates ? 0 : 0.5))))
    const held = this.stuckBits
      .filter((stuck) => stuck.counter === counter)
      .reduce((bits, { bit, level }) => (bits & ~(1 << bit)) | (level << bit), count)
    return Math.max(1, held) * stepMs
  }
}
