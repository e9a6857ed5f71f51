import { significant } from '@shared/values/format'
import { sampleAt, timeAt, type AnalogChannel, type Samples } from '../analog/samples'

/** Each level of a pyramid holds the extremes of this many entries of the one below. */
const FAN = 32

interface Extremes {
  least: Float32Array
  most: Float32Array
}

const pyramids = new WeakMap<Samples, Extremes[]>()

function above(count: number, least: (index: number) => number, most: (index: number) => number): Extremes {
  const size = Math.floor(count / FAN)
  const level = { least: new Float32Array(size).fill(Infinity), most: new Float32Array(size).fill(-Infinity) }
  for (let index = 0; index < size * FAN; index++) {
    const group = (index / FAN) | 0
    if (least(index) < level.least[group]) level.least[group] = least(index)
    if (most(index) > level.most[group]) level.most[group] = most(index)
  }
  return level
}

function pyramidOf(samples: Samples): Extremes[] {
  if (pyramids.has(samples)) return pyramids.get(samples) as Extremes[]
  const at = (index: number): number => samples.at(index)
  const levels = [above(samples.length, at, at)]
  for (let [top] = levels; top.least.length >= FAN; levels.push(top)) {
    const { least, most } = top
    top = above(
      least.length,
      (index) => least[index],
      (index) => most[index],
    )
  }
  pyramids.set(samples, levels)
  return levels
}

/** The extremes of the samples from `from` up to `to`, in the largest steps that fit. */
function extremesOf(samples: Samples, from: number, to: number): [number, number] {
  const levels = pyramidOf(samples)
  let [least, most] = [Infinity, -Infinity]
  for (let at = from; at < to;) {
    let [level, size] = [-1, 1]
    while (level + 1 < levels.length && at % (size * FAN) === 0 && at + size * FAN <= to)
      [level, size] = [level + 1, size * FAN]
    least = Math.min(least, level < 0 ? samples.at(at) : levels[level].least[at / size])
    most = Math.max(most, level < 0 ? samples.at(at) : levels[level].most[at / size])
    at += size
  }
  return [least, most]
}

/** A time and the least and most volts for each pixel, or each sample where those are wider. No spike is lost. */
export function envelopeOf(analog: AnalogChannel, fromNs: number, toNs: number, pixelNs: number): number[] {
  const { samples, clock } = analog
  const envelope: number[] = []
  const last = Math.min(samples.length - 1, sampleAt(analog, toNs) + 1)
  for (let from = sampleAt(analog, fromNs); from <= last;) {
    const timeNs = timeAt(clock, from)
    const to = Math.max(from + 1, sampleAt(analog, timeNs + pixelNs))
    envelope.push(timeNs, ...extremesOf(samples, from, to).map((volts) => significant(volts)))
    from = to
  }
  return envelope
}
