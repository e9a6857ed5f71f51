import type { LedModelState } from '@shared/chips/pca9922/api'
import { CHANNELS } from '@shared/chips/pca9922/facts'
import { filledPicture, type LedPicture } from '@shared/chips/pca9922/matrix'
import type { LedConfig } from '@shared/chips/pca9922/schema'
import type { Level } from '@shared/signals/trace'
import { atLeast, timingChecks, type ChipModel, type ModelObserver } from '../model'
import { LedFrames } from './frames'
import { ChainRegister } from './register'

const CAPTURE_NS = 2000
const CAPTURE_CLOCKS = 3

/** Table 10. The clock's duty limit is its two pulse widths at 25 MHz. */
const RULES = {
  latchWidth: atLeast('tw(LE)', 'LE pulse width', 10),
  enableWidth: atLeast('tw(OE)', 'OE pulse width', 200),
  dataSetup: atLeast('tsu(SDI)', 'SDI set-up time', 5),
  dataHold: atLeast('th(SDI)', 'SDI hold time', 5),
  period: atLeast('fCLK', 'CLK period', 40),
  clockHigh: atLeast('tw(CLKH)', 'CLK HIGH time', 16),
  clockLow: atLeast('tw(CLKL)', 'CLK LOW time', 16),
  LESetup: atLeast('tsu(LE)', 'LE set-up time in a mode sequence', 20),
  OESetup: atLeast('tsu(OE)', 'OE set-up time in a mode sequence', 20),
  LEHold: atLeast('th(LE)', 'LE hold time in a mode sequence', 5),
  OEHold: atLeast('th(OE)', 'OE hold time in a mode sequence', 5),
  capture: atLeast('tcapture', 'OE LOW time of an error capture', CAPTURE_NS),
}

const [SDI, CLK, LE] = [0, 1, 2]
/** OE and LE at the last five rising clock edges, oldest first (figures 6 and 8). */
const SEQUENCE = { clocks: 5, enable: 0b10111, latchToEnter: 0b00010, latchToExit: 0b00000 }

interface LedTraits {
  /** The first clock after a capture does not shift. The datasheet allows either reading. */
  lateCapture?: boolean
  /** Which of a chip's outputs that are on read as open or shorted. Without this, none. */
  faulty?(chip: number, on: number): number
}

interface ChainMemory {
  register: LedPicture
  latches: LedPicture
  mode: 'normal' | 'armed' | 'captured'
}

/** The logic of a chain of PCA9922. Its `lit` is the outputs that are on. */
export class LedModel implements ChipModel<LedModelState> {
  readonly inputs = ['SDI', 'CLK', 'LE', 'OE']
  readonly timing
  sdo: Level = 0
  private readonly register: ChainRegister
  private readonly frames?: LedFrames
  private latches: LedPicture
  private mode: ChainMemory['mode'] = 'normal'
  private sdi: Level = 0
  private le: Level = 0
  private oe: Level = 1
  private enableHistory = 0
  private latchHistory = 0
  private clocks = 0
  private captureClocks = 0
  private skipsNextClock = false
  private sdiNs = NaN
  private riseNs = NaN
  private fallNs = NaN
  private latchRiseNs = NaN
  private enableFallNs = NaN
  /** The last eight rising clock edges, by clock count. */
  private readonly risesNs = new Float64Array(8).fill(NaN)
  /** Recent LE and OE edges, whose timing only matters if they turn out to signal a mode (table 10, note 3). */
  private controlEdges: { signal: 'LE' | 'OE'; timeNs: number; afterClock: number }[] = []

  constructor(
    private readonly config: LedConfig,
    private readonly observer: ModelObserver,
    private readonly traits: LedTraits = {},
  ) {
    this.timing = timingChecks(RULES, observer)
    this.register = new ChainRegister(config.chain)
    this.latches = filledPicture(config.chain, 0)
    if (observer.onFrame) this.frames = new LedFrames((frame) => observer.onFrame?.(frame))
  }

  begin(levels: readonly Level[], _timeNs: number, midway: boolean): void {
    ;[this.sdi, , this.le, this.oe] = levels
    if (this.frames && midway) this.frames.unknownBits = this.config.chain * CHANNELS
  }

  edge(input: number, level: Level, timeNs: number): void {
    if (input === SDI) {
      if (!(this.sdiNs > this.riseNs)) this.timing.dataHold.check(this.riseNs, timeNs, 'SDI')
      this.sdi = level
      this.sdiNs = timeNs
    } else if (input === CLK) {
      if (level) this.clockRose(timeNs)
      else this.clockFell(timeNs)
    } else if (input === LE) this.latchChanged(level, timeNs)
    else this.enableChanged(level, timeNs)
  }

  finish(): void {
    this.frames?.endShift(Math.max(this.riseNs, this.fallNs || 0))
  }

  state(): LedModelState {
    const latches = this.latched()
    const lit = latches.map((byte) => (this.oe ? 0 : byte))
    return { latches, lit, enabled: this.oe === 0, errorMode: this.mode !== 'normal' }
  }

  /** The first chip's outputs that are on. */
  firstOutputs(): number {
    return this.oe ? 0 : this.latched()[0]
  }

  memory(): ChainMemory {
    return { register: this.register.read(), latches: this.latches, mode: this.mode }
  }

