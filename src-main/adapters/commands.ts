import { createInterface } from 'node:readline'
import { Option, type Command } from 'commander'
import {
  ADAPTER_SUPPLY,
  DEFAULT_METER_PERCENT,
  describeCalibration,
  METER_ERROR,
  type CalibrationReport,
  type MeterReading,
} from '@shared/adapters/calibration'
import { CLOCKS_MHZ, DEFAULT_CLOCK_MHZ, FIRMWARE_BOARDS, type ClockMhz } from '@shared/adapters/firmware'
import type { Target } from '@shared/bench/api'
import { BenchError } from '@shared/errors'
import { FLASH_STAGES, type FlashProgress, type PortInfo } from '@shared/setup/api'
import { numberIn } from '@shared/values/arguments'
import { targetFrom, type CommonOptions } from '../terminal/options'
import { oneLine, printNote, printOutcome } from '../terminal/output'
import { calibrateAdapter, cannotCalibrateError, rehearseCalibration } from './calibrate'
import { flashFirmware } from './flash'
import { listPorts } from './link/list'
import { openSerialAdapter } from './serial'

const NO_PORTS = 'No serial ports were found. Plug in the adapter with a cable that carries data.'
const PERCENT_STEP = 25

export function addPortsCommand(program: Command): void {
  program
    .command('ports')
    .description('list the serial ports, likely adapters first')
    .action(async () => {
      const ports = await listPorts()
      const text = ports.length ? portTable(ports) : NO_PORTS
      printOutcome({ text, json: ports }, program.opts<CommonOptions>().json)
    })
}

function portTable(ports: PortInfo[]): string[] {
  const pathWidth = Math.max(...ports.map(({ path }) => path.length))
  return ports.map(({ path, name, usb, adapters }) => {
    const ids = usb ? `${usb.vendorId}:${usb.productId}` : ''
    const advice = adapters.length ? `  (--adapter ${adapters.join(' or ')})` : ''
    return `${path.padEnd(pathWidth)}  ${ids.padEnd(9)}  ${name}${advice}`
  })
}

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

/** With no wires, so that it is safe whatever board is on the adapter. */
async function calibrate({ adapter: kind, port = '' }: Target, reading: MeterReading): Promise<CalibrationReport> {
  if (kind === 'sim') return rehearseCalibration(reading)
  if (kind !== 'pinbench') throw cannotCalibrateError()
  const wiring = { header: 'uno' as const, logicVolts: reading.volts, wires: [] }
  const adapter = await openSerialAdapter(kind, { port, wiring, onLost: () => undefined })
  return calibrateAdapter(adapter, reading).finally(() => adapter.close())
}

export function addCalibrateCommand(program: Command): void {
  program
    .command('calibrate')
    .description("calibrate the adapter's voltmeter against one meter reading; no pin is driven")
    .requiredOption(
      '--volts <v>',
      "the adapter's supply, read now between its 5V (or VCC) and GND pins",
      numberIn(ADAPTER_SUPPLY),
    )
    .option('--meter-percent <p>', "the meter's own error", numberIn(METER_ERROR), DEFAULT_METER_PERCENT)
    .action(async ({ volts, meterPercent }: MeterReading) => {
      const options = program.opts<CommonOptions>()
      const report = await calibrate(targetFrom(options), { volts, meterPercent })
      const json = { simulated: options.adapter === 'sim', ...report }
      printOutcome({ text: describeCalibration(report), json }, options.json)
    })
}
