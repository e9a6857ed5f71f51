import { serveCalls } from '../threads/serve'
import { RunStore } from './sqlite/store'

let store: RunStore | undefined

const served = {
  /** A file that was refused is tried again at the next call. */
  ask(path: string, part: 'store' | 'outbox', name: string, inputs: unknown[]): unknown {
    store ??= RunStore.open(path)
    const target = part === 'store' ? store : store.outbox
    return Reflect.apply(Reflect.get(target, name), target, inputs)
  },
  close: (): void => store?.close(),
}

export type RecordsWorker = typeof served

serveCalls(() => served)
