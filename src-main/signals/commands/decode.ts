import type { Command } from 'commander'
import { numberIn, oneOf } from '@shared/values/arguments'
import { CHIP_FACTS, CHIP_KEYS } from '@shared/chips'
import { BenchError } from '@shared/errors'
import { THRESHOLD } from '@shared/chips/voltages'
import type { DecodeCommandOptions } from './decode-file'

const PARTS = CHIP_KEYS.flatMap((key) => CHIP_FACTS[key].parts)

function parseMap(written: string, earlier: Record<string, string> = {}): Record<string, string> {
  const pairs = written.split(',').map((pair) => {
    const [, signal, channel] = /^\s*([^=]+?)\s*=\s*(.*?)\s*$/.exec(pair) ?? []
    if (!signal) throw new BenchError('input', `--map takes SIGNAL=CHANNEL, as in CLB=D1,DATA=D2, not "${pair}".`)
    return [signal, channel]
  })
  return { ...earlier, ...Object.fromEntries(pairs) }
}

export function addDecodeCommand(program: Command): void {
  program
    .command('decode')
    .description('decode a capture from a logic analyser or a scope, and check it against the datasheet')
    .argument('<file...>', 'VCD, a sigrok session (.sr) or CSV; several files are the channels of one capture')
    .requiredOption('--part <part>', PARTS.join(', '), oneOf('The part', PARTS))
    .option('--map <signal=channel,...>', 'the channels that are not named after their signals', parseMap)
    .option('--sample-rate <rate>', "the analyser's rate or period, such as 24MHz or 1us, in place of the file's")
    .option(
      '--threshold <volts>',
      "where an analog channel's edges are, in place of the chip's levels",
      numberIn(THRESHOLD),
    )
    .option('--csv <file>', 'write the frames as CSV')
    .action(async (files: string[], _options, command: Command) => {
      const { decodeFile } = await import('./decode-file')
      await decodeFile(files, command.optsWithGlobals<DecodeCommandOptions>())
    })
}
