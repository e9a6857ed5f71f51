import { statSync } from 'node:fs'
import type Database from 'libsql'
import { BenchError } from '@shared/errors'
import { causeOf } from '../../files/disk'
import { checkFile, IF_DAMAGED, NOT_OURS, openAsItLies, requireKnown } from './file'
import { MIGRATIONS, SCHEMA_VERSION } from './schema'
import { openDatabase } from './sqlite'

type Value = string | number | boolean | Buffer | null

const BUSY_TIMEOUT_MS = 10_000

/** By SQLite's primary result code. */
const CAUSES: Record<number, string> = {
  5: 'another program is keeping it locked. Close that program and try again',
  8: 'it is read-only',
  10: 'the disk is full or failing',
  11: `it is damaged. ${IF_DAMAGED}`,
  13: 'the disk is full. Free some space; the earlier records are safe',
  14: 'it cannot be opened. Check the permissions of its folder, and that the disk is not full',
  26: NOT_OURS,
}
/** Those of a disk that is full or read-only. */
const NO_ROOM_FOR_LOG = [8, 10, 13, 14]

/** libsql takes no boolean, and would read a text back only as far as its first NUL. */
function bindable(value: Value): Value {
  if (typeof value === 'boolean') return Number(value)
  return typeof value === 'string' ? value.replaceAll('\0', '\uFFFD') : value
}

export function resultCodeOf(error: unknown): number {
  return ((error as { rawCode?: number }).rawCode ?? 0) & 0xff
}

/**
 * The records' database, with every failure as a `storage` error. It has a write-ahead log, so that no reader holds
 * up a write. The log is emptied after each write, so that the records are still one file to back up.
 */
export class Connection {
  private database!: Database.Database
  /** Why the log could not be opened. Each transaction tries again, and until then the file is only read. */
  private obstacle?: unknown
  private readonly requireWhole: () => void
  /** libsql frees a statement only when it is garbage-collected, so each is prepared once. */
  private readonly statements = new Map<string, Database.Statement>()
  private inTransaction = false

  /** `reindex` runs within a migration, once the tables are today's. */
  constructor(
    readonly path: string,
    private readonly reindex?: (db: Connection) => void,
  ) {
    this.requireWhole = this.guard('open', () => checkFile(path))
    this.guard('open', () => this.connect())
    try {
      if (this.read(() => this.version()) < SCHEMA_VERSION) this.write(() => this.migrate())
    } catch (error) {
      this.close()
      throw error
    }
  }

  /** Everything that `work` reads is of one moment. */
  read<Result>(work: () => Result): Result {
    return this.guard('read', () => this.transaction('DEFERRED', work))
  }

  /** All that `work` writes is on the disk when this returns, or none of it is. */
  write<Result>(work: () => Result): Result {
    const result = this.guard('write to', () => this.transaction('IMMEDIATE', work))
    if (!this.inTransaction) this.emptyLog()
    return result
  }

  all<Row>(sql: string, ...values: Value[]): Row[] {
    return this.statement(sql).all(values.map(bindable)) as Row[]
  }

  first<Row>(sql: string, ...values: Value[]): Row | undefined {
    return this.all<Row>(sql, ...values)[0]
  }

  run(sql: string, ...values: Value[]): { changes: number; id: number } {
    const { changes, lastInsertRowid } = this.statement(sql).run(values.map(bindable))
    return { changes, id: Number(lastInsertRowid) }
  }

  /** Gives the new row's id. */
  insert(table: string, row: Record<string, Value>): number {
    const columns = Object.keys(row)
    return this.run(`INSERT INTO ${table} (${columns}) VALUES (${columns.map(() => '?')})`, ...Object.values(row)).id
  }

  /** The id of the row that has these values, which is inserted if there is none. */
  idOf(table: string, key: Record<string, Value>, rest: Record<string, Value> = {}): number {
    const matches = Object.keys(key).map((column) => `${column} = ?`)
    const sql = `SELECT id FROM ${table} WHERE ${matches.join(' AND ')}`
    return this.first<{ id: number }>(sql, ...Object.values(key))?.id ?? this.insert(table, { ...key, ...rest })
  }

  close(): void {
    this.obstacle = undefined
    this.disconnect()
  }

  private disconnect(): void {
    this.statements.clear()
    if (this.database.open) this.database.close()
  }

  private connect(): void {
    this.database = openDatabase(this.path, { timeout: BUSY_TIMEOUT_MS })
    try {
      // Without fullfsync, macOS leaves what was flushed in the drive's cache.
      this.database.exec('PRAGMA synchronous = EXTRA; PRAGMA fullfsync = ON; PRAGMA journal_mode = WAL')
      this.obstacle = undefined
    } catch (error) {
      this.obstacle = error
      this.disconnect()
      const isAllInFile = ['wal', 'journal'].every(
        (log) => !statSync(`${this.path}-${log}`, { throwIfNoEntry: false })?.size,
      )
      if (!isAllInFile || !NO_ROOM_FOR_LOG.includes(resultCodeOf(error))) throw error
      this.database = openAsItLies(this.path)
    }
  }

  private emptyLog(): void {
    try {
      this.database.exec('PRAGMA busy_timeout = 0; PRAGMA wal_checkpoint(TRUNCATE)')
    } catch {
      // What a reader or a full disk holds back is safe in the log, until the next write.
    } finally {
      this.database.exec(`PRAGMA busy_timeout = ${BUSY_TIMEOUT_MS}`)
    }
  }

  /** The SQL that both databases share numbers its values as PostgreSQL does: `$1` for `?1`. */
  private statement(sql: string): Database.Statement {
    const statement = this.statements.get(sql) ?? this.database.prepare(sql.replace(/\$(?=\d)/g, '?'))
    this.statements.set(sql, statement)
    return statement
  }

  private transaction<Result>(mode: 'DEFERRED' | 'IMMEDIATE', work: () => Result): Result {
    if (this.inTransaction) return work()
    this.requireWhole()
    if (this.obstacle) {
      this.disconnect()
      this.connect()
    }
    if (this.obstacle && mode === 'IMMEDIATE') throw this.obstacle
    this.database.exec(`BEGIN ${mode}`)
    this.inTransaction = true
    try {
      // A newer Pinbench may have upgraded the file since it was opened.
      requireKnown(this.version())
      const result = work()
      this.database.exec('COMMIT')
      return result
    } catch (error) {
      // After some errors, a full disk among them, SQLite has rolled back already.
      if (this.database.inTransaction) this.database.exec('ROLLBACK')
      throw error
    } finally {
      this.inTransaction = false
    }
  }

  private guard<Result>(action: string, work: () => Result): Result {
    try {
      if (this.database?.open === false && !this.obstacle) throw new Error('it has been closed')
      return work()
    } catch (error) {
      if (error instanceof BenchError) throw error
      const cause = CAUSES[resultCodeOf(error)] ?? causeOf(error)
      throw new BenchError('storage', `Cannot ${action} the records file ${this.path}: ${cause}.`)
    }
  }

  private version(): number {
    return this.all<{ user_version: number }>('PRAGMA user_version')[0].user_version
  }

  private migrate(): void {
    const due = MIGRATIONS.slice(this.version())
    // Another process may have been first.
    if (due.length === 0) return
    this.database.exec([...due, `PRAGMA user_version = ${SCHEMA_VERSION}`].join(';'))
    this.reindex?.(this)
  }
}
