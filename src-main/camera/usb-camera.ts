import { BenchError } from '@shared/errors'
import { FRAME_TIMEOUT_MS, WALL_CLOCK, type Camera } from './camera'
import type { Frame } from './vision/image'

/** Counted across cameras, so that a frame of the last one is never taken for this one's. */
let asked = 0

/** A USB camera, which only a window can open. The window sees which frame is wanted, takes it, and hands it over. */
export class UsbCamera implements Camera {
  readonly nowMs = WALL_CLOCK.nowMs
  readonly pause = WALL_CLOCK.pause
  private readonly waiting = new Map<number, (outcome: Frame | Error) => void>()

  constructor(
    readonly description: string,
    private readonly timeoutMs = FRAME_TIMEOUT_MS,
  ) {}

  get wanted(): number | null {
    return this.waiting.keys().next().value ?? null
  }

  frame(abort: AbortSignal): Promise<Frame> {
    const number = ++asked
    return new Promise((resolve, reject) => {
      const stop = (): void => settle(abort.reason)
      const timer = setTimeout(() => this.hand(number, 'No window gave a picture from the USB camera.'), this.timeoutMs)
      const settle = (outcome: Frame | Error): void => {
        clearTimeout(timer)
        abort.removeEventListener('abort', stop)
        this.waiting.delete(number)
        if (outcome instanceof Error) reject(outcome)
        else resolve(outcome)
      }
      this.waiting.set(number, settle)
      if (abort.aborted) stop()
      else abort.addEventListener('abort', stop)
    })
  }

  /** A JPEG, or why there is none. One that nobody waits for any more is dropped. */
  hand(number: number, file: Uint8Array | string): void {
    this.waiting.get(number)?.(typeof file === 'string' ? new BenchError('link', file) : { file })
  }
}
