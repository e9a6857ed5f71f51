import type { Probed, Ranking, SharedSample } from '../../chips/capture'
import { edgeCode, levelOf, signalOf } from '../../pins/trace'

const LOOK_BACK_EDGES = 1000
const RHYTHM_CLOCKS = { least: 12, most: 2000 }

/** The first edge from `from` on that has the time of the next, or the number of edges. */
function nextShared(timesNs: Float64Array, from: number): number {
  const count = timesNs.length
  for (let edge = from + 1; edge < count; edge++) if (timesNs[edge] === timesNs[edge - 1]) return edge - 1
  return count
}

/** Puts the edges that share a sample in the order that a good sender would have made them. */
export function orderSharedSamples({ trace, channels }: Probed, rank: Ranking): void {
  const { timesNs, codes } = trace
  const signals = trace.signals.map((_, index) => Object.keys(channels).find((name) => channels[name] === index))
  const ranks = new Float64Array(trace.signals.length)
  const lastGroup = new Int32Array(trace.signals.length).fill(-1)
  let [first, end] = [0, 0]
  const sample: SharedSample = {
    has: (signal, level) => codes.subarray(first, end).includes(edgeCode(channels[signal] as number, level)),
    clocksSince(clock, signal, most) {
      const [rise, channel] = [edgeCode(channels[clock] as number, 1), channels[signal]]
      let count = 0
      for (let edge = first - 1; edge >= Math.max(0, first - LOOK_BACK_EDGES) && count < most; edge--) {
        if (signalOf(codes[edge]) === channel) break
        if (codes[edge] === rise) count++
      }
      return count
    },
  }

  while ((first = nextShared(timesNs, end)) < codes.length) {
    for (end = first + 2; end < codes.length && timesNs[end] === timesNs[first];) end++
    // A channel that changes twice at one time was written in its true order, with times that are too coarse.
    let isOneSample = true
    for (let edge = first; edge < end && isOneSample; edge++) {
      const channel = signalOf(codes[edge])
      const signal = signals[channel]
      isOneSample = lastGroup[channel] !== first
      lastGroup[channel] = first
      ranks[channel] = signal === undefined ? 0 : rank(signal, levelOf(codes[edge]), sample)
    }
    for (let edge = first + 1; edge < end && isOneSample; edge++) {
      const code = codes[edge]
      let to = edge
      for (; to > first && ranks[signalOf(codes[to - 1])] > ranks[signalOf(code)]; to--) codes[to] = codes[to - 1]
      codes[to] = code
    }
  }
}

/** Whether one of these channels has a pulse that is narrower than `widthNs`. */
export function hasPulseUnder({ trace, channels }: Probed, signals: readonly string[], widthNs: number): boolean {
  const { timesNs, codes } = trace
  const watched = trace.signals.map((_, index) => signals.some((signal) => channels[signal] === index))
  const lastNs = new Float64Array(trace.signals.length).fill(NaN)
  for (let edge = 0; edge < codes.length; edge++) {
    const channel = signalOf(codes[edge])
    if (watched[channel] && timesNs[edge] - lastNs[channel] < widthNs) return true
    lastNs[channel] = timesNs[edge]
  }
  return false
}

/** Whether a clock runs like a metronome within its bursts, which one that loses pulses to sampling does not. */
export function isSteady({ trace: { timesNs, codes }, channels }: Probed, clock: string, periodNs: number): boolean {
  const rise = edgeCode(channels[clock] as number, 1)
  const risesNs: number[] = []
  for (let edge = 0; edge < codes.length && risesNs.length < RHYTHM_CLOCKS.most; edge++)
    if (codes[edge] === rise) risesNs.push(timesNs[edge])
  const cyclesNs = risesNs.slice(1).map((timeNs, index) => timeNs - risesNs[index])
  const shortestNs = Math.min(...cyclesNs)
  const alike = cyclesNs.filter((cycleNs) => cycleNs < shortestNs + 1).length
  return shortestNs > periodNs && alike >= RHYTHM_CLOCKS.least && alike > 0.9 * cyclesNs.length
}
