import type { Backlog, RecordKind, Refusal } from '@shared/sharing/api'
import type { Connection } from './connection'

const MOST_REFUSALS_SHOWN = 20

export const TABLES: Record<RecordKind, string> = { run: 'runs', repair: 'repairs' }

/**
 * What has yet to reach the shared database. A record enters in the transaction that completes it, and leaves only
 * after the server has committed it, so a kill can have one offered twice but can never lose one.
 */
export class Outbox {
  /** `settle` ends the runs whose process died, which are sent too. */
  constructor(
    private readonly db: Connection,
    private readonly settle: () => void,
  ) {}

  add(kind: RecordKind, id: number): void {
    this.db.run('INSERT INTO outbox VALUES (?, ?, NULL)', kind, id)
  }

  /** The oldest that have not been refused, and what was sent last before them. */
  next(kind: RecordKind, limit: number): { ids: number[]; lastSentUid?: string } {
    const { db } = this
    this.settle()
    return db.read(() => ({
      ids: db
        .all<{ id: number }>(
          'SELECT id FROM outbox WHERE kind = ? AND refusal IS NULL ORDER BY id LIMIT ?',
          kind,
          limit,
        )
        .map(({ id }) => id),
      lastSentUid: db.first<{ uid: string }>('SELECT uid FROM last_sent WHERE kind = ?', kind)?.uid,
    }))
  }

  /** The shared database's table has the same columns. */
  repairRow(id: number): Record<string, unknown> & { uid: string } {
    return this.db.read(() => this.db.all<{ uid: string }>('SELECT * FROM repairs WHERE id = ?', id)[0])
  }

  markSent(kind: RecordKind, ids: number[], lastUid: string): void {
    this.db.write(() => {
      const struck = ids.map((id) => this.db.run('DELETE FROM outbox WHERE kind = ? AND id = ?', kind, id).changes)
      // Otherwise another sender was first, and may be further on by now.
      if (struck.at(-1)) this.db.run('INSERT OR REPLACE INTO last_sent VALUES (?, ?)', kind, lastUid)
    })
  }

  markRefused(kind: RecordKind, id: number, reason: string): void {
    this.db.write(() => this.db.run('UPDATE outbox SET refusal = ? WHERE kind = ? AND id = ?', reason, kind, id))
  }

  forgetRefusals(): void {
    this.db.write(() => this.db.run('UPDATE outbox SET refusal = NULL WHERE refusal IS NOT NULL'))
  }

  /** For a server that lacks what was sent: another one, or one restored from a backup. */
  refill(kind: RecordKind): void {
    const ended = kind === 'run' ? 'WHERE verdict IS NOT NULL' : ''
    this.db.write(() => {
      this.db.run(`INSERT OR REPLACE INTO outbox SELECT ?, id, NULL FROM ${TABLES[kind]} ${ended}`, kind)
      this.db.run('DELETE FROM last_sent WHERE kind = ?', kind)
    })
  }

  backlog(): Backlog {
    const { db } = this
    const count = (kind: RecordKind): number =>
      db.all<{ count: number }>('SELECT count(*) AS count FROM outbox WHERE kind = ?', kind)[0].count
    const refusals = (kind: RecordKind): Refusal[] =>
      db.all<Refusal>(
        `SELECT kind, id, serial, refusal AS reason FROM outbox JOIN ${TABLES[kind]} USING (id)
         WHERE kind = ? AND refusal IS NOT NULL ORDER BY id LIMIT ${MOST_REFUSALS_SHOWN}`,
        kind,
      )
    this.settle()
    return db.read(() => ({
      waiting: { run: count('run'), repair: count('repair') },
      refused: [...refusals('run'), ...refusals('repair')],
    }))
  }
}
