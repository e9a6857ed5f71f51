import { setTimeout as sleep } from 'node:timers/promises'
import type { Frame } from './vision/image'
import type { See } from './vision/thread'

/** Time as a camera's scene has it: the wall clock's, unless the scene is simulated. */
export interface Clock {
  nowMs(): number
  /** An abort rejects with its reason. */
  pause(ms: number, abort: AbortSignal): Promise<void>
}

/** Something that gives pictures. Nothing is promised of how late they are: teaching measures that, and a test proves it. */
export interface Camera extends Clock {
  /** For the record and the log, so it never holds a password. */
  readonly description: string
  /** Its next frame, or a `link` error within `FRAME_TIMEOUT_MS`. An abort rejects with its reason. */
  frame(abort: AbortSignal): Promise<Frame>
}

/** A camera, and what works on its frames. */
export interface Eyes {
  camera: Camera
  see: See
  /** Fires when they are put away, and ends a look that no run waits for. */
  closed: AbortSignal
}

export const FRAME_TIMEOUT_MS = 5000

export const WALL_CLOCK: Clock = {
  nowMs: () => performance.now(),
  pause: (ms, abort) => sleep(ms, undefined, { signal: abort }).catch(() => Promise.reject(abort.reason)),
}