  recall({ register, latches, mode }: ChainMemory): void {
    this.register.load(register)
    this.sdo = this.register.last()
    this.latches = latches
    this.mode = mode
  }

  /** The latches are transparent while LE is HIGH (§7.1). */
  private latched(): LedPicture {
    return this.le ? this.register.read() : this.latches
  }

  private clockRose(timeNs: number): void {
    this.timing.dataSetup.check(this.sdiNs, timeNs, 'CLK')
    this.timing.clockLow.check(this.fallNs, timeNs, 'CLK')
    this.timing.period.check(this.riseNs, timeNs, 'CLK')
    this.riseNs = this.risesNs[++this.clocks & 7] = timeNs
    this.frames?.clocked(this.sdi, timeNs)

    if (this.mode === 'armed' && this.oe === 0) this.loadErrors(timeNs)
    else if (this.skipsNextClock) this.skipsNextClock = false
    else this.register.shift(this.sdi)

    this.enableHistory = ((this.enableHistory << 1) | this.oe) & 0b11111
    this.latchHistory = ((this.latchHistory << 1) | this.le) & 0b11111
    if (this.enableHistory !== SEQUENCE.enable) return
    if (this.latchHistory === SEQUENCE.latchToEnter) this.switchMode('armed', 'enter', timeNs)
    else if (this.latchHistory === SEQUENCE.latchToExit) this.switchMode('normal', 'exit', timeNs)
  }

  private clockFell(timeNs: number): void {
    this.timing.clockHigh.check(this.riseNs, timeNs, 'CLK')
    this.fallNs = timeNs
    this.sdo = this.register.last()
  }

  private latchChanged(level: Level, timeNs: number): void {
    this.noteControlEdge('LE', timeNs)
    if (level) this.latchRiseNs = timeNs
    else {
      this.latches = this.register.read()
      const isPartOfEntry =
        (this.enableHistory & 0b1111) === SEQUENCE.enable >> 1 &&
        (this.latchHistory & 0b1111) === SEQUENCE.latchToEnter >> 1
      if (!isPartOfEntry) {
        this.timing.latchWidth.check(this.latchRiseNs, timeNs, 'LE')
        this.finish()
        this.frames?.latched(this.latches, this.latchRiseNs || timeNs, timeNs)
      }
    }
    this.le = level
  }

  private enableChanged(level: Level, timeNs: number): void {
    this.noteControlEdge('OE', timeNs)
    this.oe = level
    if (!level) {
      this.enableFallNs = timeNs
      return
    }
    const wasClocked = this.riseNs >= this.enableFallNs
    if (!wasClocked) this.timing.enableWidth.check(this.enableFallNs, timeNs, 'OE')
    // One clock is no capture: it is how the exit sequence begins.
    if (this.captureClocks > 1) this.endCapture(timeNs)
    this.captureClocks = 0
  }

  /** Until the outputs have settled, every LED reads as good: the reading that would mislead a hasty driver. */
  private loadErrors(timeNs: number): void {
    if (++this.captureClocks === 2) this.frames?.endShift(this.risesNs[(this.clocks - 2) & 7], 2)
    const settled = this.captureClocks >= CAPTURE_CLOCKS && timeNs - this.enableFallNs >= CAPTURE_NS
    this.register.load(
      this.latched().map((on, chip) => {
        const faulty = (settled && this.traits.faulty?.(chip, on)) || 0
        return on & (this.config.invertedErrors ? ~faulty : faulty)
      }),
    )
  }

  private endCapture(timeNs: number): void {
    this.timing.capture.check(this.enableFallNs, timeNs, 'OE')
    if (this.captureClocks < CAPTURE_CLOCKS)
      this.observer.onViolation?.({
        rule: 'capture-clocks',
        signal: 'OE',
        timeNs,
        message: 'An error capture had 2 clocks; it needs 3',
      })
    this.checkControlEdges(this.clocks - this.captureClocks)
    this.frames?.endShift(timeNs, this.captureClocks)
    this.frames?.event('capture', 'Capture errors', this.enableFallNs, timeNs)
    this.mode = 'captured'
    this.skipsNextClock = this.traits.lateCapture === true
  }

  private switchMode(mode: 'armed' | 'normal', kind: 'enter' | 'exit', timeNs: number): void {
    const before = this.clocks - SEQUENCE.clocks
    this.mode = mode
    this.checkControlEdges(before + 1)
    this.frames?.endShift(this.risesNs[before & 7], SEQUENCE.clocks)
    this.frames?.event(
      kind,
      `${kind === 'enter' ? 'Enter' : 'Exit'} error detection`,
      this.risesNs[(before + 1) & 7],
      timeNs,
    )
  }

  private noteControlEdge(signal: 'LE' | 'OE', timeNs: number): void {
    if (this.controlEdges.push({ signal, timeNs, afterClock: this.clocks }) > 8) this.controlEdges.shift()
  }

  private checkControlEdges(firstClock: number): void {
    for (const { signal, timeNs, afterClock } of this.controlEdges) {
      if (afterClock < Math.max(firstClock, this.clocks - 7)) continue
      this.timing[`${signal}Hold`].check(this.risesNs[afterClock & 7], timeNs, signal)
      if (afterClock < this.clocks)
        this.timing[`${signal}Setup`].check(timeNs, this.risesNs[(afterClock + 1) & 7], 'CLK')
    }
    this.controlEdges = []
  }
}
