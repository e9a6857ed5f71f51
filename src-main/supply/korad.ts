import { setTimeout as sleep } from 'node:timers/promises'
import { BenchError } from '@shared/errors'
import { printable, type Conversation } from './conversation'
import { BENCH_METER, type OutputState, type Setting, type Supply } from './supply'

export const KORAD_BAUD_RATE = 9600
/** What each calls itself, under any brand. A name that is in neither list may have an output that we would switch unawares. */
const MODELS = {
  oneOutput: /K[AD]\d0\d\dP|PS3005D|QJE?3005P|S-LS-31|72-2[579]\d\d/i,
  twoOutputs: /K[AD]3[23]\d\dP|72-133[23]0/i,
  slow: /VELLEMANPS3005DV1\.3/i,
}
/** A pause ends each command. The slow model needs the longer one after all but a question for a number (libsigrok). */
const PAUSE_MS = { usual: 80, slow: 530 }
/** A model that has not begun to give its name by then is taken to be waiting for a newline. */
const NAME_MS = 1000
/** One character on the line. */
const CHARACTER_MS = 1.1
const STATUS = { constantVoltage: 0x01, tracking: 0x0c, overCurrentArmed: 0x20, on: 0x40 }
/** The LABPS3005DN gives its status as three digits, and is switched by OUTPUT in place of OUT. */
const STATUS_DIGITS = { pattern: /[01]{3}/, bits: [STATUS.constantVoltage, STATUS.on, STATUS.overCurrentArmed] }

/** The first output of a Korad KA3005P, or of one of its kin. */
export class KoradSupply implements Supply {
  description = ''
  readonly simulated = false
  readonly meter = BENCH_METER
  private ending: '' | '\n' = ''
  private hasStatusDigits = false
  private hasSwitchedOn = false
  private readyMs = 0

  constructor(
    private readonly talk: Conversation,
    readonly lagMs: number,
  ) {}

  async identify(): Promise<this> {
    if (!(await this.talk.tryAsking('*IDN?', /./s, NAME_MS))) {
      this.ending = '\n'
      // The newline ends the first question, unless the supply has dropped that by now.
      if (!(await this.talk.tryAsking('\n', /./s, NAME_MS / 2))) await this.ask('*IDN?', /./s)
    }
    this.description = await this.heardUntilSilence()
    if (!this.is('oneOutput') && !this.is('twoOutputs'))
      throw new BenchError(
        'unsupported',
        `This is no Korad that Pinbench knows: it calls itself "${this.description}".`,
      )
    this.readyMs = performance.now() + this.longPauseMs
    if (this.ending) {
      await this.ask('STATUS?', /./s)
      this.hasStatusDigits = STATUS_DIGITS.pattern.test(await this.heardUntilSilence())
    }
    return this
  }

  set({ volts, limitMa }: Setting): Promise<void> {
    return this.talk.inTurn(async () => {
      await this.requireSecondOutputUnused()
      await this.tell('OCP0')
      await this.tell('OVP0')
      await this.tell(`VSET1:${volts.toFixed(2).padStart(5, '0')}`)
      await this.tell(`ISET1:${(limitMa / 1000).toFixed(3)}`)
    })
  }

  setting(): Promise<Setting> {
    return this.talk.inTurn(async () => ({
      volts: await this.number('VSET1?'),
      limitMa: 1000 * (await this.number('ISET1?')),
    }))
  }

  switchOn(): Promise<OutputState> {
    return this.talk.inTurn(async () => {
      this.hasSwitchedOn = true
      await this.tell(`${this.switchCommand}1`)
      return this.readState()
    })
  }

  /** Two outputs that someone else switched on may be feeding another board. */
  switchOff(): Promise<boolean> {
    const isOff = (): Promise<boolean> =>
      this.talk.patiently(async () => {
        // The end of an answer that was owed must not be taken for the status.
        await sleep(PAUSE_MS.usual / 4)
        return !((await this.status()) & STATUS.on)
      })
    return this.talk.inTurn(async () => {
      if (this.is('twoOutputs') && !this.hasSwitchedOn) {
        if (await isOff()) return true
        await this.requireSecondOutputUnused()
      }
      await this.tell(`${this.switchCommand}0`)
      this.hasSwitchedOn = !(await isOff())
      return !this.hasSwitchedOn
    })
  }

  state(): Promise<OutputState> {
    return this.talk.inTurn(() => this.readState())
  }

  volts(): Promise<number> {
    return this.talk.inTurn(() => this.number('VOUT1?'))
  }

  milliamps(): Promise<number> {
    return this.talk.inTurn(async () => 1000 * (await this.number('IOUT1?')))
  }

  close(): Promise<void> {
    return this.talk.inTurn(() => this.talk.close())
  }

  private is(kind: keyof typeof MODELS): boolean {
    return MODELS[kind].test(this.description)
  }

  private get longPauseMs(): number {
    return this.is('slow') ? PAUSE_MS.slow : PAUSE_MS.usual
  }

  private get switchCommand(): string {
    return this.hasStatusDigits ? 'OUTPUT' : 'OUT'
  }

  private async requireSecondOutputUnused(): Promise<void> {
    if (!this.is('twoOutputs')) return
    const isTracking = (await this.status()) & STATUS.tracking
    const volts = await this.number('VSET2?')
    if (!isTracking && volts === 0) return
    const found = isTracking ? 'is tracking the first' : `is set to ${volts} V`
    throw new BenchError(
      'link',
      `The supply switches both its outputs together, and the second ${found}, so Pinbench did not switch it. If nobody needs the second output, make it independent and set it to 0 V.`,
    )
  }

  private async status(): Promise<number> {
    const whole = this.hasStatusDigits ? STATUS_DIGITS.pattern : this.ending ? /[^\n]/ : /./s
    const answer = await this.ask('STATUS?', whole, this.longPauseMs)
    if (!this.hasStatusDigits) return answer.charCodeAt(0)
    return STATUS_DIGITS.bits.reduce((status, bit, at) => status + bit * Number(answer[at]), 0)
  }

  /** It does not report a trip, only that the protection is armed. */
  private async readState(): Promise<OutputState> {
    const status = await this.status()
    if (status & STATUS.on) return status & STATUS.constantVoltage ? 'on' : 'limited'
    return status & STATUS.overCurrentArmed ? 'over-current' : 'off'
  }

  private async heardUntilSilence(): Promise<string> {
    for (let length = 0; this.talk.heard.length > length; await sleep(PAUSE_MS.usual)) length = this.talk.heard.length
    return printable(this.talk.heard)
  }

  /** Sends a command once the supply is ready for it. */
  private async paced<Sent>(command: string, pauseMs: number, send: (text: string) => Sent): Promise<Sent> {
    while (performance.now() < this.readyMs) await sleep(this.readyMs - performance.now())
    const sent = send(command + this.ending)
    this.readyMs = performance.now() + command.length * CHARACTER_MS + pauseMs
    return sent
  }

  private tell(command: string): Promise<void> {
    return this.paced(command, this.longPauseMs, (text) => this.talk.say(text))
  }

  /** The pause after a late answer lets a stray sixth byte arrive, to be dropped before the next question. */
  private async ask(question: string, whole: RegExp, pauseMs = PAUSE_MS.usual): Promise<string> {
    const answer = await this.paced(question, pauseMs, (text) => this.talk.ask(text, whole))
    this.readyMs = Math.max(this.readyMs, performance.now() + PAUSE_MS.usual / 4)
    return answer
  }

  private async number(question: string): Promise<number> {
    return this.talk.numberIn(await this.ask(question, /[^\n]{5}/))
  }
}
