import type { Samples } from './samples'

const BINS = 2048
/** Noise is told from this many steps between samples, spread over the capture. */
const NOISE_STEPS = 20_000
/** Noise reaches about this many times as far as its usual step from one sample to the next. */
const NOISE_REACH = 2.5
/** A clipped level has nearly all its samples at one value, where the other level is noisy. */
const CLIPPED = { leastShare: 0.8, otherShare: 0.75, leastSamples: 50 }

/** What a channel's voltages say by themselves, whatever chip they are for. */
export interface Levels {
  min: number
  max: number
  /** Where it rests in each state. They are equal for a channel that only has noise. */
  low: number
  high: number
  /** The usual step between samples at rest; at least the converter's own. */
  stepVolts: number
  /** How far noise can take a sample. */
  noiseVolts: number
  clipped: { low: boolean; high: boolean }
}

/** Steps of a quarter of the range are edges, unless the range is so small that it is all noise. */
function usualStep(samples: Samples, range: number): number {
  const stride = Math.ceil(samples.length / NOISE_STEPS) | 1
  const steps: number[] = []
  for (let index = 1; index < samples.length; index += stride)
    steps.push(Math.abs(samples.at(index) - samples.at(index - 1)))
  const sorted = Float32Array.from(range < 1 ? steps : steps.filter((step) => step < range / 4)).sort()
  const least = sorted.find((step) => step > 0) ?? 0
  return Math.max(sorted[Math.floor(0.75 * sorted.length)] ?? 0, least < Math.max(range / 25, 0.1) ? least : 0)
}

interface Half {
  count: number
  medianBin: number
  /** The share of its samples that are in its fullest bin, and which that is. */
  peakShare: number
  peakBin: number
}

function halfOf(counts: Uint32Array, from: number, to: number): Half {
  const bins = counts.subarray(from, to)
  const count = bins.reduce((sum, each) => sum + each, 0)
  const peak = Math.max(...bins)
  let sum = 0
  const median = bins.findIndex((each) => (sum += each) >= count / 2)
  return { count, medianBin: from + median, peakShare: peak / count, peakBin: from + bins.indexOf(peak) }
}

/** The bin that parts the two states best (Otsu's method), so that a spike does not pass for one of them. */
function partingBin(counts: Uint32Array, total: number): number {
  const moment = counts.reduce((sum, count, bin) => sum + count * bin, 0)
  let [below, belowMoment, best, parting] = [0, 0, -1, 1]
  for (let bin = 1; bin < BINS; bin++) {
    below += counts[bin - 1]
    belowMoment += counts[bin - 1] * (bin - 1)
    // The square root keeps one short pulse in a long idle stretch from being lost in the noise.
    const apart = (moment - belowMoment) / (total - below) - belowMoment / below
    const score = Math.sqrt(below * (total - below)) * apart ** 2
    if (score > best) [best, parting] = [score, bin]
  }
  return parting
}

function binned({ blocks, length }: Samples, min: number, scale: number): { counts: Uint32Array; sums: Float64Array } {
  const counts = new Uint32Array(BINS)
  const sums = new Float64Array(BINS)
  blocks.forEach((block, number) => {
    for (let at = 0, end = Math.min(block.length, length - number * block.length); at < end; at++) {
      const bin = ((block[at] - min) * scale + 0.5) | 0
      counts[bin]++
      sums[bin] += block[at]
    }
  })
  return { counts, sums }
}

function measure(samples: Samples): Levels {
  const { least, most } = samples.statistics(0, samples.length)
  const [min, max] = least <= most ? [least, most] : [0, 0]
  const stepVolts = usualStep(samples, max - min)
  const base = { min, max, stepVolts, noiseVolts: NOISE_REACH * stepVolts, clipped: { ...samples.overRange } }
  if (min === max) return { ...base, low: min, high: min }

  const { counts, sums } = binned(samples, min, (BINS - 1) / (max - min))
  const voltsOf = ({ medianBin }: Half): number => sums[medianBin] / counts[medianBin]
  const parting = partingBin(counts, samples.length)
  const [lower, upper] = [halfOf(counts, 0, parting), halfOf(counts, parting, BINS)]
  const [low, high] = [voltsOf(lower), voltsOf(upper)]
  if (high - low <= 2 * base.noiseVolts) {
    const level = voltsOf(halfOf(counts, 0, BINS))
    return { ...base, low: level, high: level }
  }
  const isClipped = (half: Half, endBin: number, other: Half): boolean =>
    half.peakBin === endBin &&
    half.count >= CLIPPED.leastSamples &&
    half.peakShare >= CLIPPED.leastShare &&
    other.peakShare < CLIPPED.otherShare
  const clipped = {
    low: base.clipped.low || isClipped(lower, 0, upper),
    high: base.clipped.high || isClipped(upper, BINS - 1, lower),
  }
  return { ...base, low, high, clipped }
}

const measured = new WeakMap<Samples, Levels>()

export function levelsOf(samples: Samples): Levels {
  if (!measured.has(samples)) measured.set(samples, measure(samples))
  return measured.get(samples) as Levels
}
