// Apart from options.ts, which reads boards, so that `decode` starts without zod and the YAML parser.
import { Option, type Command } from 'commander'
import { ADAPTER_KINDS, type AdapterKind } from '@shared/board/headers'
import { CHIP_KEYS } from '@shared/chips'
import type { Overrides } from '@shared/chips/api'
import { numberIn, oneOf } from '@shared/values/arguments'
import { chipFor } from '../chips'

export const CHIP_OPTIONS = CHIP_KEYS.flatMap((key) =>
  (chipFor(key).options ?? []).map((option) => ({ key, ...option })),
)

export interface CommonOptions extends Overrides {
  adapter: AdapterKind
  port?: string
  supply?: string
  camera?: string
  board?: string
  vcd?: string
  fault?: string[]
  json?: boolean
}

export function repeatable(value: string, earlier: string[] = []): string[] {
  return [...earlier, value]
}

export function addCommonOptions(program: Command): Command {
  program
    .addOption(
      new Option('--adapter <kind>', ADAPTER_KINDS.join(', '))
        .argParser(oneOf('The adapter', ADAPTER_KINDS))
        .default('sim'),
    )
    .option('--port <path>', "the adapter's serial port")
    .option('--supply <address>', 'the bench supply: rigol://HOST:PORT, korad:PORT or sim')
    .option('--camera <address>', 'an HTTP address that gives a fresh PNG or JPEG at each request, or sim')
    .option('--board <file>', 'a board file (default: the demo board)')
  for (const { field, description, range } of CHIP_OPTIONS)
    program.option(`--${field} <n>`, description, numberIn(range))
  return program
    .option('--vcd <file>', 'write the pin activity as VCD')
    .option('--fault <name>', 'inject a fault into the simulated board (repeatable)', repeatable)
    .option('--json', 'print the result as JSON')
}
