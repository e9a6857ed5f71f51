import { z } from 'zod'
import { formatVersion, ranged, text } from '../values/schema'

/** A camera that is later than this, with its glass, cannot be taught. */
export const MOST_DELAY_MS = 2000

const pixels = ranged({ name: "A picture's side", min: 1, max: 10_000, whole: true })
const delayMs = ranged({ name: 'A delay', min: 0, max: MOST_DELAY_MS, unit: 'ms' })

const taughtDisplay = z.strictObject({
  /** The key of the chip's section. */
  chip: text(20),
  /** Of all in that section that decides how the display looks. */
  fingerprint: text(64),
  /** From a command to the first sign of it in a frame. */
  lateMs: delayMs,
  /** From then until the display has switched. */
  switchMs: delayMs,
  unseen: z.array(text(20)).max(4096).default([]),
  overRange: z.array(text(20)).max(4096).default([]),
  /** Packed by `vision/packing.ts`, in the order of the display's places. */
  spots: z.base64().max(400_000),
})

/** What a camera has learned of a good board. It never holds the camera's address. */
export const taughtSchema = z.strictObject({
  version: formatVersion(1),
  width: pixels,
  height: pixels,
  /** Whether every frame differed from the last, so that two alike mean a frozen camera. */
  noisy: z.boolean(),
  landmarks: z.base64().max(20_000),
  displays: z.array(taughtDisplay).max(16),
})

export type Taught = z.output<typeof taughtSchema>
export type TaughtDisplay = Taught['displays'][number]
