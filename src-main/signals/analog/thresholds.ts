import { formatVolts } from '@shared/values/format'
import { crossingsOf, ownThresholds, type Thresholds } from './crossings'
import { levelsOf, type Levels } from './levels'
import type { InputLimits } from './limits'
import type { AnalogChannel } from './samples'

/** Pulses are this long on average, or take up this much of the time. */
const PULSE = { leastSamples: 8, leastShare: 0.2 }
/** A swing under the first is a supply's ripple. One under the second may be, if it stays within one state. */
const SWING_VOLTS = { ripple: 0.5, signal: 1 }
/** The top of a real swing is this many times as far from the bottom as noise reaches. */
const CLEAR_SWING = 3

/** How one of a chip's inputs is turned into edges. */
export interface InputReading {
  thresholds: Thresholds
  /** `chip`: its V(IL) and V(IH). `swing`: the channel's own, as it does not get clear of those. */
  basis: 'chip' | 'swing' | 'given'
  /** The voltages look like a good signal times this factor, so they prove nothing. */
  suspectFactor?: number
  /** It has small pulses that never leave one state. */
  isStifled?: boolean
  notes: string[]
}

/** Whether its two levels are those of pulses, and not of an idle line and the spikes that its neighbours put on it. */
function hasPulses({ samples }: AnalogChannel, levels: Levels): boolean {
  if (levels.high - levels.low <= CLEAR_SWING * levels.noiseVolts) return false
  const edges = crossingsOf(samples, ownThresholds(levels)).samples
  const widths = [0, 0]
  for (let edge = 1; edge < edges.length; edge++) widths[edge & 1] += edges[edge] - edges[edge - 1]
  if (edges.length < 3) return edges.length === 1 || widths[1] >= PULSE.leastSamples
  const shorter = Math.min(...widths)
  return (
    shorter >= (PULSE.leastSamples * (edges.length - 1)) / 2 || shorter >= PULSE.leastShare * (widths[0] + widths[1])
  )
}

function suspectFactorOf(analog: AnalogChannel, { minHigh, max }: InputLimits): number | undefined {
  const levels = levelsOf(analog.samples)
  const { low, high } = levels
  if (high > 2 * max && high / 10 >= minHigh && high / 10 <= max) return 10
  const isTenth = high < minHigh && high * 10 >= minHigh && high * 10 <= max && Math.abs(low) < 0.2 * high
  return isTenth && hasPulses(analog, levels) ? 0.1 : undefined
}

/** A level that misses the chip's is a violation by itself. The edges then still show what was sent. */
function thresholdsFor(analog: AnalogChannel, { maxLow, minHigh }: InputLimits): Omit<InputReading, 'notes'> {
  const levels = levelsOf(analog.samples)
  const { low, high, stepVolts } = levels
  const byChip = { thresholds: { lower: maxLow, upper: minHigh }, basis: 'chip' as const }
  const isClear = high - stepVolts >= minHigh && low + stepVolts <= maxLow
  if (isClear || high - low < SWING_VOLTS.ripple || !hasPulses(analog, levels)) return byChip
  const isOneState = high <= maxLow || low >= minHigh
  if (isOneState && high - low < SWING_VOLTS.signal) return { ...byChip, isStifled: true }
  return { thresholds: ownThresholds(levels), basis: 'swing' }
}

export function readingOf(
  signal: string,
  analog: AnalogChannel,
  limits: InputLimits,
  givenVolts?: number,
): InputReading {
  const levels = levelsOf(analog.samples)
  const { low, high, min, max, clipped, noiseVolts } = levels
  const suspectFactor = suspectFactorOf(analog, limits)
  const setTo = analog.probeFactor ? ` The scope was set to ×${analog.probeFactor}.` : ''
  const notes = [
    clipped.high && `${signal} is clipped at ${formatVolts(max)}: it may go higher than the scope's range shows.`,
    clipped.low && `${signal} is clipped at ${formatVolts(min)}: it may go lower than the scope's range shows.`,
    suspectFactor &&
      `${signal} is HIGH at ${formatVolts(high)}, ${suspectFactor > 1 ? 'ten times' : 'a tenth of'} a good level. Check the probe factor; its voltages are not judged.${setTo}`,
    !suspectFactor &&
      low < -0.2 * (high - low) &&
      low < limits.min - noiseVolts &&
      `${signal} rests below ground. Check the probe's ground, and that the input is DC coupled.`,
  ].filter((note) => typeof note === 'string')

  if (givenVolts !== undefined) {
    const room = Math.min(high - givenVolts, givenVolts - low)
    const hysteresis = Math.max(
      1e-6,
      room > 0 ? Math.min(room / 2, Math.max(noiseVolts, 0.1 * (high - low))) : noiseVolts,
    )
    const thresholds = { lower: givenVolts - hysteresis, upper: givenVolts + hysteresis, timedAt: givenVolts }
    return { thresholds, basis: 'given', suspectFactor, notes }
  }
  if (suspectFactor) return { thresholds: ownThresholds(levels), basis: 'swing', suspectFactor, notes }
  const reading = thresholdsFor(analog, limits)
  if (reading.basis === 'swing')
    notes.push(
      `${signal} goes from ${formatVolts(low)} to ${formatVolts(high)}, which does not clear the chip's levels. Its edges are taken from its own swing, and the chip may not see them.`,
    )
  return { ...reading, notes }
}
