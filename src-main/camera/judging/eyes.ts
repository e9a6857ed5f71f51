import type { Camera } from '../sources/camera'
import type { See } from '../vision/thread'

/** A camera, and what works on its frames. */
export interface Eyes {
  camera: Camera
  see: See
  /** Fires when they are put away, and ends a look that no run waits for. */
  closed: AbortSignal
}
