import { abortedError } from '@shared/errors'
import { WorkerClient } from '../../threads/client'
import type { Vision } from './vision'

/** Calls a `Vision`, wherever it runs. */
export type See = WorkerClient<Vision, never>['call']

/** A `Vision` on a thread of its own, so that no frame delays the pins. */
export class VisionThread {
  private readonly closing = new AbortController()
  private readonly worker = new WorkerClient<Vision, never>({
    name: 'vision',
    loss: "The work on the camera's pictures failed",
    onProgress: () => undefined,
  })
  readonly closed = this.closing.signal

  /** A frame that comes after the end must not start the thread again. */
  readonly see: See = (name, ...inputs) =>
    this.closed.aborted ? Promise.reject(this.closed.reason) : this.worker.call(name, ...inputs)

  close(): Promise<void> {
    this.closing.abort(abortedError())
    return this.worker.close()
  }
}
