import type { Load } from '../../src-main/supply/simulated'
import { FakeOutput, steadyLoad } from './output'

const COMMAND =
  /^(\*IDN\?|STATUS\?|[VI](SET|OUT)[12]\?|VSET[12]:\d\d\.\d\d|ISET[12]:\d\.\d{3}|(OUT|OUTPUT|OCP|OVP)[01])/

export interface KoradOptions {
  name?: string
  outputs?: 1 | 2
  /** It takes no command without a newline, and ends each answer with one. */
  needsNewline?: boolean
  /** It forgets a command that its newline does not follow at once. */
  dropsUnfinished?: boolean
  /** A LABPS3005DN: its status is three digits, and it is switched by OUTPUT. */
  hasStatusDigits?: boolean
}

/** A KA3005P's side of the serial line. It answers a byte at a time, and adds a stray one to ISET1?. */
export class FakeKorad {
  send: (bytes: Uint8Array) => void = () => undefined
  readonly outputs: FakeOutput[]
  readonly output: FakeOutput
  readonly heard: { command: string; atMs: number }[] = []
  isTracking = false
  /** It obeys at once, and answers this much later. */
  lateMs = 0
  private unread = ''

  constructor(
    load: Load,
    private readonly options: KoradOptions = {},
  ) {
    this.output = new FakeOutput(load)
    this.outputs = options.outputs === 2 ? [this.output, new FakeOutput(steadyLoad(0))] : [this.output]
  }

  receive(bytes: Uint8Array): void {
    const { needsNewline, dropsUnfinished } = this.options
    const ending = needsNewline ? '\n' : ''
    this.unread = (dropsUnfinished ? '' : this.unread) + Buffer.from(bytes).toString('latin1')
    for (let command; (command = COMMAND.exec(this.unread)?.[0]) && this.unread.startsWith(command + ending);) {
      this.unread = this.unread.slice(command.length + ending.length)
      this.heard.push({ command, atMs: performance.now() })
      const answer = this.answer(command)
      const reply = () => Buffer.from(answer + ending, 'latin1').forEach((byte) => this.send(Uint8Array.of(byte)))
      if (answer && this.lateMs) setTimeout(reply, this.lateMs)
      else if (answer) reply()
    }
  }

  private answer(command: string): string {
    const { name = 'KORAD KA3005P V5.8 SN:03379314', hasStatusDigits } = this.options
    const [, verb, digit, value] = /^(\D+)(\d?)[?:]?(.*)/.exec(command)
    if (verb === (hasStatusDigits ? 'OUTPUT' : 'OUT')) for (const each of this.outputs) each.switch(digit === '1')
    if (verb === 'OCP') this.output.ocp.isArmed = digit === '1'
    if (verb === 'OVP') this.output.ovp.isArmed = digit === '1'
    const output = this.outputs[/^[VI]/.test(verb) ? +digit - 1 : 0]
    if (!output) return ''
    if (verb === 'VSET' && value) output.volts = Math.min(output.maxVolts, +value)
    if (verb === 'ISET' && value) output.amps = Math.min(5.1, +value)
    // Its protection has no level of its own, but trips at the limit.
    output.ocp.level = output.amps
    const now = output.look()
    const [isCv, isOn, isArmed] = [!now.isLimited, output.isOn, output.ocp.isArmed].map(Number)
    const status = isCv | (this.isTracking ? 0x04 : 0) | 0x10 | (isArmed << 5) | (isOn << 6)
    const answers = {
      '*IDN?': name,
      'STATUS?': hasStatusDigits ? `${isCv}${isOn}${isArmed}` : String.fromCharCode(status),
      VSET: output.volts.toFixed(2).padStart(5, '0'),
      ISET: `${output.amps.toFixed(3)}K`,
      VOUT: now.volts.toFixed(2).padStart(5, '0'),
      IOUT: now.amps.toFixed(3),
    }
    return command.endsWith('?') ? answers[verb] : ''
  }
}

/** With no port between, so that the fake's times are those of the writes. */
export const directPort =
  (fake: FakeKorad) =>
  async ({ onData }) => {
    fake.send = (bytes) => setImmediate(onData, bytes)
    return { write: (bytes) => fake.receive(bytes), close: async () => undefined }
  }
