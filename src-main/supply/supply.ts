import type { Meter } from '../pins/capabilities'

/** `limited`: it holds the current, and lets the voltage fall. The last two: that protection of its own has switched it off. */
export type OutputState = 'off' | 'on' | 'limited' | 'over-current' | 'over-voltage'

export interface Setting {
  volts: number
  limitMa: number
}

/**
 * One channel of a bench supply, which changes no other channel. Calls may overlap, and take turns in the order given.
 * Every failure is a `BenchError`.
 */
export interface Supply {
  readonly description: string
  readonly simulated: boolean
  readonly meter: Meter
  /** How long its readings may lag a change. */
  readonly lagMs: number

  /** Also takes over, or refuses, the tracking and the protection that its last user left. */
  set(setting: Setting): Promise<void>
  /** What the supply itself says that it is set to. Unlike the meter, this does not lag. */
  setting(): Promise<Setting>
  /** Gives the state that it then reports. */
  switchOn(): Promise<OutputState>
  /** Is sent even to a supply that has stopped answering. Gives whether it then reports being off. */
  switchOff(): Promise<boolean>
  state(): Promise<OutputState>
  volts(): Promise<number>
  milliamps(): Promise<number>
  /** Leaves the output as it is. */
  close(): Promise<void>
}

/** Assumed, unless a supply is known to be coarser. None was tried. */
export const BENCH_METER: Meter = { stepMa: 1, offsetMa: 5, gainPercent: 0.5 }
export const METER_LAG_MS = 500
