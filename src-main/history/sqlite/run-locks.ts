import { existsSync, rmSync } from 'node:fs'
import type Database from 'libsql'
import { resultCodeOf } from './connection'
import { openDatabase } from './sqlite'

const SQLITE_BUSY = 5

/**
 * Tells a run in progress from one whose process died. While a run goes, its process holds an operating-system lock
 * on an empty file, which a kill or a reboot releases and no other process can inherit, as it could a process id.
 * Node has no file locks, so SQLite takes them.
 */
export class RunLocks {
  private readonly held = new Map<number, Database.Database>()

  constructor(private readonly databasePath: string) {}

  acquire(runId: number): void {
    const lock = openDatabase(this.pathOf(runId))
    this.held.set(runId, lock)
    lock.exec('PRAGMA journal_mode = OFF; BEGIN EXCLUSIVE')
  }

  isHeld(runId: number): boolean {
    if (this.held.has(runId)) return true
    if (!existsSync(this.pathOf(runId))) return false
    const probe = openDatabase(this.pathOf(runId))
    try {
      probe.exec('PRAGMA schema_version')
      return false
    } catch (error) {
      if (resultCodeOf(error) === SQLITE_BUSY) return true
      throw error
    } finally {
      probe.close()
    }
  }

  /** Leaves the file, for a run that was never stored: another process may be taking its id already. */
  unlock(runId: number): void {
    this.held.get(runId)?.close()
    this.held.delete(runId)
  }

  release(runId: number): void {
    this.unlock(runId)
    try {
      rmSync(this.pathOf(runId), { force: true })
    } catch {
      // Windows refuses while another process is probing it. A file that nobody locks means nothing.
    }
  }

  releaseAll(): void {
    for (const runId of this.held.keys()) this.release(runId)
  }

  private pathOf(runId: number): string {
    return `${this.databasePath}-run-${runId}.lock`
  }
}
