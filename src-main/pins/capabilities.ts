import { DEFAULT_METER_PERCENT } from '@shared/adapters/calibration'
import { BenchError } from '@shared/errors'
import type { Rail } from '@shared/supply/rail'
import { formatDuration, significant } from '@shared/values/format'
import type { Op, Program } from './program'

/** One analog input's errors. The reference's scales with the reading; the others do not. */
export interface AnalogAccuracy {
  stepVolts: number
  offsetVolts: number
  linearityVolts: number
  referencePercent: number
  /** A finer range, which a `measure` that asks for it gets for a signal under `belowVolts`. The other errors stay. */
  fine?: { belowVolts: number; stepVolts: number; linearityVolts: number }
}

/** The errors of a supply's ammeter. */
export interface Meter {
  stepMa: number
  offsetMa: number
  gainPercent: number
}

/** A bench supply, on one board's rail. */
export interface SupplyCapabilities {
  description: string
  meter: Meter
  rail: Rail
  /** What the limit leaves for outputs. */
  spareMa: number
}

/** What an adapter can do, and the supply beside it. */
export interface Capabilities {
  /** How far a `hold` may miss its time; null if the adapter cannot bound that at all. */
  holdErrorNs: number | null
  /** How far a watched edge's time may be off; null if it cannot `watch`. */
  watchErrorNs: number | null
  /** Whether `sample` of an output reads the pin itself, and so shows a short. */
  readsBack: boolean
  analog: AnalogAccuracy
  supply?: SupplyCapabilities
}

/** An adapter that times its own edges and reads its pins back, as the Pinbench firmware does. */
export function bestCapabilities(logicVolts: number): Capabilities {
  return { holdErrorNs: 0, watchErrorNs: 0, readsBack: true, analog: tenBitAccuracy(logicVolts) }
}

/** An adapter whose every edge the host must send, as Firmata and Numato boards are. */
export function hostTimedCapabilities(logicVolts: number): Capabilities {
  return { holdErrorNs: null, watchErrorNs: null, readsBack: false, analog: tenBitAccuracy(logicVolts) }
}

export const FIRMWARE_ADVICE = 'Flash the Pinbench firmware onto an Uno or Nano, from Setup or with "pinbench flash".'

/** Why an adapter cannot play a program, or null if it can. */
export function whyUnplayable(program: Program, capabilities: Capabilities): string | null {
  for (const op of program) {
    const reason = whyUnplayableOp(op, capabilities)
    if (reason) return reason
  }
  return null
}

function whyUnplayableOp(op: Op, { holdErrorNs, watchErrorNs }: Capabilities): string | null {
  if (op.op === 'hold' && (holdErrorNs === null || op.ns - holdErrorNs < op.minNs || op.ns + holdErrorNs > op.maxNs))
    return `This adapter cannot time a pulse of ${formatDuration(op.minNs)} to ${formatDuration(op.maxNs)}. ${FIRMWARE_ADVICE}`
  if (op.op === 'watch' && watchErrorNs === null)
    return `This adapter cannot time the edges of ${op.signal}. ${FIRMWARE_ADVICE}`
  return null
}

export function requirePlayable(program: Program, capabilities: Capabilities): void {
  const reason = whyUnplayable(program, capabilities)
  if (reason) throw new BenchError('unsupported', reason)
}

/** The worst case for one reading. */
export function readingUncertaintyVolts(volts: number, adapter: AnalogAccuracy): number {
  return (
    adapter.stepVolts / 2 +
    adapter.offsetVolts +
    adapter.linearityVolts +
    (Math.abs(volts) * adapter.referencePercent) / 100
  )
}

/** A 10-bit converter whose reference is its own supply, which USB holds to 5 %. */
export function tenBitAccuracy(fullScaleVolts: number): AnalogAccuracy {
  const stepVolts = fullScaleVolts / 1024
  return { stepVolts, offsetVolts: 2 * stepVolts, linearityVolts: stepVolts / 2, referencePercent: 5 }
}

/** What the converter adds to the meter's error; benchmarks/README.md has the measurement. */
const CALIBRATED_CONVERTER_PERCENT = 0.65
/** The ATmega328P's internal reference, from chip to chip. */
export const INTERNAL_REFERENCE_VOLTS = { min: 1, max: 1.2 }

/** The same converter, once its internal reference has been measured against a meter that is good to `meterPercent`. */
export function calibratedAccuracy(fullScaleVolts: number, meterPercent = DEFAULT_METER_PERCENT): AnalogAccuracy {
  const { stepVolts, linearityVolts } = tenBitAccuracy(INTERNAL_REFERENCE_VOLTS.max)
  return {
    ...tenBitAccuracy(fullScaleVolts),
    referencePercent: significant(CALIBRATED_CONVERTER_PERCENT + meterPercent),
    // The firmware changes range a little under the reference.
    fine: { belowVolts: 0.95 * INTERNAL_REFERENCE_VOLTS.min, stepVolts, linearityVolts },
  }
}

/** An Uno's ceramic resonator. */
export const CLOCK_TOLERANCE = 0.005

/** The worst case for the time between two watched edges. */
export function intervalUncertaintyNs(intervalNs: number, { watchErrorNs }: Capabilities): number {
  return 2 * (watchErrorNs ?? 0) + CLOCK_TOLERANCE * intervalNs
}
