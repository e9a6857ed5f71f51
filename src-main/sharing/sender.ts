import { setImmediate } from 'node:timers/promises'
import { BenchError, messageOf } from '@shared/errors'
import type { RecordKind } from '@shared/sharing/api'
import { TABLES } from '../history/sqlite/outbox'
import type { Records } from '../history/thread'
import { deliver, parcelOf, reindexSome, type Parcel } from './parcels'
import { Refused, type Server } from './server'

const BATCH = { records: 100, bytes: 1_000_000 }
const CLOCK_TOLERANCE_MS = 60_000

/** Counts the newest rows as well, since a lower id can commit after a higher one. */
const newestIn = (table: string): string =>
  `(SELECT count(*) || ' to ' || max(id) FROM ${table} WHERE id > (SELECT max(id) - 10000 FROM ${table}))`

type Packed = Parcel & { id: number }

/** Empties a bench's outbox into the shared database. Any number of senders may work on one outbox at once. */
export class Sender {
  /** Those that the server did not have before. */
  readonly sent: Record<RecordKind, number> = { run: 0, repair: 0 }

  constructor(
    private readonly store: Records,
    private readonly server: Server,
  ) {}

  /** Goes on until only refused records are left, or until `mayGoOn` says no. */
  async send({ retriesRefused = false, mayGoOn = (): boolean => true } = {}): Promise<void> {
    // The reasons stay in view while the server is out of reach.
    if (retriesRefused) await this.server.check().then(() => this.store.outbox.forgetRefusals())
    for (const kind of ['run', 'repair'] as const) while (mayGoOn() && (await this.sendNext(kind)));
    while (mayGoOn() && (await this.server.write(reindexSome)));
  }

  /** `revision` changes when any bench's records arrive. */
  async lookAround(): Promise<{ revision: string; warning: string | null }> {
    const [{ revision, now }] = await this.server.read((sql) =>
      sql<{ revision: string; now: string }>(
        `SELECT concat(${newestIn('runs')}, ', ', ${newestIn('repairs')}) AS revision, clock_timestamp() AS now`,
      ),
    )
    const aheadMs = Date.now() - Date.parse(now)
    const warning =
      `This computer's clock is ${Math.round(Math.abs(aheadMs) / 60_000)} min ${aheadMs > 0 ? 'ahead of' : 'behind'} ` +
      "the server's. Set it, or a board's attempts may be counted out of order."
    return { revision, warning: Math.abs(aheadMs) > CLOCK_TOLERANCE_MS ? warning : null }
  }

  /** False when there was nothing to do. */
  private async sendNext(kind: RecordKind): Promise<boolean> {
    const { outbox } = this.store
    const { ids, lastSentUid } = await outbox.next(kind, BATCH.records)
    const uids = await Promise.all(
      ids.map(async (id) => (kind === 'run' ? this.store.uidOf(id) : (await outbox.repairRow(id)).uid)),
    )
    const rows = await this.server.read((sql) =>
      sql<{ uid: string }>(`SELECT uid FROM ${TABLES[kind]} WHERE uid = ANY ($1)`, [...uids, lastSentUid]),
    )
    const there = new Set(rows.map(({ uid }) => uid))
    if (lastSentUid && !there.has(lastSentUid)) {
      await outbox.refill(kind)
      return true
    }
    const arrived = ids.filter((_, index) => there.has(uids[index]))
    const lastArrived = uids.filter((uid) => there.has(uid)).at(-1)
    if (lastArrived) await outbox.markSent(kind, arrived, lastArrived)
    else await this.offer(kind, await this.pack(kind, ids))
    return ids.length > 0
  }

  /** As many as fit a batch, and at least one. Between two, the bench gets its turn. */
  private async pack(kind: RecordKind, ids: number[]): Promise<Packed[]> {
    const parcels: Packed[] = []
    for (const id of ids) {
      if (parcels.reduce((sum, { bytes }) => sum + bytes, 0) > BATCH.bytes) break
      try {
        parcels.push({ ...(await parcelOf(this.store, kind, id)), id })
      } catch (error) {
        if (!(error instanceof BenchError)) throw error
        await this.store.outbox.markRefused(kind, id, messageOf(error))
      }
      await setImmediate()
    }
    return parcels
  }

  /** A batch that is refused is halved, until the records at fault stand alone. */
  private async offer(kind: RecordKind, parcels: Packed[]): Promise<void> {
    if (parcels.length === 0) return
    const { outbox } = this.store
    try {
      const added = await this.server.write((sql) => deliver(sql, TABLES[kind], parcels))
      this.sent[kind] += added
      const ids = parcels.map(({ id }) => id)
      await outbox.markSent(kind, ids, parcels[parcels.length - 1].row.uid as string)
    } catch (error) {
      if (!(error instanceof Refused)) throw error
      if (parcels.length === 1) return outbox.markRefused(kind, parcels[0].id, error.message)
      await this.offer(kind, parcels.slice(0, parcels.length >> 1))
      await this.offer(kind, parcels.slice(parcels.length >> 1))
    }
  }
}
