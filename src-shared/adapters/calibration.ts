import { significant } from '../values/format'
import type { Range } from '../values/range'

/** What the ATmega328P is rated for. */
export const ADAPTER_SUPPLY: Range = { name: "The adapter's supply", min: 2.7, max: 5.5, unit: 'V' }
export const METER_ERROR: Range = { name: "The meter's error", min: 0.01, max: 2.5, unit: '%' }
/** The error of the meter that an adapter is calibrated against, unless the user gives another. */
export const DEFAULT_METER_PERCENT = 0.2

/** The adapter's supply, as a meter reads it now. */
export interface MeterReading {
  volts: number
  meterPercent: number
}

export interface CalibrationState {
  /** `outdated`: the firmware must be flashed again first. `unusable`: it cannot be calibrated. */
  status: 'calibrated' | 'uncalibrated' | 'outdated' | 'unusable'
  /** The same for the technician. */
  detail: string
}

export interface CalibrationReport {
  /** False in simulation. */
  kept: boolean
  supplyVolts: number
  /** The adapter's internal reference; null in simulation. */
  referenceVolts: number | null
  /** What the calibration that was replaced made of the same supply. */
  previousSupplyVolts: number | null
  /** Of the scale of every reading from now on, with the meter's error. */
  uncertaintyPercent: number
}

export function describeCalibration(report: CalibrationReport): string {
  const { supplyVolts, referenceVolts, previousSupplyVolts, uncertaintyPercent } = report
  const goodTo = `±${significant(uncertaintyPercent, 2)} %`
  if (referenceVolts === null)
    return `Nothing was kept: the simulated adapter has no supply to measure. Such a reading would make a real one good to ${goodTo}.`
  return [
    `Calibrated at ${supplyVolts} V: the adapter's reference is ${referenceVolts.toFixed(3)} V, and its scale is now good to ${goodTo}.`,
    ...(previousSupplyVolts === null
      ? []
      : [`The calibration before read this supply as ${previousSupplyVolts.toFixed(3)} V.`]),
  ].join(' ')
}
