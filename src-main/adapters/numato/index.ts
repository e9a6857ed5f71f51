import { HEADERS, type HeaderPin } from '@shared/board/headers'
import type { Wire } from '@shared/board/wiring'
import { BenchError } from '@shared/errors'
import type { Level } from '@shared/signals/trace'
import { hex } from '@shared/values/format'
import type { Adapter, SerialAdapterOptions } from '../adapter'
import { HostTimedAdapter, type RemotePins } from '../host-timed'
import { withLink, type OpenPort } from '../link'
import { firstOutputs, maskOf, safeMask } from '../wires'
import { NumatoTerminal } from './terminal'

/** The board is a USB device through and through, and ignores the rate. */
const BAUD_RATE = 19_200

export function openNumato(options: SerialAdapterOptions, openPort?: OpenPort): Promise<Adapter> {
  return withLink({ path: options.port, baudRate: BAUD_RATE, openPort }, async (link) => {
    const terminal = new NumatoTerminal(link)
    const version = await terminal.identify(options.abort)
    // The USB id does not tell the width, but the number of digits does.
    const channels = 4 * (await link.within(terminal.command('gpio readall', /^[\da-f]+$/i))).length
    const { title, pins: wanted } = HEADERS[options.wiring.header]
    if (channels !== wanted.length)
      throw new BenchError(
        'unsupported',
        `The Numato on ${options.port} has ${channels} channels, but this board is wired to another adapter (${title}). Their pins and logic levels differ, so no pin was driven.`,
      )
    const pins = new NumatoPins(terminal, channels, `Numato ${channels}-channel, firmware ${version}`)
    if (channels > 8) await link.within(terminal.command('gpio notify off', /^/))
    await link.within(pins.setOutputs(firstOutputs(options)))
    return new HostTimedAdapter(link, pins, options)
  })
}

/** Uses only the commands on all pins at once: those on a single pin also change its direction. */
class NumatoPins implements RemotePins {
  constructor(
    private readonly terminal: NumatoTerminal,
    private readonly channels: number,
    readonly description: string,
  ) {}

  /** The levels are written before the pins become outputs, and again in case the firmware ignored that. */
  async setOutputs(wires: Wire[]): Promise<void> {
    const all = 2 ** this.channels - 1
    const outputs = maskOf(wires)
    await this.gpio('iomask', outputs)
    await this.write(safeMask(wires))
    await this.gpio('iomask', all)
    await this.gpio('iodir', all - outputs)
    await this.gpio('iomask', outputs)
    await this.write(safeMask(wires))
  }

  write(levels: number): Promise<void> {
    return this.gpio('writeall', levels)
  }

  async readLevel({ number }: HeaderPin, found: (level: Level) => void): Promise<void> {
    const levels = await this.terminal.command('gpio readall', new RegExp(`^[\\da-f]{${this.channels / 4}}$`, 'i'))
    found(((parseInt(levels, 16) >>> number) & 1) as Level)
  }

  async readSteps({ analogChannel }: HeaderPin, found: (steps: number) => void): Promise<void> {
    found(Number(await this.terminal.command(`adc read ${analogChannel}`, /^\d{1,5}$/)))
  }

  /** Each prompt has confirmed its command already, but a program without any must not succeed on a dead link. */
  async confirm(): Promise<void> {
    await this.terminal.command('ver', /./)
  }

  ping(): void {
    this.terminal.ping()
  }

  private async gpio(verb: 'iomask' | 'iodir' | 'writeall', bits: number): Promise<void> {
    await this.terminal.command(`gpio ${verb} ${hex(bits, this.channels / 4).toLowerCase()}`)
  }
}
