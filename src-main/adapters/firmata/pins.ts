import { HEADERS, type HeaderPin } from '@shared/board/headers'
import type { Wire } from '@shared/board/wiring'
import type { Level } from '@shared/signals/trace'
import type { RemotePins } from '../host-timed'
import type { Link } from '../link'
import { safeMask } from '../wires'
import { DIGITAL, SYSEX_END, SYSEX_START, VERSION, type Message } from './parser'

export const FIRMWARE = 0x79
const REPORT_ANALOG = 0xc0
const REPORT_DIGITAL = 0xd0
const PIN_MODE = 0xf4
const PIN_STATE_QUERY = 0x6d
const PIN_STATE = 0x6e
const MODES = { input: 0, output: 1, analog: 2 }
const PORTS = [0, 1, 2]
/** The receive buffer holds 63 bytes and overflows silently. Two batches are in flight at most. */
const WINDOW_BYTES = 63
const BATCH_BYTES = 24

/** The last readings that came before a batch's answer, by port and by channel. */
interface Readings {
  digital: number[]
  analog: number[]
}

/** Bytes that end in a question. Firmata works in order, so the answer shows that it has acted on them all. */
interface Batch {
  size: number
  answer: 'version' | 'sysex'
  answered?(readings: Readings): void
}

/** StandardFirmata's pins, with the flow control and the confirmation that its protocol lacks. */
export class FirmataPins implements RemotePins {
  private outputs: Wire[] = []
  private unsent: number[] = []
  private readonly inFlight: Batch[] = []
  private readings: Readings = { digital: [], analog: [] }

  constructor(
    private readonly link: Link,
    readonly description: string,
  ) {}

  /** Firmata starts with D2 to D13 driven LOW, so every pin that is no output of ours is released first. */
  async configure(wires: Wire[], outputs: Wire[]): Promise<void> {
    for (const pin of HEADERS.uno.pins) {
      const wire = wires.find((each) => each.pin.number === pin.number)
      if (wire && outputs.includes(wire)) continue
      await this.queue([PIN_MODE, pin.number, wire?.role === 'analog' ? MODES.analog : MODES.input])
      if (pin.analogChannel !== undefined) await this.queue([REPORT_ANALOG | pin.analogChannel, 0])
    }
    for (const port of PORTS) await this.queue([REPORT_DIGITAL | port, 0])
    await this.setOutputs(outputs)
  }

  /** Setting a pin's mode takes it LOW, so those that stay outputs are left alone. */
  async setOutputs(outputs: Wire[]): Promise<void> {
    for (const { pin } of this.outputs.filter((wire) => !outputs.includes(wire)))
      await this.queue([PIN_MODE, pin.number, MODES.input])
    for (const { pin } of outputs.filter((wire) => !this.outputs.includes(wire)))
      await this.queue([PIN_MODE, pin.number, MODES.output])
    this.outputs = outputs
    for (const port of PORTS) await this.writePort(port, safeMask(outputs))
    await this.confirm()
  }

  write(levels: number, changed: HeaderPin): Promise<void> {
    return this.writePort(changed.number >> 3, levels)
  }

  /** Turning reports on forces a reading. They go off again at once, or a floating pin could flood the link. */
  readLevel({ number }: HeaderPin, found: (level: Level) => void): Promise<void> {
    const port = number >> 3
    return this.read(
      REPORT_DIGITAL | port,
      ({ digital }) => digital[port],
      (levels) => found(((levels >> (number & 7)) & 1) as Level),
    )
  }

  readSteps({ analogChannel = 0 }: HeaderPin, found: (steps: number) => void): Promise<void> {
    return this.read(REPORT_ANALOG | analogChannel, ({ analog }) => analog[analogChannel], found)
  }

  /** Going back to the analog mode turns the channel's reports on. */
  async readAnalogLevel(pin: HeaderPin, found: (level: Level) => void): Promise<void> {
    await this.queue([PIN_MODE, pin.number, MODES.input])
    await this.readLevel(pin, found)
    await this.queue([PIN_MODE, pin.number, MODES.analog, REPORT_ANALOG | (pin.analogChannel ?? 0), 0])
  }

  /** Its answer differs from a batch's, so one that was lost or added on the way is noticed here. */
  async confirm(): Promise<void> {
    await this.send([SYSEX_START, PIN_STATE_QUERY, HEADERS.uno.pins[0].number, SYSEX_END], 'sysex')
    await this.link.until(() => this.inFlight.length === 0 || undefined)
  }

  ping(): void {
    if (this.inFlight.length === 0) this.send([VERSION], 'version').catch(() => undefined)
  }

  hear(message: Message): void {
    if (message.type === 'digital') this.readings.digital[message.port] = message.levels
    else if (message.type === 'analog') this.readings.analog[message.channel] = message.steps
    else if (message.type === 'version' || message.command === PIN_STATE) this.answer(message.type)
    else if (message.command === FIRMWARE) this.link.lose('it restarted')
  }

  private answer(type: Batch['answer']): void {
    const batch = this.inFlight.shift()
    if (batch?.answer !== type) return this.link.lose('it restarted, or bytes were lost')
    this.link.alive()
    batch.answered?.(this.readings)
    this.readings = { digital: [], analog: [] }
  }

  private read(
    report: number,
    pick: (readings: Readings) => number | undefined,
    found: (value: number) => void,
  ): Promise<void> {
    return this.send([report, 1, report, 0, VERSION], 'version', (readings) => {
      const value = pick(readings)
      if (value === undefined) this.link.lose('a reading did not arrive')
      else found(value)
    })
  }

  private writePort(port: number, levels: number): Promise<void> {
    const byte = (levels >> (8 * port)) & 0xff
    return this.queue([DIGITAL | port, byte & 0x7f, byte >> 7])
  }

  private async queue(bytes: number[]): Promise<void> {
    if (this.unsent.push(...bytes) >= BATCH_BYTES) await this.send([VERSION], 'version')
  }

  private async send(question: number[], answer: Batch['answer'], answered?: Batch['answered']): Promise<void> {
    const bytes = [...this.unsent, ...question]
    this.unsent = []
    const fits = (): boolean => this.inFlight.reduce((total, { size }) => total + size, bytes.length) <= WINDOW_BYTES
    if (!fits()) await this.link.until(() => fits() || undefined)
    this.inFlight.push({ size: bytes.length, answer, answered })
    this.link.write(bytes)
  }
}
