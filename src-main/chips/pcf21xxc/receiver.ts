import { enableSignal, LCD_PARTS, type LcdPart } from '@shared/chips/pcf21xxc/facts'
import { BLANK, type LcdPattern } from '@shared/chips/pcf21xxc/glass'
import type { Level } from '@shared/signals/trace'
import { hex } from '@shared/values/format'
import type { ModelObserver } from '../model'
import type { Moment } from '../timing'

/** The three tests of §7.4. */
type BusTest = 'leading-zero' | 'bit-count' | 'disturbed'

/** One chip's bus control logic and latches. */
export class CbusReceiver {
  latches: LcdPattern = BLANK
  /** `unseen` is a frame that began before the trace did; `ended` waits for the load pulse. */
  phase: 'idle' | 'unseen' | 'receiving' | 'ended' = 'idle'
  bitCount = 0
  enableNs = NaN
  loadNs = NaN
  readonly signal: string
  private readonly prefix: string
  private readonly outputs: number
  private startNs = NaN
  private leadingBit: Level = 0
  private loadBit: Level = 0
  private segments = 0
  private disturbance: string | null = null

  constructor(
    private readonly part: LcdPart,
    private readonly driver: number,
    private readonly observer: ModelObserver,
  ) {
    this.signal = enableSignal(driver)
    this.prefix = driver ? `${this.signal}: ` : ''
    this.outputs = LCD_PARTS[part].outputs
  }

  open(timeNs: number): void {
    if (this.phase === 'ended') this.refuse('disturbed', `${this.signal} rose again before the load pulse`, timeNs)
    this.phase = 'receiving'
    this.startNs = timeNs
    this.bitCount = this.segments = 0
    this.disturbance = null
  }

  take(bit: Level): void {
    if (this.bitCount === 0) this.leadingBit = bit
    else if (this.bitCount <= this.outputs) this.segments |= bit << (this.bitCount - 1)
    else this.loadBit = bit
    this.bitCount++
  }

  close(): void {
    this.phase = this.phase === 'receiving' && this.bitCount > 0 ? 'ended' : 'idle'
  }

  disturb(how: string): void {
    this.disturbance ??= how
  }

  load({ nowNs: timeNs }: Moment): void {
    this.phase = 'idle'
    this.loadNs = timeNs
    const wordBits = this.outputs + 2
    if (this.disturbance) return this.refuse('disturbed', this.disturbance, timeNs)
    if (this.leadingBit) return this.refuse('leading-zero', 'the first bit was 1', timeNs)
    if (this.bitCount !== wordBits)
      return this.refuse('bit-count', `it had ${this.bitCount} bits, not ${wordBits}`, timeNs)
    if (!this.loadBit && LCD_PARTS[this.part].backplanes === 1)
      return this.report('ignored', 'Not loaded: a PCF2112C loads only on a load bit of 1', timeNs)

    const bits = this.segments >>> 0
    this.latches = this.loadBit ? { bp1: bits, bp2: this.latches.bp2 } : { bp1: this.latches.bp1, bp2: bits }
    if (!this.observer.onFrame) return
    const { driver, startNs, prefix } = this
    const backplane = this.loadBit ? 1 : 2
    const segments = hex(bits, this.outputs / 4)
    // Written out, since nearly every frame of a long capture is a load, and spreading its fields is slow.
    const summary = `${prefix}BP${backplane} ${segments}`
    this.observer.onFrame({ kind: 'load', startNs, endNs: timeNs, driver, summary, backplane, segments })
  }

  private refuse(test: BusTest, cause: string, timeNs: number): void {
    const message = `Refused by the ${test} test: ${cause}`
    this.report('refused', message, timeNs, { failedTest: test })
    this.observer.onViolation?.({ rule: test, signal: this.signal, timeNs, message })
  }

  private report(kind: string, summary: string, endNs: number, fields?: object): void {
    const { driver, startNs } = this
    this.observer.onFrame?.({
      kind,
      startNs,
      endNs,
      driver,
      summary: this.prefix + summary,
      ...fields,
    })
  }
}
