import MemoryMap from 'nrf-intel-hex'
import type { ClockMhz } from '@shared/adapters/firmware'
import { BenchError, messageOf } from '@shared/errors'
import { readUserFile } from '../../files/disk'
import { resourcePath } from '../../files/paths'

export const PAGE_BYTES = 128
/** 32 kB, less the 2 kB of the larger bootloader. */
const PROGRAM_BYTES = 30_720
const MAX_HEX_BYTES = 1_000_000
const FILES: Record<ClockMhz, string> = { 16: 'pinbench-atmega328p.hex', 8: 'pinbench-atmega328p-8mhz.hex' }

/** Flash pages by address, lowest first, filled out with FF. */
export type Image = Map<number, Uint8Array>

export function parseImage(intelHex: string): Image {
  const pages: Image = MemoryMap.fromHex(intelHex).paginate(PAGE_BYTES, 0xff)
  if (!pages.has(0)) throw new Error('it has no reset vector')
  if (Math.max(...pages.keys()) >= PROGRAM_BYTES) throw new Error('it would overwrite the bootloader')
  return pages
}

export function pinbenchImage(clockMhz: ClockMhz): Image {
  try {
    return parseImage(readUserFile(resourcePath('firmware', FILES[clockMhz]), MAX_HEX_BYTES).toString())
  } catch (error) {
    throw new BenchError('storage', `The firmware image is unusable (${messageOf(error)}). Install Pinbench again.`)
  }
}
