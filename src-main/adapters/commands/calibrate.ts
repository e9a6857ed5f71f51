import type { Command } from 'commander'
import type { Target } from '@shared/bench/api'
import { numberIn } from '@shared/values/arguments'
import {
  ADAPTER_SUPPLY,
  DEFAULT_METER_PERCENT,
  describeCalibration,
  METER_ERROR,
  type CalibrationReport,
  type MeterReading,
} from '@shared/adapters/calibration'
import { calibrateAdapter, cannotCalibrateError, rehearseCalibration } from '../calibrate'
import { openSerialAdapter } from '../serial'
import { targetFrom, type CommonOptions } from '../../terminal/options'
import { printOutcome } from '../../terminal/output'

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
