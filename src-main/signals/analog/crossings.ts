import type { Level } from '@shared/signals/trace'
import { levelsOf, type Levels } from './levels'
import { timeAt, type AnalogChannel, type Samples } from './samples'

/** An edge that covers this much of the swing with one sample on its way is faster than the samples. */
const ABRUPT_SHARE = 0.85

/** A channel is HIGH from when it reaches `upper` until it falls to `lower`. */
export interface Thresholds {
  lower: number
  upper: number
  /** Where an edge is timed, if not at the threshold that makes it. */
  timedAt?: number
}

/** A channel's edges, which alternate. Positions count samples, with a fraction between two. */
export interface Crossings {
  initial: Level
  /** The first sample in each new state. */
  samples: number[]
  positions: number[]
}

/** Where the line from the sample before `index` to that one passes a voltage. */
export function crossingAt(samples: Samples, index: number, volts: number): number {
  const [before, after] = [samples.at(index - 1), samples.at(index)]
  return index - 1 + Math.max(0, Math.min(1, (volts - before) / (after - before) || 0))
}

/**
 * An edge that is faster than the samples may lie anywhere between two, whatever a straight line says. Timing it at half
 * the swing keeps it within half a period of the truth, so that an interval is still right to one.
 */
function positionOf(samples: Samples, index: number, volts: number, { low, high }: Levels): number {
  const at = (offset: number): number => samples.at(Math.max(0, Math.min(samples.length - 1, index + offset)))
  const [middle, abrupt] = [(low + high) / 2, ABRUPT_SHARE * (high - low)]
  const isAbrupt =
    abrupt > 0 &&
    (Math.abs(at(0) - at(-2)) > abrupt || Math.abs(at(1) - at(-1)) > abrupt || Math.abs(at(0) - at(-1)) > abrupt)
  const sign = Math.sign(at(0) - at(-1))
  const offset = [0, -1, 1].find((each) => sign * at(each - 1) < sign * middle && sign * at(each) >= sign * middle)
  return isAbrupt && offset !== undefined
    ? crossingAt(samples, index + offset, middle)
    : crossingAt(samples, index, volts)
}

export function crossingsOf(samples: Samples, { lower, upper, timedAt }: Thresholds): Crossings {
  const levels = levelsOf(samples)
  const initial = samples.at(0) > (lower + upper) / 2 ? 1 : 0
  const crossings: Crossings = { initial, samples: [], positions: [] }
  let isHigh = initial === 1
  for (let index = 1; index < samples.length; index++) {
    index = samples.firstOutside(isHigh ? lower : -Infinity, isHigh ? Infinity : upper, index, samples.length)
    if (index === samples.length) break
    isHigh = !isHigh
    const mark = timedAt ?? (isHigh ? upper : lower)
    const earliest = (crossings.samples.at(-1) ?? 0) + 1
    let first = index
    while (first > earliest && (isHigh ? samples.at(first - 1) >= mark : samples.at(first - 1) <= mark)) first--
    crossings.samples.push(index)
    crossings.positions.push(Math.max(positionOf(samples, first, mark, levels), crossings.positions.at(-1) ?? 0))
  }
  return crossings
}

/** At 30 and 70 % of a channel's own swing. One with no swing gets no edges, and is HIGH from the middle of TTL's range. */
export function ownThresholds({ low, high, min, max }: Levels): Thresholds {
  if (high > low) return { lower: low + 0.3 * (high - low), upper: low + 0.7 * (high - low) }
  return low > 1.4 ? { lower: min - 2, upper: min - 1 } : { lower: max + 1, upper: max + 2 }
}

/** For unevenly spaced samples: the longest step in which the channel changes state, if it ever does. */
export function longestCrossingNs({ samples, clock }: AnalogChannel): number | undefined {
  const { samples: edges } = crossingsOf(samples, ownThresholds(levelsOf(samples)))
  if (edges.length === 0) return undefined
  return edges.reduce((most, index) => Math.max(most, timeAt(clock, index) - timeAt(clock, index - 1)), 0)
}
