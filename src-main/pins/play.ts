import type { Level } from '@shared/signals/trace'
import type { Op, Shift } from './program'

/** Pins that take a program one level at a time. Signals are numbered by `indexOf`, to keep names out of the inner loop. */
export interface Pins {
  indexOf(signal: string): number
  set(signal: number, level: Level): void
  wait(ns: number): void
  sample(signal: number): void
  measure(signal: number, count: number, fine?: boolean): void
  watch(signal: number, thresholdVolts: number): void
}

/** What each operation means. A hold becomes a plain wait, so whoever calls this answers for its maximum. */
export function playOp(op: Op, pins: Pins): void {
  switch (op.op) {
    case 'set':
      return pins.set(pins.indexOf(op.signal), op.level)
    case 'wait':
    case 'hold':
      return pins.wait(op.ns)
    case 'shift':
      return playShift(op, pins)
    case 'sample':
      return pins.sample(pins.indexOf(op.signal))
    case 'measure':
      return pins.measure(pins.indexOf(op.signal), op.count, op.fine)
    case 'watch':
      return pins.watch(pins.indexOf(op.signal), op.thresholdVolts)
  }
}

function playShift(shift: Shift, pins: Pins): void {
  const { bytes, bitCount, setupNs, highNs, holdNs } = shift
  const clock = pins.indexOf(shift.clock)
  const data = pins.indexOf(shift.data)
  const sampled = shift.sample === undefined ? -1 : pins.indexOf(shift.sample)
  for (let bit = 0; bit < bitCount; bit++) {
    pins.set(data, ((bytes[bit >> 3] >> (7 - (bit & 7))) & 1) as Level)
    pins.wait(setupNs)
    if (sampled >= 0) pins.sample(sampled)
    pins.set(clock, 1)
    pins.wait(highNs)
    pins.set(clock, 0)
    pins.wait(holdNs)
  }
}
