import { join } from 'node:path'
import { Worker } from 'node:worker_threads'
import { abortedError, BenchError, messageOf, type ErrorKind } from '@shared/errors'
import { PACKAGE_ROOT } from '../files/paths'

export interface WorkerRequest {
  id: number
  name: PropertyKey
  inputs: unknown[]
}

export type WorkerAnswer<Progress> =
  { progress: Progress } | { id: number; output?: unknown; error?: { kind?: ErrorKind; message: string } }

export interface WorkerOptions<Progress> {
  /** `signals`, for `signals.worker.ts`. */
  name: string
  /** What the user is told if the worker dies, before the cause. */
  loss: string
  onProgress?(progress: Progress): void
  /** The worker has died, and all that it held is gone. */
  onLost?(): void
}

type Methods<Api> = Record<keyof Api, (...inputs: never[]) => unknown>

/** Calls an object on a thread of its own, so that its work delays neither the window nor the adapter. It starts at first use. */
export class WorkerClient<Api extends Methods<Api>, Progress = never> {
  private worker?: Worker
  private lastId = 0
  private readonly waiting = new Map<number, { resolve(output: unknown): void; reject(error: Error): void }>()
  private readonly cancelledUpTo = new Int32Array(new SharedArrayBuffer(4))

  constructor(private readonly options: WorkerOptions<Progress>) {}

  call<Name extends keyof Api>(name: Name, ...inputs: Parameters<Api[Name]>): Promise<Awaited<ReturnType<Api[Name]>>> {
    return new Promise((resolve, reject) => {
      const id = ++this.lastId
      this.waiting.set(id, { resolve, reject })
      ;(this.worker ??= this.start()).postMessage({ id, name, inputs } satisfies WorkerRequest)
    })
  }

  /** Stops the long work that has been asked for so far. */
  cancel(): void {
    Atomics.store(this.cancelledUpTo, 0, this.lastId)
  }

  /** Ends the thread at once. The next call starts a new one. */
  async close(): Promise<void> {
    const { worker } = this
    this.fail(abortedError())
    await worker?.terminate()
  }

  private start(): Worker {
    const { name, loss, onLost } = this.options
    const worker = new Worker(join(PACKAGE_ROOT, 'out', 'main', `${name}.worker.js`), {
      workerData: this.cancelledUpTo,
    })
    // A thread that is being ended may still speak.
    return worker
      .on('message', (answer: WorkerAnswer<Progress>) => worker === this.worker && this.hear(answer))
      .on('error', (error) => {
        if (worker !== this.worker) return
        this.fail(new BenchError('unsupported', `${loss}: ${messageOf(error)}.`))
        onLost?.()
      })
  }

  private hear(answer: WorkerAnswer<Progress>): void {
    if ('progress' in answer) return this.options.onProgress?.(answer.progress)
    const { id, output, error } = answer
    const caller = this.waiting.get(id)
    this.waiting.delete(id)
    if (!error) caller?.resolve(output)
    else caller?.reject(error.kind ? new BenchError(error.kind, error.message) : new Error(error.message))
  }

  private fail(error: Error): void {
    this.worker = undefined
    for (const caller of this.waiting.values()) caller.reject(error)
    this.waiting.clear()
  }
}
