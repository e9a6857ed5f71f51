import type { BlinkState } from '@shared/chips/pca9901/api'
import { BRIGHTNESS, ledoutThresholdVolts, OFF_TIME, sequenceMs, type BlinkElement } from '@shared/chips/pca9901/facts'
import type { BlinkConfig } from '@shared/chips/pca9901/schema'
import { BenchError } from '@shared/errors'
import { requireInRange } from '@shared/values/range'
import { whyUnplayable } from '../../pins/capabilities'
import { measure, MS, wait, watch, type Op, type Play } from '../../pins/program'
import { notAsDriven, offUnless, type Bus, type Controls, type OffCheck, type OperationOptions } from '../chip'
import { oneAhead, playAll } from '../pipeline'
import * as driver from './driver'

/** Dimming is sent in pieces this long, so that other operations get their turn. */
const DIMMING_PIECE_MS = 40
/** All outputs off waits this long at most to see that no further flash comes. */
const LONGEST_WATCH_MS = 1000
/** Timing a run's first pass holds the pins, so a longer sequence is left to a single run. */
const LONGEST_TIMED_RUN_MS = 3000
const UNTIMED = { measured: null, timed: null }

type Commanded = Omit<BlinkState, 'model'>
type TimedMode = NonNullable<BlinkState['timed']>['during']
export type Holding = 'run' | { brightnessPercent: number }

export class BlinkControls implements Controls<Commanded> {
  /** A pulse on CTRL would light the LED, and LOW is all that it needs to go dark. */
  readonly busLines = []
  private readonly commanded: Commanded
  /** A training or a single run was cut short, so only RESET brings the chip to a known state. */
  private adrift = false
  /** How long the sequence that `off` stopped could stay dark if it were still running. */
  private stoppedGapMs = 0
  private isTiming = false
  private endDimming?: () => void

  constructor(
    private readonly config: BlinkConfig,
    private readonly bus: Bus,
  ) {
    const unavailable = whyUnplayable(driver.RESET, bus.capabilities)
    this.commanded = { unavailable, mode: 'shutdown', elements: null, brightnessPercent: 0, ...UNTIMED }
  }

  get needsGuard(): boolean {
    return this.commanded.mode !== 'shutdown'
  }

  state(): Commanded {
    return this.commanded
  }

  async train(asked: BlinkElement[]): Promise<void> {
    const elements = driver.checkedElements(asked)
    await this.operate({ label: 'Training the PCA9901' }, async (play) => {
      // A chip that was left in bypass would light for every training pulse, and store none.
      await this.sendReset(play)
      this.commanded.elements = null
      await this.playSensed(play, 'training', driver.train(elements))
      this.commanded.elements = elements
    })
  }

  once(): Promise<void> {
    return this.fromShutdown({ label: 'Running the sequence once' }, (play) =>
      this.playSensed(play, 'once', driver.runOnce(this.commanded.elements ?? [])),
    )
  }

  run(timesFirstPass = true): Promise<void> {
    return this.fromShutdown({ guarded: true }, async (play) => {
      const passMs = sequenceMs(this.commanded.elements ?? [])
      if (timesFirstPass && this.canTime && passMs > 0 && passMs <= LONGEST_TIMED_RUN_MS)
        return this.playSensed(play, 'run', [...driver.RUN, driver.outlast(passMs)])
      await play(driver.RUN)
      Object.assign(this.commanded, { mode: 'run', ...UNTIMED })
    })
  }

  async stop(): Promise<void> {
    if (this.commanded.mode === 'bypass') return this.bypass(0)
    if (this.isTiming) await this.bus.interrupt()
    await this.shutDown()
  }

  async bypass(brightnessPercent: number): Promise<void> {
    requireInRange(brightnessPercent, BRIGHTNESS)
    await this.operate({ replaces: 'blink.bypass', guarded: true }, async (play) => {
      await this.enterBypass(play, brightnessPercent)
      const { program, restNs } = driver.dim(brightnessPercent, DIMMING_PIECE_MS * MS)
      if (brightnessPercent === BRIGHTNESS.min || brightnessPercent === BRIGHTNESS.max) await play(program)
      else this.endDimming = this.bus.repeat(0, oneAhead([...program, wait(restNs)]))
    })
  }

  reset(): Promise<void> {
    return this.operate({}, (play) => this.sendReset(play))
  }

  /** Runs or lights the LED for a time that the adapter keeps, and then leaves the chip shut down. */
  async holdFor(seconds: number, what: Holding, onHolding?: () => void): Promise<void> {
    const pieceNs = (index: number): number => Math.round(Math.min(1, seconds - index) * 1000 * MS)
    const piece = (index: number): Op[] => {
      if (what === 'run') return [wait(pieceNs(index))]
      const { program, restNs } = driver.dim(what.brightnessPercent, pieceNs(index))
      return [...program, wait(restNs)]
    }
    if (what === 'run') await this.run(false)
    else
      await this.operate({ guarded: true }, (play) =>
        this.enterBypass(play, requireInRange(what.brightnessPercent, BRIGHTNESS)),
      )
    onHolding?.()
    await this.operate({}, (play) => playAll(play, Math.ceil(seconds), piece))
    await this.shutDown()
  }

