import { z } from 'zod'
import { method } from '../../api/method'
import type { Level } from '../../signals/trace'
import { ranged } from '../../values/schema'
import { BRIGHTNESS, MAX_ELEMENTS, OFF_TIME, ON_TIME, type BlinkElement } from './facts'

export type BlinkMode = 'shutdown' | 'training' | 'awaiting-sync' | 'once' | 'run' | 'bypass'

/** The level from this time on. */
export type LevelChange = [timeMs: number, level: Level]

export interface BlinkModelState {
  mode: BlinkMode
  elements: BlinkElement[]
  ctrl: Level
  /** Whether the LED gives light now. */
  lit: boolean
  protection: 'short' | 'overheat' | null
}

/** The model's last seconds, oldest first, on a clock that reads `nowMs` now. */
export interface BlinkHistory {
  nowMs: number
  ctrl: LevelChange[]
  ledout: LevelChange[]
}

export interface BlinkState {
  /** Why this adapter cannot drive the chip, if it cannot. */
  unavailable: string | null
  /** Commanded. */
  mode: BlinkMode
  /** Commanded; null until trained or reset. */
  elements: BlinkElement[] | null
  brightnessPercent: number
  /** Measured at LEDOUT in the last training, single run or first pass of a run. The last OFF time may have no edge to end it. */
  measured: { onMs: number; offMs: number | null }[] | null
  /** When `measured` was. In a training LEDOUT follows CTRL, so those times say nothing of what the chip stored. */
  timed: { during: 'training' | 'once' | 'run'; at: string } | null
  model: BlinkModelState
}

export interface BlinkTypes {
  state: BlinkState
  /** No elements means dark. */
  prompt: { kind: 'blink'; elements: BlinkElement[] }
  decoded: { chip: 'blink'; mode: BlinkMode; elements: BlinkElement[] | null }
}

const element = z.strictObject({ onMs: ranged(ON_TIME), offMs: ranged(OFF_TIME) })

export const blinkMethods = {
  'blink.train': method()(z.strictObject({ elements: z.array(element).min(1).max(MAX_ELEMENTS) })),
  'blink.once': method()(z.undefined()),
  /** Where LEDOUT is sensed, it answers once the first pass of a sequence of up to 3 s has been timed. */
  'blink.run': method()(z.undefined()),
  /** Ends a run, a training or a single run; in bypass it turns the LED off. */
  'blink.stop': method()(z.undefined()),
  /** Enters bypass, which erases the sequence, or changes the brightness once in it. */
  'blink.bypass': method()(z.strictObject({ brightnessPercent: ranged(BRIGHTNESS) })),
  'blink.reset': method()(z.undefined()),
  'blink.history': method<BlinkHistory>()(z.undefined()),
}
