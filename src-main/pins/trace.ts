import type { EdgeSource, Level, TimeBase } from '@shared/signals/trace'

export const MAX_TRACE_SIGNALS = 128

export interface TraceSignal {
  name: string
  source: EdgeSource
  /** The level at `startNs`; null if it was not known until the signal's first edge. */
  initial: Level | null
}

/** Edges in time order, nine bytes each: a time, and a code that holds the signal's index and its new level. */
export interface Trace {
  signals: TraceSignal[]
  timesNs: Float64Array
  codes: Uint8Array
  startNs: number
  endNs: number
  timeBase: TimeBase
  /** The sample period; 0 for exact times. */
  resolutionNs: number
}

export const edgeCode = (signal: number, level: Level): number => (signal << 1) | level
export const signalOf = (code: number): number => code >> 1
export const levelOf = (code: number): Level => (code & 1) as Level
