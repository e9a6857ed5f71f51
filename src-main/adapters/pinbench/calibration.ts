// What is kept in the adapter's EEPROM, and the arithmetic from the converter's steps to volts.
import type { MeterReading } from '@shared/adapters/calibration'
import { checkBytes } from './framing'
import { littleEndian, STORED_BYTES } from './protocol'

const VERSION = 1
const HEAD = [VERSION, 0]
const CHECKED_BYTES = STORED_BYTES - 2
const STEPS = 1024
const PARTS_OF_A_STEP = 64
const DAY_MS = 86_400_000
/** A converter cannot read under 0, so less than this much at ground means an offset of anything from -2 steps to 0. */
const VISIBLE_ZERO_STEPS = 0.1
/** The guess that leaves the least error, given that offset and gain error together are within 2 steps. */
const HIDDEN_ZERO_STEPS = -0.6

/** The meter's reading, and the converter's at the same moment. */
export interface Calibration extends MeterReading {
  /** The internal reference, against the supply. */
  bandgapSteps: number
  /** Ground, against the supply and against the internal reference. */
  zeroSteps: number
  fineZeroSteps: number
  /** In UTC, as `2025-12-31`. */
  date: string
}

export function formatCalibration(calibration: Calibration): number[] {
  const { volts, meterPercent, bandgapSteps, zeroSteps, fineZeroSteps, date } = calibration
  const steps = [bandgapSteps, zeroSteps, fineZeroSteps].map((each) => each * PARTS_OF_A_STEP)
  const words = [10_000 * volts, 1000 * meterPercent, ...steps, Date.parse(date) / DAY_MS]
  const bytes = [...HEAD, ...words.flatMap((word) => littleEndian(Math.round(word), 2))]
  return [...bytes, ...checkBytes(bytes)]
}

/** `none` for a blank EEPROM or another sketch's data. It is `damaged` if only its head or only its check bytes are ours. */
export function parseCalibration(stored: readonly number[]): Calibration | 'none' | 'damaged' | 'newer' {
  const bytes = stored.slice(0, CHECKED_BYTES)
  const checks = (each: number[]): boolean => checkBytes(each).join() === stored.slice(CHECKED_BYTES).join()
  if (!checks(bytes)) {
    const isOurs = HEAD.every((byte, index) => bytes[index] === byte) || checks([...HEAD, ...bytes.slice(HEAD.length)])
    return isOurs ? 'damaged' : 'none'
  }
  if (bytes[0] !== VERSION) return bytes[0] > VERSION ? 'newer' : 'none'
  const word = (index: number): number => Buffer.from(bytes).readUInt16LE(2 * index)
  return {
    volts: word(1) / 10_000,
    meterPercent: word(2) / 1000,
    bandgapSteps: word(3) / PARTS_OF_A_STEP,
    zeroSteps: word(4) / PARTS_OF_A_STEP,
    fineZeroSteps: word(5) / PARTS_OF_A_STEP,
    date: new Date(word(6) * DAY_MS).toISOString().slice(0, 10),
  }
}

function lessOffset(steps: number, zeroSteps: number): number {
  if (steps === 0) return 0
  return Math.max(0, steps - (zeroSteps < VISIBLE_ZERO_STEPS ? HIDDEN_ZERO_STEPS : zeroSteps))
}

export function referenceVolts({ volts, bandgapSteps, zeroSteps }: Calibration): number {
  return (volts * lessOffset(bandgapSteps, zeroSteps)) / STEPS
}

/** The supply at a moment when the internal reference reads so. */
export function supplyVolts(calibration: Calibration, bandgapSteps: number): number {
  return (STEPS * referenceVolts(calibration)) / lessOffset(bandgapSteps, calibration.zeroSteps)
}

export function coarseVolts(calibration: Calibration, steps: number, bandgapSteps: number): number {
  return (supplyVolts(calibration, bandgapSteps) * lessOffset(steps, calibration.zeroSteps)) / STEPS
}

export function fineVolts(calibration: Calibration, steps: number): number {
  return (referenceVolts(calibration) * lessOffset(steps, calibration.fineZeroSteps)) / STEPS
}
