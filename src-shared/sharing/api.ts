import { z } from 'zod'
import { method } from '../api/method'
import { text } from '../values/schema'

export type RecordKind = 'run' | 'repair'

export interface Refusal {
  kind: RecordKind
  id: number
  serial: string
  reason: string
}

/** What this bench has yet to send. */
export interface Backlog {
  /** The refused ones too. */
  waiting: Record<RecordKind, number>
  /** The oldest few. */
  refused: Refusal[]
}

export interface SyncState extends Backlog {
  /** `user@host:port/database`. The password never leaves the main process. */
  server: string
  isFromEnvironment: boolean
  station: string
  /** Why the last try failed. */
  problem: string | null
  /** A doubt that does not stop the sending. */
  warning: string | null
  /** Changes when any bench's records arrive. Null until the server has answered. */
  revision: string | null
}

export interface SyncTopics {
  /** Null on a bench that shares nothing. */
  sync: SyncState | null
}

export const syncMethods = {
  /** Remembers the address once its server has answered; null forgets it. */
  'sync.choose': method()(
    z.strictObject({ address: text(2000).nullable(), password: z.string().max(1000).optional() }),
  ),
  /** Also offers again what the server refused. */
  'sync.now': method()(z.undefined()),
}
