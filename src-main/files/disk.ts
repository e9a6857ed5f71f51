import { existsSync, mkdirSync, readFileSync, statSync } from 'node:fs'
import { open, rename, rm, writeFile } from 'node:fs/promises'
import { dirname } from 'node:path'
import { BenchError, messageOf } from '@shared/errors'

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  EISDIR: 'it is a folder',
  ENOTDIR: 'part of its path is a file, not a folder',
  EEXIST: 'part of its path is a file, not a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
}

/** A file-system error in plain words. */
export function causeOf(error: unknown): string {
  return CAUSES[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error)
}

/** Refuses a file that is too large before reading any of it. */
export function readUserFile(path: string, maxBytes: number): Buffer {
  try {
    const stats = statSync(path)
    if (!stats.isFile() && !stats.isDirectory()) throw new Error('it is not an ordinary file')
    if (stats.size > maxBytes) throw new Error(`it is larger than the limit of ${maxBytes / 1e6} MB`)
    return readFileSync(path)
  } catch (error) {
    throw new BenchError('input', `Cannot read ${path}: ${causeOf(error)}.`)
  }
}

/** With its parents. Node's own `recursive` loops for ever where a folder exists but takes no children, as /proc does. */
export function makeFolder(path: string): void {
  if (dirname(path) !== path && !existsSync(dirname(path))) makeFolder(dirname(path))
  try {
    mkdirSync(path)
  } catch (error) {
    if (!statSync(path, { throwIfNoEntry: false })?.isDirectory()) throw error
  }
}

interface ReplaceOptions {
  mode?: number
  /** Throws to leave the old file as it is. */
  atLastMoment?(): void
}

/**
 * Writes beside the file and then renames, so that a crash or a full disk leaves the old contents whole.
 * The bench goes on meanwhile: a slow disk must not hold up the supply's watch.
 */
export async function replaceFile(
  path: string,
  contents: string | Uint8Array | Iterable<string>,
  { mode, atLastMoment }: ReplaceOptions = {},
): Promise<void> {
  const temporary = `${path}.${process.pid}.tmp`
  try {
    makeFolder(dirname(path))
    const file = await open(temporary, 'w', mode)
    await writeFile(file, contents)
      .then(() => file.sync())
      .finally(() => file.close())
    atLastMoment?.()
    await rename(temporary, path)
  } catch (error) {
    await rm(temporary, { force: true }).catch(() => undefined)
    throw error instanceof BenchError ? error : new BenchError('storage', `Cannot write ${path}: ${causeOf(error)}.`)
  }
}
