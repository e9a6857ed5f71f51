import type { CalibrationReport, MeterReading } from '@shared/adapters/calibration'
import { BenchError } from '@shared/errors'
import { calibratedAccuracy, FIRMWARE_ADVICE } from '../pins/capabilities'
import type { Adapter } from './adapter'

export function cannotCalibrateError(): BenchError {
  return new BenchError('unsupported', `Only the Pinbench firmware can be calibrated. ${FIRMWARE_ADVICE}`)
}

export async function calibrateAdapter(adapter: Adapter, reading: MeterReading): Promise<CalibrationReport> {
  if (!adapter.calibrate) throw cannotCalibrateError()
  return adapter.calibrate(reading)
}

/** No meter can have read a simulated supply, so this only says what the reading would give. */
export function rehearseCalibration({ volts, meterPercent }: MeterReading): CalibrationReport {
  const uncertaintyPercent = calibratedAccuracy(volts, meterPercent).referencePercent
  return { kept: false, supplyVolts: volts, referenceVolts: null, previousSupplyVolts: null, uncertaintyPercent }
}
