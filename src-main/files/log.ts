import { appendFileSync, existsSync, readFileSync, renameSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { causeOf, makeFolder } from './disk'
import { dataDir } from './paths'

const MAX_LOG_BYTES = 1_000_000
const MAX_ENTRY_CHARACTERS = 4000

export function logPath(): string {
  return join(dataDir(), 'pinbench.log')
}

/** A full log becomes pinbench.log.old, in place of the one before. */
export function log(text: string): void {
  const path = logPath()
  // Later lines are indented, so that only an entry starts with a time.
  const entry = text.slice(0, MAX_ENTRY_CHARACTERS).replace(/\r?\n/g, '\n  ')
  try {
    makeFolder(dataDir())
    if (existsSync(path) && statSync(path).size > MAX_LOG_BYTES) renameSync(path, `${path}.old`)
    appendFileSync(path, `${new Date().toISOString()} ${entry}\n`)
  } catch {
    // A full or read-only disk must not stop the bench.
  }
}

export function logUnexpected(where: string, error: unknown): void {
  log(`Unexpected error in ${where}: ${error instanceof Error ? error.stack : String(error)}`)
}

export function logTail(lineCount: number): string {
  try {
    return readFileSync(logPath(), 'utf8').trimEnd().split('\n').slice(-lineCount).join('\n')
  } catch (error) {
    return `The log cannot be read: ${causeOf(error)}.`
  }
}
