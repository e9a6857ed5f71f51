import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { onTestFinished } from 'vitest'
import { Connection } from '../../src-main/history/sqlite/connection'
import { RunStore } from '../../src-main/history/sqlite/store'

export function scratchPath(name = 'records.db'): string {
  const folder = mkdtempSync(join(tmpdir(), 'pinbench-records-'))
  onTestFinished(() => {
    // Windows keeps a database until libsql's statements are garbage-collected.
    if (process.platform !== 'win32') rmSync(folder, { recursive: true, force: true })
  })
  return join(folder, name)
}

export function scratchStore(path = scratchPath()): RunStore {
  const store = RunStore.open(path)
  onTestFinished(() => store.close())
  return store
}

/** For tests of queries, which need many runs and no durability. */
export function quickStore(): RunStore {
  const connection = new Connection(scratchPath())
  connection.all('PRAGMA synchronous = OFF')
  onTestFinished(() => connection.close())
  return new RunStore(connection)
}

export function inTimeZone(zone: string): void {
  const { TZ } = process.env
  process.env.TZ = zone
  onTestFinished(() => {
    if (TZ === undefined) delete process.env.TZ
    else process.env.TZ = TZ
  })
}
