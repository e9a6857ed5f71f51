import { z } from 'zod'
import { method } from '../api/method'
import { text } from '../values/schema'

/** The station's camera. It is never part of a board or a plan. */
export const cameraChoiceSchema = z.strictObject({
  kind: z.enum(['none', 'usb', 'snapshot', 'sim']),
  /** Of a USB camera. Its name outlasts the id that a browser gives it. */
  name: text().optional(),
  address: text(2000).optional(),
})

export type CameraChoice = z.output<typeof cameraChoiceSchema>

export interface DisplayReport {
  title: string
  /** A test can do without seeing it. */
  optional: boolean
  seen: number
  unseen: string[]
  /** LEDs so bright in the picture that a dim one may not show. */
  overRange: string[]
  /** Null if none of it was seen. */
  lateMs: number | null
  switchMs: number | null
}

export interface TeachReport {
  displays: DisplayReport[]
}

export interface CameraState {
  kind: CameraChoice['kind']
  /** A USB camera's name. */
  name: string | null
  /** Never the whole address, which may hold a password. */
  description: string
  /** False for none, and for the simulated one over a real board. */
  canSee: boolean
  /** The number of a frame that the window is to take from its USB camera, and hand over. */
  wanted: number | null
  /** From 0 to 1, while the board is being taught. */
  teaching: number | null
  /** What the camera can judge of the board on the bench. `problem` is a clause: why it cannot. */
  displays: (DisplayReport & { problem: string | null })[]
  /** Why the last teaching failed, or what could not be remembered. */
  problem: string | null
}

export interface CameraTopics {
  camera: CameraState
}

export const cameraMethods = {
  /** Is remembered. */
  'camera.choose': method()(cameraChoiceSchema),
  /** A JPEG in base64, from a snapshot address or the simulated camera. */
  'camera.preview': method<string>()(z.undefined()),
  /** A JPEG from the USB camera, or why there is none. */
  'camera.frame': method()(
    z.strictObject({ number: z.number(), jpeg: z.base64().optional(), problem: text(500).optional() }),
  ),
  /** Learns the board on the bench, which must be good, and remembers it with its teaching. */
  'camera.teach': method<TeachReport>()(z.undefined()),
}
