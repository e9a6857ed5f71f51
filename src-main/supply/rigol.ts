import { BenchError } from '@shared/errors'
import { printable, type Conversation } from './conversation'
import { BENCH_METER, type OutputState, type Setting, type Supply } from './supply'

const SWITCH = { ON: true, OFF: false, 1: true, 0: false, YES: true, NO: false }
/** UR is unregulated: neither the voltage nor the current is held, and only the meter can tell why. */
const IS_LIMITED = { CV: false, CC: true, UR: undefined }
const AT_LIMIT_SHARE = 0.9
/** The channels that can track each other's voltage, and then also switch together. */
const TRACKING: Record<string, number[]> = { DP831: [2, 3], DP832: [1, 2] }
/** The channels that read current to 5 mA. The others read it to 10 mA (DP800 Performance Verification Manual, chapter 3). */
const FINE_METER: Record<string, number[]> = { DP831: [2, 3], DP832: [1, 2, 3] }
const COARSE_OFFSET_MA = 10
/** How far above the rail the over-voltage protection must be, so that its own error cannot trip it. */
const OVP_ROOM = { volts: 0.5, share: 0.1 }

/** One channel of a Rigol DP800, in SCPI. The selected channel belongs to all its users, so each command names ours. */
export class RigolSupply implements Supply {
  description = ''
  readonly simulated = false
  meter = BENCH_METER
  private readonly name: string
  private readonly source: string
  /** Ours and the channel that it can track, or none. */
  private trackingPair: number[] = []

  constructor(
    private readonly talk: Conversation,
    private readonly channel: number,
    readonly lagMs: number,
  ) {
    this.name = `CH${channel}`
    this.source = `:SOUR${channel}`
  }

  /** A model's middle digit is its number of channels. */
  async identify(): Promise<this> {
    const { channel } = this
    const identity = await this.ask('*IDN?')
    const [, model, family, channels] = /^RIGOL[^,]*,\s*((DP8(\d)\d)\w*)/.exec(identity.toUpperCase()) ?? []
    if (!model) throw new BenchError('unsupported', `This is no Rigol DP800: it calls itself "${identity}".`)
    if (channel > Number(channels)) throw new BenchError('input', `The Rigol ${model} has no channel ${channel}.`)
    if (TRACKING[family]?.includes(channel)) this.trackingPair = TRACKING[family]
    if (!FINE_METER[family]?.includes(channel)) this.meter = { ...BENCH_METER, offsetMa: COARSE_OFFSET_MA }
    this.description = `Rigol ${model}, channel ${channel}`
    return this
  }

  /** Over-voltage protection that someone armed stays armed, just above the rail, where it guards the board. */
  set({ volts, limitMa }: Setting): Promise<void> {
    const { name, source } = this
    const tripVolts = volts + Math.max(OVP_ROOM.volts, OVP_ROOM.share * volts)
    return this.talk.inTurn(async () => {
      await this.requireNoTracking()
      this.tell(`${source}:VOLT ${volts.toFixed(3)}`, `${source}:CURR ${(limitMa / 1000).toFixed(3)}`)
      this.tell(`:OUTP:OCP ${name},OFF`, `:OUTP:OVP:VAL ${name},${tripVolts.toFixed(3)}`)
      this.tell(`:OUTP:OCP:CLEAR ${name}`, `:OUTP:OVP:CLEAR ${name}`)
      await this.ask('*OPC?')
    })
  }

  setting(): Promise<Setting> {
    return this.talk.inTurn(async () => ({
      volts: await this.number(`${this.source}:VOLT?`),
      limitMa: 1000 * (await this.number(`${this.source}:CURR?`)),
    }))
  }

  switchOn(): Promise<OutputState> {
    return this.talk.inTurn(async () => {
      this.switchAlone('ON')
      await this.ask('*OPC?')
      return this.readState()
    })
  }

  /** The command waits for no turn, as the exchange before it may be waiting for a late answer. */
  async switchOff(): Promise<boolean> {
    this.switchAlone('OFF')
    return this.talk.inTurn(() => this.talk.patiently(async () => !(await this.isOn())))
  }

  state(): Promise<OutputState> {
    return this.talk.inTurn(() => this.readState())
  }

  volts(): Promise<number> {
    return this.talk.inTurn(() => this.number(`:MEAS:VOLT? ${this.name}`))
  }

  milliamps(): Promise<number> {
    return this.talk.inTurn(async () => 1000 * (await this.number(`:MEAS:CURR? ${this.name}`)))
  }

  /** Gives the front panel back. */
  async close(): Promise<void> {
    await this.talk.inTurn(async () => this.tell('SYST:LOCAL')).catch(() => undefined)
    await this.talk.close()
  }

  private stopTracking(): void {
    if (this.trackingPair.length) this.tell(`:OUTP:TRAC ${this.name},OFF`)
  }

  private switchAlone(to: 'ON' | 'OFF'): void {
    this.stopTracking()
    this.tell(`:OUTP ${this.name},${to}`)
  }

  /** The other channel's tracking is not ours to switch off. */
  private async requireNoTracking(): Promise<void> {
    this.stopTracking()
    for (const channel of this.trackingPair)
      if (await this.oneOf(`:OUTP:TRAC? CH${channel}`, SWITCH))
        throw new BenchError(
          'link',
          `Tracking is on at channel ${channel} of the supply, and ties the voltages of channels ${this.trackingPair.join(' and ')} together. The board was not switched on. Turn Track off on the supply.`,
        )
  }

  private isOn(): Promise<boolean> {
    return this.oneOf(`:OUTP? ${this.name}`, SWITCH)
  }

  /** The mode comes first: it means nothing unless the output is still on afterwards. */
  private async readState(): Promise<OutputState> {
    const { name, source } = this
    const isLimited =
      (await this.oneOf(`:OUTP:MODE? ${name}`, IS_LIMITED)) ??
      (await this.number(`:MEAS:CURR? ${name}`)) >= AT_LIMIT_SHARE * (await this.number(`${source}:CURR?`))
    if (await this.isOn()) return isLimited ? 'limited' : 'on'
    if (await this.oneOf(`:OUTP:OCP:QUES? ${name}`, SWITCH)) return 'over-current'
    return (await this.oneOf(`:OUTP:OVP:QUES? ${name}`, SWITCH)) ? 'over-voltage' : 'off'
  }

  private tell(...commands: string[]): void {
    for (const command of commands) this.talk.say(`${command}\n`)
  }

  private async ask(question: string): Promise<string> {
    return printable(await this.talk.ask(`${question}\n`, /^[^\n]*\n/))
  }

  private async number(question: string): Promise<number> {
    return this.talk.numberIn(await this.ask(question))
  }

  private async oneOf<Value>(question: string, meanings: Record<string, Value>): Promise<Value> {
    const answer = await this.ask(question)
    if (!Object.hasOwn(meanings, answer)) throw this.talk.garbled(answer)
    return meanings[answer]
  }
}
