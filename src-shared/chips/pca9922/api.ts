import { z } from 'zod'
import { method } from '../../api/method'
import { ranged, text } from '../../values/schema'
import { CHAIN_LENGTH, FRAME_RATE } from './facts'
import type { LedAddress, LedLayout, LedPicture } from './matrix'

/** What a marker shifted through to SDO showed. `chips` is the measured length, where there is one. */
export interface ChainCheck {
  status: 'ok' | 'wrong-length' | 'stuck-low' | 'stuck-high' | 'garbled'
  chips: number | null
  message: string
}

/** Measured through SDO. Unless `trusted`, the chain or the capture failed and `faults` says nothing of the LEDs. */
export interface LedDetection {
  trusted: boolean
  message: string
  chain: ChainCheck
  /** Open or short: the chip gives one bit for both. */
  faults: LedAddress[]
}

export interface LedModelState {
  latches: LedPicture
  /** What gives light: the latches, less OE and any dead LEDs. */
  lit: LedPicture
  /** The places of LEDs that give under half of their light, if there are any. */
  dim?: string[]
  enabled: boolean
  errorMode: boolean
}

export interface LedState {
  /** Commanded; null until something has been sent. */
  picture: LedPicture | null
  /** Commanded. They are empty, though the picture is kept, where OE alone is not relied on to darken it. */
  latches: LedPicture | null
  enabled: boolean
  animation: 'walk' | 'scroll' | null
  detection: LedDetection | null
  detectedAt: string | null
  model: LedModelState
}

export interface LedTypes {
  state: LedState
  prompt: { kind: 'led'; picture: LedPicture }
  decoded: { chip: 'led'; layout: LedLayout; latches: LedPicture | null; enabled: boolean; errors: LedAddress[] }
}

export const ledOverrides = { chain: ranged(CHAIN_LENGTH).optional() }

const byte = ranged({ name: 'A byte', min: 0, max: 255, whole: true })

export const ledMethods = {
  /** Stops any animation, latches the picture and enables the outputs. */
  'led.show': method()(z.strictObject({ picture: z.array(byte).max(CHAIN_LENGTH.max) })),
  'led.enable': method()(z.strictObject({ enabled: z.boolean() })),
  'led.walk': method()(z.strictObject({ fps: ranged(FRAME_RATE) })),
  'led.scroll': method()(z.strictObject({ text: text(200), fps: ranged(FRAME_RATE) })),
  'led.stop': method()(z.undefined()),
  'led.detect': method<LedDetection>()(z.undefined()),
}
