import { firstAfter } from '../search'

const BLOCK_BITS = 16
const IN_BLOCK = (1 << BLOCK_BITS) - 1
/** A longer loop is compiled while it first runs, and V8 then puts each sum on the heap. */
const BATCH_SAMPLES = 512

interface Statistics {
  least: number
  most: number
  sum: number
}

function gather(found: Statistics, block: Float32Array, from: number, to: number): void {
  let { least, most, sum } = found
  for (let at = from; at < to; at++) {
    const volts = block[at]
    if (volts < least) least = volts
    if (volts > most) most = volts
    sum += volts
  }
  found.least = least
  found.most = most
  found.sum = sum
}

/** One channel's voltages, in blocks so that growing copies nothing. */
export class Samples {
  readonly blocks: Float32Array[] = []
  length = 0
  /** Whether the file marks samples as below or above the instrument's range. */
  readonly overRange = { low: false, high: false }
  private block = new Float32Array(0)
  private last = NaN

  /** NaN is no data, which takes the last voltage, or else the first one to come. An infinity is out of range. */
  push(volts: number): void {
    if (!(Math.abs(volts) < 1e30)) {
      if (!Number.isNaN(volts)) return this.pushOverRange(volts)
      volts = this.last
    } else if (Number.isNaN(this.last)) for (const block of this.blocks) block.fill(volts)
    if ((this.length & IN_BLOCK) === 0) this.blocks.push((this.block = new Float32Array(IN_BLOCK + 1)))
    this.block[this.length++ & IN_BLOCK] = this.last = volts
  }

  at(index: number): number {
    return this.blocks[index >>> BLOCK_BITS][index & IN_BLOCK]
  }

  /** Of the samples from `from` up to `to`. */
  statistics(from: number, to: number): Statistics {
    const found = { least: Infinity, most: -Infinity, sum: 0 }
    for (let index = from; index < to;) {
      const at = index & IN_BLOCK
      const count = Math.min(to - index, IN_BLOCK + 1 - at, BATCH_SAMPLES)
      gather(found, this.blocks[index >>> BLOCK_BITS], at, at + count)
      index += count
    }
    return found
  }

  /** The first sample from `from` on that is not strictly between two voltages, or `to`. */
  firstOutside(low: number, high: number, from: number, to: number): number {
    let index = from
    while (index < to) {
      const block = this.blocks[index >>> BLOCK_BITS]
      const end = Math.min(IN_BLOCK + 1, (index & IN_BLOCK) + to - index)
      for (let at = index & IN_BLOCK; at < end; at++, index++) if (block[at] <= low || block[at] >= high) return index
    }
    return to
  }

  scale(factor: number): void {
    for (const block of this.blocks) block.forEach((volts, index) => (block[index] = volts * factor))
  }

  /** Puts each sample that was out of range at the end of the least range that holds the others. */
  finish(): void {
    if (!this.overRange.low && !this.overRange.high) return
    let reach = 0
    for (let index = 0; index < this.length; index++)
      if (Number.isFinite(this.at(index))) reach = Math.max(reach, Math.abs(this.at(index)))
    // A scope's ranges are symmetric, and go in steps of 1, 2 and 5.
    const decade = 10 ** Math.floor(Math.log10(reach || 1))
    const range = decade * ([1, 2, 5].find((step) => step * decade >= reach) ?? 10)
    for (const block of this.blocks)
      block.forEach((volts, index) => (block[index] = Math.max(-range, Math.min(range, volts))))
  }

  private pushOverRange(volts: number): void {
    this.overRange[volts > 0 ? 'high' : 'low'] = true
    this.push(Number.isNaN(this.last) ? 0 : NaN)
    this.block[(this.length - 1) & IN_BLOCK] = volts * Infinity
  }
}

/** When samples were taken: evenly, unless there is a time for each. */
export interface SampleClock {
  startNs: number
  periodNs: number
  timesNs?: number[]
}

export interface AnalogChannel {
  /** Its place among the trace's signals, where it has no edges until it is digitised. */
  channel: number
  samples: Samples
  clock: SampleClock
  /** The probe factor that the scope was set to, where the file says. */
  probeFactor?: number
}

/** The time at a sample or between two. */
export function timeAt({ startNs, periodNs, timesNs }: SampleClock, position: number): number {
  if (!timesNs) return startNs + position * periodNs
  const index = Math.floor(position)
  return index === position
    ? timesNs[index]
    : timesNs[index] + (position - index) * (timesNs[index + 1] - timesNs[index])
}

/** The last sample at or before a time, or the first of all. */
export function sampleAt({ clock, samples }: AnalogChannel, timeNs: number): number {
  const { startNs, periodNs, timesNs } = clock
  if (!timesNs) return Math.max(0, Math.min(samples.length - 1, Math.floor((timeNs - startNs) / periodNs)))
  return Math.max(0, firstAfter((index) => timesNs[index], samples.length, timeNs) - 1)
}
