import { statSync } from 'node:fs'
import { join } from 'node:path'
import type { z } from 'zod'
import { BenchError, messageOf } from '@shared/errors'
import { Turns } from '../threads/turns'
import { readUserFile, replaceFile } from './disk'
import { dataDir } from './paths'
import { formatYaml, MAX_YAML_BYTES, parseYaml } from './yaml'

const OWNER_ONLY = 0o600

export interface StoredFormat<Value> {
  parse(bytes: Uint8Array, path: string): Value
  format(value: Value): string
}

export function yamlFormat<Schema extends z.ZodObject>(schema: Schema): StoredFormat<z.output<Schema>> {
  return { parse: (bytes, path) => parseYaml(bytes, schema, path).value, format: formatYaml }
}

export interface Stored<Value> extends StoredFormat<Value> {
  /** Within the data folder. */
  name: string
  /** Begins a sentence: `The remembered camera`. */
  title: string
  /** How the user replaces it when it is damaged, as a sentence. */
  remedy: string
  /** It may hold a password, so only its owner may read it, and no message quotes it. */
  isSecret?: boolean
}

/**
 * Something that is remembered between starts, as one versioned file in the data folder. It is read once.
 * Absent and damaged are different answers, so that no default can stand in for a choice that was made.
 */
export class StoredFile<Value> {
  /** Why it cannot be read, and what to do. */
  problem: string | null = null
  private readonly path: string
  private readonly writes = new Turns()
  private current?: Value
  /** What the file held when it was last read or written. */
  private bytes?: Buffer

  constructor(private readonly stored: Stored<Value>) {
    const { name, title, remedy, isSecret } = stored
    this.path = join(dataDir(), name)
    try {
      this.bytes = bytesAt(this.path)
      this.current = this.bytes && stored.parse(this.bytes, this.path)
    } catch (error) {
      const cause = isSecret ? `${this.path} is damaged, or from a newer Pinbench` : messageOf(error)
      this.problem = `${title} could not be read, and its file is kept. ${remedy} ${cause.replace(/\.?$/, '.')}`
    }
  }

  /** Undefined if nothing was ever stored. It throws if the file is damaged, or newer than this program. */
  get value(): Value | undefined {
    if (this.problem) throw new BenchError('input', this.problem)
    return this.current
  }

  /** Throws if another program has written the file since this one read it. */
  requireUnchanged(): void {
    const now = bytesAt(this.path)
    if (now && this.bytes ? now.equals(this.bytes) : now === this.bytes) return
    throw new BenchError(
      'storage',
      `${this.stored.title} has been changed by another program. Start Pinbench again to use what ${this.path} holds now.`,
    )
  }

  /** The value changes only once it is on the disk. A file that could not be read is kept beside the new one. */
  write(value: Value): Promise<void> {
    return this.writes.take(async () => {
      const mode = this.stored.isSecret ? OWNER_ONLY : undefined
      const bytes = Buffer.from(this.stored.format(value))
      this.requireUnchanged()
      if (this.problem && this.bytes) await replaceFile(`${this.path}.${Date.now()}.unread`, this.bytes, { mode })
      await replaceFile(this.path, bytes, { mode, atLastMoment: () => this.requireUnchanged() })
      ;[this.current, this.bytes, this.problem] = [value, bytes, null]
    })
  }
}

/** Undefined only if there surely is no such file. */
function bytesAt(path: string): Buffer | undefined {
  try {
    statSync(path)
  } catch (error) {
    if (['ENOENT', 'ENOTDIR'].includes((error as NodeJS.ErrnoException).code ?? '')) return undefined
  }
  return readUserFile(path, MAX_YAML_BYTES)
}
