import { BenchError } from '@shared/errors'
import { WorkerClient } from '../threads/client'
import type { Soon } from './history'
import type { RecordsWorker } from './records.worker'
import { recordsPath } from './sqlite/file'
import type { Outbox } from './sqlite/outbox'
import type { RunStore } from './sqlite/store'

type Awaitable<Part> = {
  [Name in keyof Part]: Part[Name] extends (...inputs: infer Inputs) => infer Output
    ? (...inputs: Inputs) => Soon<Output>
    : never
}

/** A `RunStore`, on this thread or on another. */
export type Records = Awaitable<Omit<RunStore, 'outbox'>> & { outbox: Awaitable<Outbox> }

/**
 * The records, for a process that has a bench. SQLite waits for the disk and for other programs' locks on a thread of
 * its own, and so never holds up the supply's watch or All outputs off. Calls are served in the order of asking.
 */
export function recordsOnThread(path = recordsPath()): Records {
  const worker = new WorkerClient<RecordsWorker, never>({
    name: 'records',
    loss: 'The records could not be reached',
    onProgress: () => undefined,
  })
  let isUsed = false
  let isClosed = false

  const remote = <Part extends object>(part: 'store' | 'outbox', own: Partial<Part>): Part =>
    new Proxy(own as Part, {
      get(_own, name: string & keyof Part) {
        // With a `then`, it would be taken for a promise.
        if (name in own || name === 'then') return own[name]
        return async (...inputs: unknown[]) => {
          if (isClosed) throw new BenchError('storage', `The records file ${path} has been closed.`)
          isUsed = true
          return worker.call('ask', path, part, name, inputs)
        }
      },
    })

  return remote<Records>('store', {
    outbox: remote('outbox', {}),
    async close() {
      isClosed = true
      if (isUsed) await worker.call('close').finally(() => worker.close())
    },
  })
}
