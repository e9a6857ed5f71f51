// The specs' emulated Uno. It stands apart from the unit tests' rigs, which make Playwright compile the whole bench.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { startUnoOnPty, type PtyUno } from '../test/emulator/pty'
import type { UnoOptions } from '../test/emulator/uno'
import { ROOT } from '../test/needs'

const PINBENCH_IMAGE = join(ROOT, 'resources', 'firmware', 'pinbench-atmega328p.hex')

export function startUno(options: Omit<UnoOptions, 'hex'> = {}, image = PINBENCH_IMAGE): Promise<PtyUno> {
  return startUnoOnPty({ ...options, hex: readFileSync(image, 'utf8') })
}
