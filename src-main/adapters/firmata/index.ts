import { HEADERS } from '@shared/board/headers'
import { BenchError } from '@shared/errors'
import type { Adapter, SerialAdapterOptions } from '../adapter'
import { HostTimedAdapter } from '../host-timed'
import { withLink, type Link, type OpenPort } from '../link'
import { firstOutputs } from '../wires'
import { FirmataParser, SYSEX_END, SYSEX_START, VERSION } from './parser'
import { FIRMWARE, FirmataPins } from './pins'

const BAUD_RATE = 57_600
const ANALOG_MAP_QUERY = 0x69
const ANALOG_MAP = 0x6a
const UPLOAD_ADVICE = 'Upload StandardFirmata from the Arduino IDE, or flash the Pinbench firmware.'

export function openFirmata(options: SerialAdapterOptions, openPort?: OpenPort): Promise<Adapter> {
  return withLink({ path: options.port, baudRate: BAUD_RATE, openPort }, async (link) => {
    const pins = new FirmataPins(link, await identify(link, options.abort))
    const parser = new FirmataParser((message) => pins.hear(message))
    link.onData = (bytes) => parser.push(bytes)
    await link.within(pins.configure(options.wiring.wires, firstOutputs(options)))
    return new HostTimedAdapter(link, pins, options)
  })
}

/** Gives the firmware's name, once it is known to be recent enough and to run on an Uno or Nano. */
async function identify(link: Link, abort?: AbortSignal): Promise<string> {
  const replies = new Map<number, number[]>()
  const parser = new FirmataParser((message) => {
    if (message.type === 'sysex' && message.data.length > 1) replies.set(message.command, message.data)
  })
  link.onData = (bytes) => parser.push(bytes)
  const [major, minor, ...letters] = await link.identify({
    expected: 'StandardFirmata',
    advice: `Check the port and the kind of adapter. ${UPLOAD_ADVICE}`,
    ask: () => link.write([VERSION, SYSEX_START, FIRMWARE, SYSEX_END]),
    answer: () => replies.get(FIRMWARE),
    abort,
  })
  const name = String.fromCharCode(...letters.filter((letter) => letter >= 0x20 && letter < 0x7f))
  const description = `${name.replace(/\.(ino|cpp|pde)$/, '') || 'Firmata'} ${major}.${minor}`
  const refusal = (reason: string): BenchError =>
    new BenchError('unsupported', `${description} on ${link.path} ${reason}`)
  // Before 2.4, a pin cannot be read on demand.
  if (major < 2 || (major === 2 && minor < 4)) throw refusal(`is too old: 2.4 or later is needed. ${UPLOAD_ADVICE}`)

  // Asked once and last, so its answer also marks the end of the answers to repeated questions.
  link.write([SYSEX_START, ANALOG_MAP_QUERY, SYSEX_END])
  const channels = (await link.within(link.until(() => replies.get(ANALOG_MAP), Infinity, abort))) as number[]
  if (HEADERS.uno.pins.some(({ number, analogChannel = 0x7f }) => channels[number] !== analogChannel))
    throw refusal(`runs on a board with ${channels.length} pins that are not those of an Uno or Nano.`)
  return description
}
