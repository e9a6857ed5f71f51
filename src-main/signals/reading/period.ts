import { BenchError } from '@shared/errors'
import type { SamplePeriod } from '@shared/signals/api'
import { formatDuration, significant } from '@shared/values/format'
import { exactNs, type Capture, type TimeDigits } from '../capture'
import { firstAfter } from '../search'

const RATE_PREFIXES: Record<string, number> = { '': 1, k: 1e3, m: 1e6, g: 1e9 }
export const NS_PER_UNIT: Record<string, number> = { s: 1e9, ms: 1e6, us: 1e3, ns: 1, ps: 1e-3, fs: 1e-6 }

/** The rates that logic analysers offer, from 10 kHz to 8 GHz, as periods from the longest down. */
const USUAL_PERIODS_NS = [1e4, 1e5, 1e6, 1e7, 1e8, 1e9].flatMap((decade) =>
  [1, 1.2, 1.25, 1.5, 1.5625, 1.6, 2, 2.4, 2.5, 3, 3.125, 3.2, 4, 4.8, 5, 6, 6.25, 8].map(
    (step) => 1e9 / Math.round(step * decade),
  ),
)
const PRIMES = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47]
/** A grid is believed once chance would explain it less often than this. */
const CHANCE = 0.01
/** A declared rate may have as few as four digits. */
const RATE_ROUNDING = 5e-4
/** A handful of round microseconds is what a person or a simulator writes; an analyser writes more digits. */
const ROUND_TIMES = { unitNs: 1000, leastEdges: 24 }

/** The period of a rate such as `24 MHz`, `12,5 MS/s` or `1000000`; undefined if it is none. */
export function periodOfRate(written: string): number | undefined {
  const parts = /^(\d+(?:[.,]\d+)?(?:e[+-]?\d+)?)\s*([kmg]?)(?:hz|sa?\/s|sps)?$/i.exec(written.trim())
  if (!parts || /^[1-9]\d*,\d{3}$/.test(parts[1])) return undefined
  const hertz = Number(parts[1].replace(',', '.')) * RATE_PREFIXES[parts[2].toLowerCase()]
  return hertz >= 1 && hertz <= 1e12 ? 1e9 / hertz : undefined
}

/** What a user types: a rate, or a period with its unit. A bare `24` is more likely a slip than 24 Hz. */
export function parseSampleRate(written: string): number {
  const parts = /^(\d*[.,]?\d+)\s*([mnpu]?s)$/.exec(written.trim().toLowerCase().replace(/[µμ]/, 'u'))
  const periodNs = parts ? Number(parts[1].replace(',', '.')) * NS_PER_UNIT[parts[2]] : periodOfRate(written)
  if (periodNs && periodNs >= 1e-3 && periodNs <= 1e6) return periodNs
  throw new BenchError(
    'input',
    `The sample rate must be from 1 kHz to 1000 GHz, such as "24 MHz", or a period such as "1 us", not "${written}".`,
  )
}

export function formatRate(periodNs: number): string {
  const hertz = significant(1e9 / periodNs, 9)
  const [scale, unit] =
    hertz >= 1e9 ? [1e9, 'GHz'] : hertz >= 1e6 ? [1e6, 'MHz'] : hertz >= 1e3 ? [1e3, 'kHz'] : [1, 'Hz']
  return `${significant(hertz / scale, 9)} ${unit}`
}

const BASES = {
  declared: 'as the file declares',
  rows: 'from the spacing of the rows',
  grid: 'inferred, since every edge falls on that grid',
  digits: "inferred from the last digit of the file's times; give the rate if the analyser was slower",
  given: 'as given',
}

export function periodOf({ trace, sampling, digits }: Capture, sampleRate?: string): SamplePeriod {
  const givenNs = sampleRate === undefined ? undefined : parseSampleRate(sampleRate)
  if (trace.timeBase === 'nominal')
    return { ns: null, basis: 'none', description: 'No real times: the adapter reports only the order of edges' }
  const found = givenNs ? { periodNs: givenNs, basis: 'given' as const } : sampling
  if (!found) return { ns: 0, basis: 'exact', description: 'Exact times from the simulated board' }
  const { periodNs: ns, basis } = found
  const description = `Sample period ${formatDuration(ns)} (${formatRate(ns)}), ${BASES[basis]}`
  const roundingNs = digits && roundingAt(digits, { ns, basis }, furthestOf(trace.timesNs))
  if (!roundingNs) return { ns, basis, description }
  const rounding = `The file's times have too few digits for that, which adds up to ${formatDuration(roundingNs)}`
  return { ns, basis, roundingNs, description: `${description}. ${rounding}` }
}

/** The distance from zero of the furthest of some times, which are in order. */
export function furthestOf(timesNs: ArrayLike<number>): number {
  return Math.max(-timesNs[0], timesNs[timesNs.length - 1]) || 0
}

/** The worth of the last digit in a time of this size. */
export function digitAt({ lastNs, significant }: TimeDigits, timeNs: number): number {
  const worthNs = 10 ** (Math.floor(Math.log10(Math.abs(timeNs))) + 1 - significant)
  return worthNs > 1.5 * lastNs ? worthNs : lastNs
}

/** What rounding adds to the error of an interval that reaches `timeNs`. */
export function roundingAt(digits: TimeDigits, period: Omit<SamplePeriod, 'description'>, timeNs: number): number {
  const digitNs = digitAt(digits, timeNs)
  if (isMultiple(period.ns ?? 0, digitNs)) return 0
  // Where the analyser's period is not known, one as long as the digit may be hidden behind it.
  return period.basis === 'digits' ? 2 * digitNs : digitNs
}

