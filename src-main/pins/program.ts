import type { Level } from '@shared/signals/trace'

export const US = 1e3
export const MS = 1e6

/**
 * Clocks out `bitCount` bits, the high bit of each byte first, with the clock resting LOW. For each bit: set the data,
 * wait `setupNs`, read `sample` if there is one, raise the clock, wait `highNs`, lower it, wait `holdNs`.
 */
export interface Shift {
  op: 'shift'
  clock: string
  data: string
  bytes: Uint8Array
  bitCount: number
  setupNs: number
  highNs: number
  holdNs: number
  sample?: string
}

export type Op =
  | { op: 'set'; signal: string; level: Level }
  /** At least this long; any longer is harmless. */
  | { op: 'wait'; ns: number }
  /** Sits between two `set`s, whose edges must be `ns` apart and never outside `minNs` to `maxNs`. */
  | { op: 'hold'; ns: number; minNs: number; maxNs: number }
  | Shift
  /** Reads a pin's logic level. Reading an output needs `readsBack`. */
  | { op: 'sample'; signal: string }
  /** The mean of `count` readings of an analog input. With `fine`, an adapter may first spend 40 ms on a change of range. */
  | { op: 'measure'; signal: string; count: number; fine?: boolean }
  /** Timestamps an analog input's crossings of a threshold, during the waits and holds from here to the end. One a program. */
  | { op: 'watch'; signal: string; thresholdVolts: number }

/** A whole operation, as data. */
export type Program = readonly Op[]

export interface WatchedEdge {
  /** On the adapter's clock, from the `watch`. */
  timeNs: number
  level: Level
}

export interface ProgramResult {
  /** From `sample` and sampling shifts, in order. */
  bits: Level[]
  /** From `measure`, in order. */
  volts: number[]
  /** From `watch`: first the level at time 0, then each crossing. */
  edges: WatchedEdge[]
}

export const set = (signal: string, level: Level): Op => ({ op: 'set', signal, level })
export const wait = (ns: number): Op => ({ op: 'wait', ns })
export const hold = (ns: number, minNs: number, maxNs: number): Op => ({ op: 'hold', ns, minNs, maxNs })
export const sample = (signal: string): Op => ({ op: 'sample', signal })
export const measure = (signal: string, count: number): Op => ({ op: 'measure', signal, count })
export const measureFinely = (signal: string, count: number): Op => ({ op: 'measure', signal, count, fine: true })
export const watch = (signal: string, thresholdVolts: number): Op => ({ op: 'watch', signal, thresholdVolts })

export type ShiftBus = Omit<Shift, 'op' | 'bytes' | 'bitCount'>

export function shiftBytes(bus: ShiftBus, bytes: Uint8Array, bitCount = bytes.length * 8): Shift {
  return { op: 'shift', ...bus, bytes, bitCount }
}

export function shiftBits(bus: ShiftBus, bits: readonly number[]): Shift {
  const bytes = new Uint8Array(Math.ceil(bits.length / 8))
  bits.forEach((bit, index) => (bytes[index >> 3] |= bit << (7 - (index & 7))))
  return shiftBytes(bus, bytes, bits.length)
}

/** The time that a program's own waits add up to: no adapter can play it faster. */
export function minimumDurationNs(program: Program): number {
  let totalNs = 0
  for (const op of program) {
    if (op.op === 'wait' || op.op === 'hold') totalNs += op.ns
    else if (op.op === 'shift') totalNs += op.bitCount * (op.setupNs + op.highNs + op.holdNs)
  }
  return totalNs
}

export type Play = (program: Program) => Promise<ProgramResult>
