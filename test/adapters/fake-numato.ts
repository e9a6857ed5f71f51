import type { Board } from '@shared/board/schema'
import type { Level } from '@shared/signals/trace'
import { seededRandom } from '@shared/simulation/random'
import { hex } from '@shared/values/format'
import type { OpenPort } from '../../src-main/adapters/link'
import { SimulatedBoard } from '../../src-main/simulation/board'
import { watchBoard } from './watched-board'

/** The pin behind each `adc read N`. */
const ADC_PINS = { 8: [0, 1, 2, 3, 6, 7], 16: [0, 1, 2, 3, 4, 5, 6], 32: [-1, 1, 2, 3, 4, 5, 6, 7] }
/** One high-speed USB microframe: no command can take less. */
const COMMAND_NS = 125_000

export interface NumatoVariant {
  channels: 8 | 16 | 32
  lineEnd?: string
  upperCaseEcho?: boolean
  version?: string
  /** `stubborn` boards go on after `gpio notify off`. */
  notifies?: 'until-told' | 'stubborn'
  /** Left on its command line by an earlier program. */
  halfTyped?: string
}

/** A Numato's command line, wired to the chip models. It answers in chunks of random size. */
export class FakeNumato {
  readonly board: SimulatedBoard
  readonly commands: string[] = []
  /** What a real board might not survive or understand. */
  readonly offences: string[] = []
  send: (bytes: Uint8Array) => void = () => undefined
  /** Gives the reply that is sent in place of the right one. */
  tamper: (reply: string) => string = (reply) => reply
  private readonly watched
  private readonly random = seededRandom(7)
  private lastMs = performance.now()
  private line: string
  private notifying: boolean
  private answering = false
  private registers = { iomask: -1, iodir: -1, latch: 0 }

  constructor(
    config: Board,
    private readonly variant: NumatoVariant,
  ) {
    this.watched = watchBoard(config)
    this.board = new SimulatedBoard(config, this.watched.options)
    this.line = variant.halfTyped ?? ''
    this.notifying = variant.notifies !== undefined
  }

  readonly openPort: OpenPort = async ({ onData }) => {
    this.send = onData
    return {
      write: (bytes) => this.receive(bytes),
      setControlLines: async () => undefined,
      close: async () => void (this.send = () => undefined),
    }
  }

  seen() {
    const seen = this.watched.seen(this.board)
    for (const { name, pin } of this.board.wires) if (!((this.outputs >>> pin.number) & 1)) seen.pins[name] = 'floating'
    return seen
  }

  /** Bit n is set if pin n is an output. */
  get outputs(): number {
    return (~this.registers.iodir & (2 ** this.variant.channels - 1)) >>> 0
  }

  receive(bytes: Uint8Array): void {
    for (const character of Buffer.from(bytes).toString('latin1')) {
      if (character !== '\r') this.line += character
      else {
        if (this.answering) this.offences.push(`"${this.line}" was sent before the prompt`)
        this.answer(this.line)
        this.line = ''
      }
    }
  }

  private answer(command: string): void {
    const { lineEnd = '\n\r', upperCaseEcho } = this.variant
    const nowMs = performance.now()
    this.board.advanceTo(this.board.nowNs + Math.max(COMMAND_NS, Math.ceil((nowMs - this.lastMs) * 1e6)))
    this.lastMs = nowMs
    this.commands.push(command)
    const value = this.execute(command)
    let reply = `${upperCaseEcho ? command.toUpperCase() : command}${lineEnd}${value && value + lineEnd}>`
    if (this.notifying) {
      const at = Math.floor(this.random() * reply.length)
      const words = [this.levels(), 0, this.registers.iodir].map((word) => this.word(word)).join(' ')
      reply = `${reply.slice(0, at)}${lineEnd}# ${words}${this.random() < 0.5 ? lineEnd : ''}${reply.slice(at)}`
    }
    const bytes = Buffer.from(this.tamper(reply), 'latin1')
    this.answering = true
    setImmediate(() => {
      this.answering = false
      for (let at = 0; at < bytes.length;) this.send(bytes.subarray(at, (at += 1 + Math.floor(this.random() * 12))))
    })
  }

  private execute(command: string): string {
    const { channels, version = '00000009', notifies } = this.variant
    const [, verb, digits] =
      new RegExp(`^gpio (iomask|iodir|writeall) ([\\da-f]{${channels / 4}})$`).exec(command) ?? []
    const adcPin = ADC_PINS[channels][Number(/^adc read (\d)$/.exec(command)?.[1])]
    if (command === 'ver') return version
    if (command === 'gpio readall') return this.word(this.levels())
    if (command === 'gpio notify off' && channels > 8) {
      this.notifying = notifies === 'stubborn'
      return 'gpio notify disabled'
    }
    if (adcPin >= 0) {
      const volts = this.board.volts(this.board.wires.findIndex(({ pin }) => pin.number === adcPin))
      return `${Math.round((1023 * volts) / (channels === 8 ? 5 : 3.3))}`
    }
    if (verb) this.write(verb, parseInt(digits, 16))
    else if (this.commands.length > 1 || !this.variant.halfTyped) this.offences.push(`"${command}" is no command`)
    return ''
  }

  private write(verb: string, bits: number): void {
    const { registers } = this
    const wasInput = registers.iodir
    const masked = (old: number) => (old & ~registers.iomask) | (bits & registers.iomask)
    if (verb === 'iomask') registers.iomask = bits
    else if (verb === 'iodir') registers.iodir = masked(registers.iodir)
    else registers.latch = masked(registers.latch)
    this.board.wires.forEach(({ name, role, pin }, wire) => {
      if (((registers.iodir & ~wasInput) >>> pin.number) & 1) this.board.release(wire)
      if ((registers.iodir >>> pin.number) & 1) return
      if (role === 'output') this.board.drive(wire, ((registers.latch >>> pin.number) & 1) as Level)
      else this.offences.push(`${name} was driven against its chip`)
    })
  }

  private levels(): number {
    return this.board.wires.reduce((bits, { pin }, wire) => bits | (this.board.level(wire) << pin.number), 0)
  }

  private word(bits: number): string {
    return hex((bits & (2 ** this.variant.channels - 1)) >>> 0, this.variant.channels / 4)
  }
}
