import { HEADERS, type AdapterKind } from '@shared/board/headers'
import { BenchError } from '@shared/errors'
import type { Adapter, SerialAdapterOptions } from './adapter'
import { openFirmata } from './firmata'
import type { OpenPort } from './link'
import { openNumato } from './numato'
import { openPinbench } from './pinbench'

export type SerialAdapterKind = Exclude<AdapterKind, 'sim'>

const OPENERS = { pinbench: openPinbench, firmata: openFirmata, numato: openNumato }

/**
 * Identifies the device, refuses one that does not fit the wiring, and drives the outputs to their safe levels.
 * `openPort` is for tests, which put a stream of their own in place of the serial port.
 */
export async function openSerialAdapter(
  kind: SerialAdapterKind,
  options: SerialAdapterOptions,
  openPort?: OpenPort,
): Promise<Adapter> {
  // Checked before the port opens, since that alone restarts an Arduino.
  const { title, adapters } = HEADERS[options.wiring.header]
  if (!adapters.includes(kind))
    throw new BenchError(
      'unsupported',
      `This board is wired to another adapter (${title}), so it needs ${adapters.join(' or ')}, not ${kind}. Choose that adapter, or change the board's adapter.header.`,
    )
  return OPENERS[kind](options, openPort)
}
