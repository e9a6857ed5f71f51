// The formulas are those of the NIST/SEMATECH e-Handbook of Statistical Methods, by its sections.
import type { Measurement } from '../board-test/run'
import type { Limit } from '../plans/schema'
import { significant } from '../values/format'

export const FEWEST_READINGS = 30

/** The mean range of two normal readings, in standard deviations (§6.3.2.2). */
const D2 = 1.128
/** How much of the moving average is its newest reading (§6.3.2.4). */
const WEIGHT = 0.3
/** Wider than the handbook's 3, since dozens of trends are watched at once. */
const DRIFT_SIGMAS = 3.5
/** Past these digits, readings differ only by floating-point arithmetic. */
const DIGITS = 9
const MOST_BINS = 15

export const CAPABILITY_RULE =
  `Cp and Cpk set the newest limits against the sample standard deviation, and need ${FEWEST_READINGS} readings. ` +
  'Control limits lie 3 σ from the mean, with σ from the moving range of the readings that did not fail. ' +
  'A drift is flagged when the weighted average of the newest readings has left the mean.'

export interface ControlLimits {
  centre: number
  lower: number
  upper: number
}

export interface Capability {
  readings: number
  mean: number | null
  sigma: number | null
  /** Null with one limit only. */
  cp: number | null
  cpk: number | null
  /** Why there is no Cpk. */
  whyNone: string | null
  control: ControlLimits | null
  drift: 'up' | 'down' | null
}

export interface Bin {
  from: number
  to: number
  count: number
}

type Reading = Pick<Measurement, 'value' | 'limit' | 'outcome'>

function valuesOf(readings: Reading[]): number[] {
  return readings.flatMap(({ value }) => (Number.isFinite(value) ? significant(value, DIGITS) : []))
}

function meanOf(values: number[]): number {
  return values[0] + values.reduce((sum, value) => sum + (value - values[0]), 0) / values.length
}

function deviationOf(values: number[]): number {
  const mean = meanOf(values)
  return Math.sqrt(values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (values.length - 1))
}

function gapsOf(values: number[]): number[] {
  return values.slice(1).map((value, index) => Math.abs(value - values[index]))
}

/** The smallest step between readings; Infinity if all are the same. */
function stepOf(values: number[]): number {
  return Math.min(...gapsOf([...new Set(values)].sort((a, b) => a - b)))
}

/** Rounding to that step gives this much spread by itself, so no smaller one can be measured. */
function roundingSigma(values: number[]): number {
  return stepOf(values) / Math.sqrt(12)
}

/** The individuals chart (§6.3.2.2). */
export function controlLimits(values: number[]): ControlLimits {
  const centre = meanOf(values)
  const sigma = Math.max(meanOf(gapsOf(values)) / D2, roundingSigma(values))
  return { centre, lower: centre - 3 * sigma, upper: centre + 3 * sigma }
}

/** The exponentially weighted moving average after the last value (§6.3.2.4). */
export function movingAverage(values: number[], start: number): number {
  return values.reduce((average, value) => WEIGHT * value + (1 - WEIGHT) * average, start)
}

function driftOf(values: number[], { centre, upper }: ControlLimits): Capability['drift'] {
  const reach = DRIFT_SIGMAS * ((upper - centre) / 3) * Math.sqrt(WEIGHT / (2 - WEIGHT))
  const offset = movingAverage(values, centre) - centre
  return Math.abs(offset) <= reach ? null : offset > 0 ? 'up' : 'down'
}

function whyNoIndex(values: number[], { min, max }: Limit): string | null {
  if (min !== undefined && min === max) return 'the limits leave no range'
  if (values.length < FEWEST_READINGS) return `it takes ${FEWEST_READINGS} readings`
  if (deviationOf(values) === 0) return 'the readings have no spread'
  return deviationOf(values) < roundingSigma(values) ? 'the spread is finer than the readings' : null
}

/** §6.1.6. The readings are in the order that they were taken. */
export function capabilityOf(readings: Reading[]): Capability {
  const values = valuesOf(readings)
  const limit = readings.at(-1)?.limit ?? {}
  const { min = -Infinity, max = Infinity } = limit
  const [mean, sigma] = [meanOf(values), deviationOf(values)]
  const whyNone = whyNoIndex(values, limit)
  // One open joint would widen the control limits until they hid any drift.
  const sound = valuesOf(readings.filter(({ outcome }) => outcome !== 'fail'))
  const control = sound.length >= FEWEST_READINGS && stepOf(sound) < Infinity ? controlLimits(sound) : null
  return {
    readings: values.length,
    mean: values.length > 0 ? mean : null,
    sigma: values.length > 1 ? sigma : null,
    cp: whyNone || max - min === Infinity ? null : (max - min) / (6 * sigma),
    cpk: whyNone ? null : Math.min(max - mean, mean - min) / (3 * sigma),
    whyNone,
    control,
    drift: control && driftOf(sound, control),
  }
}

/** A bin is a whole number of the readings' steps wide, so that coarse readings leave no false gaps. */
export function histogramOf(readings: Reading[]): Bin[] {
  const values = valuesOf(readings)
  if (values.length === 0) return []
  const [low, high, step] = [Math.min(...values), Math.max(...values), stepOf(values)]
  if (low === high) return [{ from: low, to: high, count: values.length }]
  const wanted = Math.min(MOST_BINS, Math.ceil(Math.sqrt(values.length)))
  const width = step * Math.ceil((high - low + step) / wanted / step)
  const start = low - step / 2
  const places = values.map((value) => Math.floor((value - start) / width))
  return Array.from({ length: Math.max(...places) + 1 }, (_, bin) => ({
    from: start + bin * width,
    to: start + (bin + 1) * width,
    count: places.filter((place) => place === bin).length,
  }))
}

/** Rounded down, so that an index never reads as the 1.33 that it missed. */
export function formatIndex(index: number | null): string {
  return index === null ? 'none' : (Math.floor(significant(100 * index, DIGITS)) / 100).toFixed(2)
}

/** With the digits that its spread needs. */
export function formatMean({ mean, sigma }: Capability, unit: string): string {
  if (mean === null) return 'none'
  const digits = sigma && mean ? 2 + Math.ceil(Math.log10(Math.abs(mean) / sigma)) : 4
  return `${significant(mean, Math.min(DIGITS, Math.max(2, digits)))} ${unit}`.trim()
}

export function formatSigma({ sigma }: Capability, unit: string): string {
  return sigma === null ? 'none' : `${significant(sigma, 2)} ${unit}`.trim()
}

/** `mean 5.02 V · σ 0.011 V · Cp 1.52 · Cpk 1.40` */
export function describeCapability(capability: Capability, unit: string): string {
  const { mean, sigma, cp, cpk, whyNone } = capability
  return [
    mean !== null && `mean ${formatMean(capability, unit)}`,
    sigma && `σ ${formatSigma(capability, unit)}`,
    cp !== null && `Cp ${formatIndex(cp)}`,
    whyNone ? `no Cpk: ${whyNone}` : `Cpk ${formatIndex(cpk)}`,
  ]
    .filter(Boolean)
    .join(' · ')
}
