import type { Level, TimeBase } from '@shared/signals/trace'
import { edgeCode, levelOf, signalOf, type Trace, type TraceSignal } from './trace'

const FIRST_CAPACITY = 4096

/** A place in a recording. */
export interface TraceMark {
  edge: number
  timeNs: number
}

/** Keeps the latest edges. When it is full it drops the older half, so memory stays bounded. */
export class TraceRecorder {
  endNs = 0
  /** How many edges have been dropped from the front. */
  dropped = 0
  private startNs = 0
  private count = 0
  private timesNs = new Float64Array(FIRST_CAPACITY)
  private codes = new Uint8Array(FIRST_CAPACITY)

  constructor(
    private signals: TraceSignal[],
    readonly timeBase: TimeBase,
    private readonly maxEdges: number,
  ) {}

  add(signal: number, level: Level, timeNs: number): void {
    if (this.count === this.codes.length) this.makeRoom()
    this.timesNs[this.count] = timeNs
    this.codes[this.count++] = edgeCode(signal, level)
  }

  mark(): TraceMark {
    return { edge: this.dropped + this.count, timeNs: this.endNs }
  }

  /** A copy of all that is kept, or of what came after a mark. */
  snapshot(since?: TraceMark): Trace {
    const first = Math.max(0, (since?.edge ?? 0) - this.dropped)
    return {
      signals: this.signalsAfter(first),
      timesNs: this.timesNs.slice(first, this.count),
      codes: this.codes.slice(first, this.count),
      startNs: Math.max(this.startNs, since?.timeNs ?? 0),
      endNs: Math.max(this.endNs, this.timesNs[this.count - 1] ?? 0),
      timeBase: this.timeBase,
      resolutionNs: 0,
    }
  }

  private signalsAfter(edges: number): TraceSignal[] {
    const signals = this.signals.map((signal) => ({ ...signal }))
    for (let edge = 0; edge < edges; edge++) signals[signalOf(this.codes[edge])].initial = levelOf(this.codes[edge])
    return signals
  }

  private makeRoom(): void {
    if (this.count >= this.maxEdges) {
      const half = this.count >> 1
      this.signals = this.signalsAfter(half)
      this.startNs = this.timesNs[half - 1]
      this.timesNs.copyWithin(0, half)
      this.codes.copyWithin(0, half)
      this.count -= half
      this.dropped += half
      return
    }
    const { timesNs, codes } = this
    const capacity = Math.min(this.count * 2, this.maxEdges)
    this.timesNs = new Float64Array(capacity)
    this.codes = new Uint8Array(capacity)
    this.timesNs.set(timesNs)
    this.codes.set(codes)
  }
}
