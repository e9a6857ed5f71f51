import type { BlinkHistory, BlinkMode, BlinkModelState, LevelChange } from '@shared/chips/pca9901/api'
import { formatElements, ON_TIME, type BlinkElement } from '@shared/chips/pca9901/facts'
import type { Level } from '@shared/signals/trace'
import { formatDuration } from '@shared/values/format'
import { MS } from '../../pins/program'
import type { ChipModel, ModelObserver } from '../model'
import { CommandDecoder, type Heard } from './decoder'
import { Trainer, type StuckBit } from './trainer'

/** §7.10. */
const SHUTDOWN_CELSIUS = 125
const HYSTERESIS_KELVIN = 15
/** Table 6: a shorter pulse of either level is not heard. */
const SPIKE_NS = 25
const HISTORY_CHANGES = 1200

interface BlinkTraits {
  oscillatorScale: number
  /** Whether a captured time is cut down to its step, or rounded. The datasheet does not say. */
  truncates: boolean
}

/** The logic of a PCA9901. Its `lit` is whether LEDOUT sources current. */
export class BlinkModel implements ChipModel<BlinkModelState> {
  readonly inputs = ['CTRL']
  readonly timing
  stuckBits: StuckBit[] = []
  private readonly decoder: CommandDecoder
  private readonly tickNs: number
  private readonly changes: Omit<BlinkHistory, 'nowMs'> = { ctrl: [], ledout: [] }
  private trainer?: Trainer
  private mode: BlinkMode = 'shutdown'
  private elements: BlinkElement[] = []
  /** The chip may have been trained before the trace began. */
  private sequenceUnknown = false
  private ctrl: Level = 0
  private nowNs = 0
  /** Whether the logic wants the LED on; protection may still keep it off. */
  private driving = false
  /** Where a sequence stands: even steps are ON times, odd ones OFF times. */
  private step = 0
  private stepEndNs = Infinity
  private stopping = false
  private lightNs = NaN
  private overheated = false
  private shorted = false
  /** When CTRL changed, until the change has outlasted a spike. */
  private unsureNs = Infinity

  constructor(
    private readonly observer: ModelObserver,
    private readonly traits: BlinkTraits = { oscillatorScale: 1, truncates: false },
  ) {
    this.decoder = new CommandDecoder(observer, traits.oscillatorScale)
    this.timing = this.decoder.timing
    this.tickNs = Math.round(MS * traits.oscillatorScale)
  }

  begin(levels: readonly Level[], timeNs: number, midway: boolean): void {
    this.sequenceUnknown = midway
    this.ctrl = levels[0]
    this.nowNs = timeNs
  }

  edge(_input: number, level: Level, timeNs: number): void {
    this.advance(timeNs)
    this.unsureNs = level === this.ctrl ? Infinity : timeNs
  }

  advance(timeNs: number): void {
    const { unsureNs } = this
    this.runTimers(Math.min(timeNs, unsureNs))
    if (timeNs < unsureNs + SPIKE_NS) return
    this.unsureNs = Infinity
    this.ctrl = this.ctrl ? 0 : 1
    if (this.ctrl) this.rose()
    else this.fell()
    if (this.followsCtrl()) this.driving = this.ctrl === 1
    this.remember()
    this.runTimers(timeNs)
  }

  nextChangeNs(): number {
    return this.unsureNs < Infinity ? this.unsureNs + SPIKE_NS : this.nextTimerNs()
  }

  /** A capture may end just after a command's last pulse, before the chip has decoded it. */
  finish(): void {
    if (this.unsureNs < Infinity) this.advance(this.unsureNs + SPIKE_NS)
    if (this.decoder.listening && this.ctrl === 0) this.advance(this.decoder.deadlineNs)
  }

  state(): BlinkModelState {
    const { mode, ctrl } = this
    const lit = this.sourcing()
    return { mode, elements: [...this.elements], ctrl, lit, protection: mode === 'shutdown' ? null : this.protection() }
  }

  history(): BlinkHistory {
    return { nowMs: this.nowNs / MS, ...this.changes }
  }

  sourcing(): boolean {
    return this.driving && this.protection() === null
  }

  setShorted(shorted: boolean): void {
    this.shorted = shorted
    this.remember()
  }

  setTemperature(celsius: number): void {
    this.overheated = celsius > SHUTDOWN_CELSIUS - (this.overheated ? HYSTERESIS_KELVIN : 0)
    this.remember()
  }

  private runTimers(timeNs: number): void {
    for (let dueNs = this.nextTimerNs(); dueNs <= timeNs; dueNs = this.nextTimerNs()) {
      this.nowNs = Math.max(this.nowNs, dueNs)
      if (dueNs === this.decoder.deadlineNs) this.obey(this.decoder.decide())
      else if (this.trainer) this.trainingTimerRanOut(this.trainer, dueNs)
      else if (this.mode === 'awaiting-sync') this.timeOut('no sync edge came after RUN ONCE')
      else this.beginStep(this.step + 1)
      this.remember()
    }
    this.nowNs = Math.max(this.nowNs, timeNs)
  }

