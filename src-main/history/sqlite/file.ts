// What must be true of records.db before SQLite may write to it, as it can merely by opening it.
import { randomUUID } from 'node:crypto'
import { existsSync, linkSync, renameSync, rmSync, statSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { pathToFileURL } from 'node:url'
import type Database from 'libsql'
import { makeFolder } from '../../files/disk'
import { dataDir } from '../../files/paths'
import { APPLICATION_ID, SCHEMA_VERSION } from './schema'
import { openDatabase } from './sqlite'

export const IF_DAMAGED =
  'Close Pinbench and move the file away, with the -wal file beside it if there is one. ' +
  'Then put a backup in its place, or start Pinbench to begin a new history'

export const NOT_OURS = 'it is not a Pinbench database. Move it away to start a new one; the file was not changed'

export function recordsPath(): string {
  return join(dataDir(), 'records.db')
}

/** Reads the file as it lies, with no lock, no log and no right to write. */
export function openAsItLies(path: string): Database.Database {
  return openDatabase(`${pathToFileURL(path)}?immutable=1&mode=ro`)
}

export function requireKnown(version: number): void {
  if (version > SCHEMA_VERSION)
    throw new Error(
      `it is version ${version}, written by a newer Pinbench, and this one reads version ${SCHEMA_VERSION}. ` +
        'Update Pinbench; the file was not changed',
    )
}

/** It appears with its first page in it, so an empty file is always one that has lost its contents. */
function create(path: string): void {
  makeFolder(dirname(path))
  const draft = `${path}-${randomUUID()}`
  try {
    const database = openDatabase(draft)
    try {
      database.exec(`PRAGMA application_id = ${APPLICATION_ID}; PRAGMA journal_mode = WAL`)
    } finally {
      database.close()
    }
    try {
      linkSync(draft, path)
    } catch {
      // Another process was first, or the disk has no hard links.
      if (!existsSync(path)) renameSync(draft, path)
    }
  } finally {
    rmSync(draft, { force: true })
  }
}

/** Through SQLite, because closing the file by any other means would drop all of this process's locks on it. */
function headerOf(path: string): Record<'application_id' | 'user_version' | 'page_size', number> {
  const database = openAsItLies(path)
  try {
    // Without this it would count the pages, some of which may be only in the log.
    database.exec('PRAGMA writable_schema = ON')
    const fields = ['application_id', 'user_version', 'page_size']
    return Object.assign({}, ...fields.map((name) => database.prepare(`PRAGMA ${name}`).all()[0]))
  } finally {
    database.close()
  }
}

/** Creates the file if there is none, and refuses one that is not ours or not whole. Gives a check to repeat later. */
export function checkFile(path: string): () => void {
  if (!existsSync(path)) create(path)
  const opened = statSync(path)
  if (opened.isDirectory()) throw new Error('it is a folder')
  const header = headerOf(path)
  if (opened.size > 0 && header.application_id !== APPLICATION_ID) throw new Error(NOT_OURS)
  requireKnown(header.user_version)

  // SQLite takes an empty file for a new one, and reads the missing end of a page as zeros.
  const requireWhole = (): void => {
    const file = statSync(path, { throwIfNoEntry: false })
    if (file?.ino !== opened.ino) throw new Error('it was moved or replaced while in use. Start Pinbench again')
    if (file.size === 0 || file.size % header.page_size !== 0)
      throw new Error(`it is damaged: ${file.size ? 'its end is missing' : 'it is empty'}. ${IF_DAMAGED}`)
  }
  requireWhole()
  return requireWhole
}
