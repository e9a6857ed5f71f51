import { createInterface } from 'node:readline'
import { Option, type Command } from 'commander'
import { FLASH_STAGES, type FlashProgress } from '@shared/setup/api'
import { BenchError } from '@shared/errors'
import { CLOCKS_MHZ, DEFAULT_CLOCK_MHZ, FIRMWARE_BOARDS, type ClockMhz } from '@shared/adapters/firmware'
import type { CommonOptions } from '../../terminal/options'
import { oneLine, printNote, printOutcome } from '../../terminal/output'

const PERCENT_STEP = 25

export function addFlashCommand(program: Command): void {
  program
    .command('flash')
    .description('write the Pinbench firmware to the Uno, Nano or Pro Mini on --port')
    .option('-y, --yes', 'overwrite its program without asking')
    .addOption(
      new Option('--clock <mhz>', "the adapter's clock: 8 for a 3.3 V Pro Mini")
        .choices(CLOCKS_MHZ.map(String))
        .default(String(DEFAULT_CLOCK_MHZ)),
    )
    .action(async ({ yes, clock }: { yes?: boolean; clock: string }) => {
      const clockMhz = Number(clock) as ClockMhz
      const { port, adapter, json } = program.opts<CommonOptions>()
      if (!port) throw new BenchError('input', 'flash needs --port. "pinbench ports" lists them.')
      if (adapter === 'numato')
        throw new BenchError('input', 'Only an Arduino Uno, Nano or Pro Mini can be flashed, not a Numato.')
      if (!yes) await confirm(port)
      const { flashFirmware } = await import('../flash')
      const report = await flashFirmware({ port, clockMhz, onProgress: progressPrinter() })
      const text = `Wrote ${report.bytes} bytes at ${report.baudRate} baud and read them back: the image for the ${FIRMWARE_BOARDS[clockMhz]}. Use --adapter pinbench --port ${port}`
      printOutcome({ text, json: report }, json)
    })
}

async function confirm(port: string): Promise<void> {
  const warning = `Flashing overwrites the program on ${port}.`
  if (!process.stdin.isTTY)
    throw new BenchError('input', `${warning} There is no terminal to ask on: add --yes to go ahead.`)
  const terminal = createInterface({ input: process.stdin, output: process.stderr })
  const answer = await new Promise<string>((resolve) =>
    terminal.on('close', () => resolve('')).question(oneLine(`${warning} Go ahead? [y/N] `), resolve),
  )
  terminal.close()
  if (!/^y(es)?$/i.test(answer.trim())) throw new BenchError('input', 'Nothing was written.')
}

/** A line for each quarter, which suits a log as well as a terminal. */
function progressPrinter(): (progress: FlashProgress) => void {
  let last = ''
  return ({ stage, percent }) => {
    const line =
      stage === 'finding' ? FLASH_STAGES[stage] : `${FLASH_STAGES[stage]}: ${percent - (percent % PERCENT_STEP)} %`
    if (line !== last) printNote((last = line))
  }
}