  private nextTimerNs(): number {
    const { decoder, trainer } = this
    if (!trainer || decoder.listening) return Math.min(decoder.deadlineNs, this.stepEndNs)
    return trainer.phase === 'on' && this.driving ? trainer.darkNs : trainer.timeOutNs
  }

  private protection(): BlinkModelState['protection'] {
    return this.overheated ? 'overheat' : this.shorted ? 'short' : null
  }

  private followsCtrl(): boolean {
    return this.mode === 'training' || this.mode === 'bypass'
  }

  private rose(): void {
    if (this.mode !== 'awaiting-sync') return this.decoder.rose(this.nowNs, this.followsCtrl())
    this.decoder.checkSpacing(this.nowNs)
    this.report('sync', 'Sync edge', this.nowNs)
    this.play('once')
  }

  private fell(): void {
    if (this.decoder.listening) return this.decoder.fell(this.nowNs)
    if (this.followsCtrl()) {
      this.trainer?.lightEnded(this.nowNs)
      if (this.observer.onFrame)
        this.report('light', `ON for ${formatDuration(this.nowNs - this.lightNs)}`, this.lightNs)
    } else if (this.mode === 'run') {
      this.report('stop', 'STOP', this.nowNs)
      if (this.driving) this.stopping = true
      else this.enter('shutdown')
    }
  }

  /** Only RESET is taken to be heard in every mode (§7.1). */
  private obey(heard: Heard): void {
    const { mode, trainer } = this
    if (heard === 'reset' || heard === 'start') this.sequenceUnknown = false
    if (heard === 'light') {
      this.lightNs = this.decoder.startNs
      trainer?.lightBegan(this.lightNs)
    } else if (heard === 'unknown') {
      const message = 'The pulses on CTRL are no command'
      this.report('unknown', message)
      this.observer.onViolation?.({ rule: 'command', signal: 'CTRL', timeNs: this.decoder.startNs, message })
    } else if (heard === 'reset') {
      this.report(heard, 'RESET')
      this.enter('shutdown')
      this.elements = []
    } else if (heard === 'start' && (mode === 'shutdown' || trainer)) {
      this.report(heard, 'TRAINING START')
      this.enter('training')
      this.trainer = new Trainer(this.nowNs, this.tickNs, this.traits.truncates, this.stuckBits)
      this.elements = this.trainer.elements
    } else if (heard === 'end' && trainer) {
      trainer.endElement(this.decoder.startNs)
      this.enter(trainer.phase === 'waiting' ? 'bypass' : 'shutdown')
      this.report(heard, `TRAINING END: ${this.mode === 'bypass' ? 'bypass' : `${formatElements(this.elements)} ms`}`)
    } else if (heard === 'once' && mode === 'shutdown') {
      this.report(heard, 'RUN ONCE')
      this.enter('awaiting-sync')
      this.stepEndNs = this.nowNs + ON_TIME.max * this.tickNs
    } else if (heard === 'run' && mode === 'shutdown') {
      this.report(heard, 'RUN')
      this.play('run')
    } else this.report('ignored', `${heard.toUpperCase()} is ignored in ${mode} mode`)
  }

  private trainingTimerRanOut(trainer: Trainer, dueNs: number): void {
    this.driving = false
    if (dueNs < trainer.timeOutNs) return
    trainer.endElement(dueNs)
    this.timeOut(`CTRL stayed ${trainer.phase === 'on' ? 'HIGH' : 'LOW'} too long in training`)
  }

  private timeOut(cause: string): void {
    this.report('timeout', `Time-out: ${cause}`, this.nowNs)
    const message = `The chip shut down: ${cause}`
    this.observer.onViolation?.({ rule: 'time-out', signal: 'CTRL', timeNs: this.nowNs, message })
    this.enter('shutdown')
  }

  private play(mode: 'once' | 'run'): void {
    this.enter(mode)
    if (this.elements.length > 0) this.beginStep(0)
    else if (mode === 'once' || !this.sequenceUnknown) this.enter('shutdown')
  }

  private beginStep(step: number): void {
    const steps = 2 * this.elements.length
    if (this.stopping || (step === steps && this.mode === 'once')) return this.enter('shutdown')
    this.step = step % steps
    this.driving = this.step % 2 === 0
    const { onMs, offMs } = this.elements[this.step >> 1]
    this.stepEndNs = this.nowNs + (this.driving ? onMs : offMs) * this.tickNs
  }

  private enter(mode: BlinkMode): void {
    this.mode = mode
    this.trainer = undefined
    this.driving = this.stopping = false
    this.stepEndNs = Infinity
  }

  private report(kind: string, summary: string, startNs = this.decoder.startNs): void {
    this.observer.onFrame?.({
      kind,
      summary,
      startNs,
      endNs: this.nowNs,
      ...(kind === 'end' && { elements: [...this.elements] }),
    })
  }

  private remember(): void {
    const add = (changes: LevelChange[], level: Level): void => {
      if ((changes.at(-1)?.[1] ?? 0) !== level && changes.push([this.nowNs / MS, level]) > HISTORY_CHANGES)
        changes.shift()
    }
    add(this.changes.ctrl, this.ctrl)
    add(this.changes.ledout, this.sourcing() ? 1 : 0)
  }
}