  /** Ends a run with STOP, which keeps the sequence, and bypass with RESET. */
  private shutDown(): Promise<void> {
    return this.fromShutdown({}, async () => undefined)
  }

  interrupted(): void {
    const { mode } = this.commanded
    this.commanded.brightnessPercent = 0
    if (mode === 'training' || mode === 'once') {
      this.adrift = true
      this.commanded.mode = 'shutdown'
    }
  }

  /** STOP keeps the sequence. A chip in an unknown state may be in a single run, which only RESET ends. */
  async off(play: Play): Promise<void> {
    const { unavailable, mode, elements } = this.commanded
    if (unavailable) return
    const gapsMs = elements?.map(({ offMs }) => offMs) ?? [OFF_TIME.max]
    this.stoppedGapMs = mode === 'run' ? Math.max(0, ...gapsMs) : 0
    this.adrift ||= elements === null && mode !== 'run'
    await this.reachShutdown(play)
  }

  async checkOff(play: Play, faulty: string[]): Promise<OffCheck> {
    const isLit = this.config.pins.LEDOUT ? await this.senseLight(play) : undefined
    // It may not have heard, so its next command begins with RESET.
    if (isLit || faulty.length) [this.adrift, this.commanded.elements] = [true, null]
    const cause = faulty.length ? notAsDriven(faulty) : 'check CTRL and LEDOUT at the chip'
    if (isLit) return { state: 'on', detail: `The PCA9901's LEDOUT is still on: ${cause}.` }
    if (isLit === false && faulty.length === 0) return { state: 'off' }
    return offUnless(faulty, "The PCA9901's LED may still light")
  }

  /** Undefined if it is dark, but perhaps only between two flashes. */
  private async senseLight(play: Play): Promise<boolean | undefined> {
    const thresholdVolts = ledoutThresholdVolts(this.config)
    if ((await play([measure('LEDOUT', 1)])).volts[0] > thresholdVolts) return true
    if (this.stoppedGapMs === 0) return false
    if (this.stoppedGapMs > LONGEST_WATCH_MS) return undefined
    const { edges } = await play([watch('LEDOUT', thresholdVolts), driver.outlast(this.stoppedGapMs)])
    return edges.some(({ level }) => level === 1)
  }

  private async operate(options: OperationOptions, work: (play: Play) => Promise<void>): Promise<void> {
    if (this.commanded.unavailable) throw new BenchError('unsupported', this.commanded.unavailable)
    await this.bus.operate(work, options)
  }

  private fromShutdown(options: OperationOptions, work: (play: Play) => Promise<void>): Promise<void> {
    return this.operate(options, async (play) => {
      await this.reachShutdown(play)
      await work(play)
    })
  }

  private async reachShutdown(play: Play): Promise<void> {
    if (this.adrift || this.commanded.mode === 'bypass') await this.sendReset(play)
    else if (this.commanded.mode === 'run') await play(driver.stop(this.commanded.elements))
    this.commanded.mode = 'shutdown'
  }

  private async sendReset(play: Play): Promise<void> {
    this.endDimming?.()
    await play(driver.RESET_FROM_ANY_STATE)
    this.adrift = false
    Object.assign(this.commanded, { mode: 'shutdown', elements: [], brightnessPercent: 0, ...UNTIMED })
  }

  private async enterBypass(play: Play, brightnessPercent: number): Promise<void> {
    this.endDimming?.()
    if (this.commanded.mode !== 'bypass') {
      await this.reachShutdown(play)
      await play(driver.ENTER_BYPASS)
    }
    Object.assign(this.commanded, { mode: 'bypass', elements: [], brightnessPercent, ...UNTIMED })
  }

  private get canTime(): boolean {
    return this.config.pins.LEDOUT !== undefined && this.bus.capabilities.watchErrorNs !== null
  }

  private async playSensed(play: Play, during: TimedMode, program: Op[]): Promise<void> {
    const { canTime, commanded } = this
    Object.assign(commanded, { mode: during, ...UNTIMED })
    this.isTiming = true
    const watching = canTime ? [watch('LEDOUT', ledoutThresholdVolts(this.config))] : []
    const { edges } = await play([...watching, ...program]).finally(() => (this.isTiming = false))
    if (during !== 'run') commanded.mode = 'shutdown'
    if (!canTime) return
    const flashes = driver.flashesOf(edges).slice(0, during === 'run' ? commanded.elements?.length : undefined)
    commanded.measured = flashes.map(({ onMs, offMs }) => ({ onMs, offMs }))
    commanded.timed = { during, at: new Date().toISOString() }
  }
}