export function isMultiple(periodNs: number, unitNs: number): boolean {
  const units = periodNs / unitNs
  return Math.abs(units - Math.round(units)) < 1e-6 * units
}

/**
 * How many of the file's units apart rounding can put two edges' distances from the grid. Times on a half, as every
 * other one at 16 MHz is, go either way. Among coarse times, one unit is too much to pass over without need.
 */
function roundingUnits(periodNs: number, unitNs: number): number {
  return isMultiple(periodNs, unitNs) && (unitNs > 1 || periodNs < 8 * unitNs) ? 0 : 1
}

function fitsGrid(timesNs: Float64Array, periodNs: number, unitNs: number): boolean {
  const toleranceNs = (roundingUnits(periodNs, unitNs) + 0.01) * unitNs + 0.002
  let [early, late] = [0, 0]
  for (let edge = 1; edge < timesNs.length; edge++) {
    const sinceNs = timesNs[edge] - timesNs[0]
    const offNs = sinceNs - Math.round(sinceNs / periodNs) * periodNs
    if (offNs < early) early = offNs
    if (offNs > late) late = offNs
    if (late - early > toleranceNs) return false
  }
  return true
}

/** Whether two edges are apart by what no whole number of periods makes, although the rate itself may be rounded. */
export function contradicts(timesNs: Float64Array, periodNs: number, unitNs: number): boolean {
  if (periodNs <= unitNs) return false
  const roundingNs = (roundingUnits(periodNs, unitNs) + 0.01) * unitNs + 0.002
  for (let edge = 1; edge < timesNs.length; edge++) {
    const gapNs = timesNs[edge] - timesNs[edge - 1]
    const offNs = Math.abs(gapNs - Math.round(gapNs / periodNs) * periodNs)
    if (offNs > roundingNs + RATE_ROUNDING * gapNs) return true
  }
  return false
}

export function contradictionNote(declaredNs: number): string {
  return `The file declares ${formatRate(declaredNs)}, which its own times contradict. The times are believed.`
}

/**
 * A program that writes a pin every 6 µs puts every edge on a 2 µs grid too, at any sample rate. So the intervals that
 * share one coarser rhythm count as a single coincidence, and only each one outside it is further evidence.
 */
function isBeyondChance(timesNs: Float64Array, periodNs: number, unitNs: number): boolean {
  const chance = ((1 + roundingUnits(periodNs, unitNs)) * unitNs) / periodNs
  if (chance >= 1 || timesNs.length < (unitNs < ROUND_TIMES.unitNs ? 2 : ROUND_TIMES.leastEdges)) return false
  const needed = Math.ceil(Math.log(CHANCE) / Math.log(chance)) - 1
  return PRIMES.every((rhythm) => {
    let outside = 0
    for (let edge = 1; edge < timesNs.length && outside < needed; edge++)
      if (Math.round((timesNs[edge] - timesNs[edge - 1]) / periodNs) % rhythm !== 0) outside++
    return outside >= needed
  })
}

/** Undoes the rounding of the file's times. */
function snapToGrid(timesNs: Float64Array, periodNs: number): void {
  const firstNs = timesNs[0]
  for (let edge = 1; edge < timesNs.length; edge++)
    timesNs[edge] = exactNs(firstNs + Math.round((timesNs[edge] - firstNs) / periodNs) * periodNs)
}

function gridOf(timesNs: Float64Array, unitNs: number): number | undefined {
  const fits = (each: number): boolean =>
    each > unitNs && fitsGrid(timesNs, each, unitNs) && isBeyondChance(timesNs, each, unitNs)
  // A grid that needs no rounding to fit is the likelier.
  return USUAL_PERIODS_NS.find((each) => isMultiple(each, unitNs) && fits(each)) ?? USUAL_PERIODS_NS.find(fits)
}

/** Where the furthest times are too coarse to show the grid, those nearer to zero may show it. */
function inferredPeriodNs(timesNs: Float64Array, digits: TimeDigits): number | undefined {
  const unitNs = digitAt(digits, furthestOf(timesNs))
  const periodNs = gridOf(timesNs, unitNs)
  if (periodNs || unitNs === digits.lastNs) return periodNs
  const finerNs = 0.999 * unitNs * 10 ** (digits.significant - 1)
  const [first, end] = [-finerNs, finerNs].map((ns) => firstAfter((edge) => timesNs[edge], timesNs.length, ns))
  return inferredPeriodNs(timesNs.subarray(first, end), digits)
}

/** Finds the sample period of a list of edges, and puts them back on its grid if their digits allow. */
export function settleSampling(
  timesNs: Float64Array,
  digits: TimeDigits,
  declaredNs?: number,
): Required<Pick<Capture, 'sampling'>> & Pick<Capture, 'digits'> {
  const periodNs = declaredNs ?? inferredPeriodNs(timesNs, digits)
  if (periodNs === undefined) return { sampling: { periodNs: digits.lastNs, basis: 'digits' }, digits }
  const sampling = { periodNs, basis: declaredNs ? ('declared' as const) : ('grid' as const) }
  const unitNs = digitAt(digits, furthestOf(timesNs))
  const isRounded = roundingUnits(periodNs, unitNs) > 0 || unitNs > digits.lastNs
  if (!isRounded || periodNs <= 2 * unitNs || !fitsGrid(timesNs, periodNs, unitNs)) return { sampling, digits }
  snapToGrid(timesNs, periodNs)
  return { sampling }
}
