import type { Level } from '@shared/signals/trace'
import { MS, US } from '../../pins/program'
import { atLeast, atMost, timingChecks, type ModelObserver } from '../model'

export const WINDOW_NS = 1.5 * MS
export const LONGEST_PULSE_NS = 50 * US

/** Table 6. */
const RULES = {
  highMin: atLeast('tWH(CTRL)', 'Command pulse HIGH time', 2 * US),
  highMax: atMost('tWH(CTRL)', 'Command pulse HIGH time', LONGEST_PULSE_NS),
  lowMin: atLeast('tWL(CTRL)', 'Command pulse LOW time', 2 * US),
  lowMax: atMost('tWL(CTRL)', 'Command pulse LOW time', 75 * US),
  decode: atLeast('tdecod(cmd)', 'Time from a command to what follows it', WINDOW_NS),
}

/** By the number of pulses (§7.2). */
const COMMANDS = [undefined, 'reset', 'start', 'end', 'once'] as const

/** `light` is a HIGH too long for a command pulse, where CTRL also drives the LED. */
export type Heard = 'reset' | 'start' | 'end' | 'once' | 'run' | 'light' | 'unknown'

/** Counts CTRL's pulses in the 1.5 ms window that its first rising edge opens (§7.1). */
export class CommandDecoder {
  readonly timing
  /** When the window, or the wait that tells a pulse from light, ends; Infinity while idle. */
  deadlineNs = Infinity
  startNs = NaN
  private commandNs = NaN
  private edgeNs = NaN
  private level: Level = 0
  private pulses = 0
  private malformed = false
  private mayBeLight = false
  /** A sampled pulse can look one sample longer than it was. */
  private readonly longestPulseNs: number

  constructor(
    observer: ModelObserver,
    private readonly oscillatorScale: number,
  ) {
    this.timing = timingChecks(RULES, observer)
    const slackNs = observer.resolutionNs ?? 0
    this.longestPulseNs = LONGEST_PULSE_NS + (slackNs < LONGEST_PULSE_NS ? slackNs : 0)
  }

  get listening(): boolean {
    return this.deadlineNs !== Infinity
  }

  /** Any rising edge outside a window must leave the last command its decoding time. */
  checkSpacing(timeNs: number): void {
    this.timing.decode.check(this.commandNs, timeNs, 'CTRL')
    this.commandNs = NaN
  }

  rose(timeNs: number, mayBeLight: boolean): void {
    if (this.listening) {
      this.timing.lowMin.check(this.edgeNs, timeNs, 'CTRL')
      this.timing.lowMax.check(this.edgeNs, timeNs, 'CTRL')
    } else {
      this.checkSpacing(timeNs)
      this.startNs = timeNs
      this.pulses = 0
      this.malformed = false
      this.mayBeLight = mayBeLight
      this.deadlineNs = mayBeLight ? timeNs + this.longestPulseNs + 1 : this.windowEndNs()
    }
    this.level = 1
    this.edgeNs = timeNs
  }

  fell(timeNs: number): void {
    const widthNs = timeNs - this.edgeNs
    this.timing.highMin.check(this.edgeNs, timeNs, 'CTRL')
    this.timing.highMax.check(this.edgeNs, timeNs, 'CTRL')
    this.malformed ||= widthNs > this.longestPulseNs
    this.pulses++
    this.deadlineNs = this.windowEndNs()
    this.level = 0
    this.edgeNs = timeNs
  }

  /** What was heard, once the deadline has come. */
  decide(): Heard {
    this.deadlineNs = Infinity
    if (this.pulses === 0) return this.mayBeLight ? 'light' : 'run'
    this.commandNs = this.startNs
    if (this.level) this.checkSpacing(this.edgeNs)
    return (!this.malformed && !this.level && COMMANDS[this.pulses]) || 'unknown'
  }

  private windowEndNs(): number {
    return this.startNs + Math.round(WINDOW_NS * this.oscillatorScale)
  }
}
