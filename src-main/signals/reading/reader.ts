import { closeSync, openSync, readSync, statSync } from 'node:fs'
import { BenchError } from '@shared/errors'
import { causeOf } from '../../files/disk'
import { decodeText } from '../../files/encoding'
import { BrokenFile, requireWithinLimit, type Capture, type OnProgress, type Parser } from '../capture'
import { CsvFormat } from './csv/csv'
import { LineParser } from './lines'
import { SessionParser } from './session'
import { VcdFormat } from './vcd'

const HEAD_BYTES = 1024
const CHUNK_BYTES = 1 << 16
const PROGRESS_CHUNKS = 16

/** Reads a capture from chunks of any size. The contents decide the format, whatever the name. */
export class CaptureReader {
  private head: Buffer = Buffer.alloc(0)
  private parser?: Parser
  private bytes = 0

  /** `givenPeriodNs` is for a file that counts samples and does not say how fast. */
  constructor(
    readonly name: string,
    private readonly givenPeriodNs?: number,
  ) {}

  push(chunk: Buffer): void {
    requireWithinLimit(this.name, (this.bytes += chunk.length))
    this.naming(() => {
      if (this.parser) return this.parser.push(chunk)
      this.head = Buffer.concat([this.head, chunk])
      if (this.head.length >= HEAD_BYTES) this.begin()
    })
  }

  /** Gives the number of bytes read. */
  pushFile(path: string, onProgress?: OnProgress): number {
    const chunk = Buffer.allocUnsafe(CHUNK_BYTES)
    let file: number | undefined
    try {
      const { size } = statSync(path)
      requireWithinLimit(this.name, size)
      file = openSync(path, 'r')
      for (let count = 0, length; (length = readSync(file, chunk)) > 0; count++) {
        if (count % PROGRESS_CHUNKS === 0) onProgress?.(size ? this.bytes / size : 0)
        this.push(chunk.subarray(0, length))
      }
      return this.bytes
    } catch (error) {
      if (!(error instanceof Error && 'syscall' in error)) throw error
      throw new BenchError('input', `Cannot read ${this.name}: ${causeOf(error)}.`)
    } finally {
      if (file !== undefined) closeSync(file)
    }
  }

  end(onProgress: OnProgress = () => undefined): Capture {
    return this.naming(() => (this.parser ?? this.begin()).end(onProgress))
  }

  private begin(): Parser {
    const { head, givenPeriodNs } = this
    if (head.length === 0) throw new BrokenFile('it is empty')
    if (head.toString('latin1', 0, 4) === 'PK\x03\x04') this.parser = new SessionParser(givenPeriodNs)
    else {
      const text = decodeText(head.subarray(0, HEAD_BYTES))
      if (text.includes('\0')) throw new BrokenFile('it is neither text nor a sigrok session. Export VCD or CSV')
      const isVcd = /^\s*\$(comment|date|version|timescale|scope|var)\b/im.test(text)
      this.parser = new LineParser(head, isVcd ? new VcdFormat() : new CsvFormat(givenPeriodNs))
    }
    this.parser.push(head)
    return this.parser
  }

  private naming<Result>(work: () => Result): Result {
    try {
      return work()
    } catch (error) {
      if (!(error instanceof BrokenFile)) throw error
      throw new BenchError('input', `${this.name}${error.line ? `, line ${error.line}` : ''}: ${error.message}.`)
    }
  }
}

export function readCapture(path: string, givenPeriodNs?: number, onProgress?: OnProgress): Capture {
  const reader = new CaptureReader(path, givenPeriodNs)
  reader.pushFile(path, onProgress)
  return reader.end(onProgress)
}
