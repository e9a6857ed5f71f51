export type Level = 0 | 1

/** Where a value comes from. Only `measured` and `observed` values can pass a test. */
export type Provenance = 'measured' | 'observed' | 'commanded' | 'modelled'

/** Something a chip model understood on its pins. Each chip adds its own fields. */
export interface Frame {
  kind: string
  startNs: number
  endNs: number
  summary: string
  [field: string]: unknown
}

/** A broken datasheet rule, marked at the edge that ended the interval. A protocol rule has no times. */
export interface Violation {
  /** The datasheet's symbol, such as `tWL`. */
  rule: string
  signal: string
  timeNs: number
  measuredNs?: number
  limitNs?: number
  /** For a rule on a voltage. */
  measuredVolts?: number
  limitVolts?: number
  message: string
}

/** The closest that a trace came to one timing limit. */
export interface RuleMargin {
  rule: string
  description: string
  bound: 'min' | 'max'
  limitNs: number
  /** False when the limit is finer than the sample period. */
  checkable: boolean
  checks: number
  violations: number
  /** Intervals past the limit by less than one sample period: they may or may not have broken it. */
  doubtful: number
  worst: { measuredNs: number; marginNs: number; timeNs: number } | null
}

export type EdgeSource = 'commanded' | 'sampled' | 'imported'

/**
 * `simulated`: the simulated board's clock and nets. `captured`: a logic analyser's clock.
 * `nominal`: the adapter reports no edge times, so only the order of edges is known and no timing can be checked.
 */
export type TimeBase = 'simulated' | 'captured' | 'nominal'
