import { decodeLine, detectEncoding } from '../../files/encoding'
import { BrokenFile, type Capture, type Parser } from '../capture'
import { CR, LF } from './ascii'

const MAX_LINE_BYTES = 1 << 20
const UTF8_MARK = Buffer.from('\uFEFF')

/** sigrok-cli 0.7 writes each analog sample as a line of its own into any output, as `A0: -10.00 V DC`. */
export const ANALOG_READING = /^[^:,;]+: +-?[\d.]+ \S?V\b/

/** A text format. It gets each line as a stretch of UTF-8, so that the long body of a file never becomes strings. */
export interface LineFormat {
  line(bytes: Buffer, start: number, end: number, line: number): void
  /** A fast path: takes what it can from `run.at` on, and moves `run` past that and the line ends in it. */
  plainLines?(bytes: Buffer, run: { at: number; lines: number }): void
  /** Whether a last line of this length, with no line end, cannot be trusted although it may read well. */
  mayBeCut?(lineBytes: number): boolean
  end(lastLine: number): Capture
}

export function cutNote(line: number): string {
  return `The last row, line ${line}, is cut short and is left out.`
}

/** A stretch of a line as text. What is not UTF-8 is taken for a Windows code page, as in `Time [µs]`. */
export function textOf(bytes: Buffer, start: number, end: number): string {
  const text = bytes.toString('utf8', start, end)
  return text.includes('\uFFFD') ? decodeLine(bytes.subarray(start, end)) : text
}

/** Splits UTF-8 or UTF-16 at LF, CRLF or CR, wherever the chunks end. */
export class LineParser implements Parser {
  private readonly utf16?: InstanceType<typeof TextDecoder>
  private rest: Buffer = Buffer.alloc(0)
  private lines = 0
  private afterCr = false

  constructor(
    head: Buffer,
    private readonly format: LineFormat,
  ) {
    const encoding = detectEncoding(head)
    if (encoding !== 'utf-8') this.utf16 = new TextDecoder(encoding)
  }

  push(chunk: Buffer): void {
    const fresh = this.utf16 ? Buffer.from(this.utf16.decode(chunk, { stream: true })) : chunk
    // Only the line that the last chunk left open is copied.
    const firstEnd = this.rest.length ? fresh.indexOf(LF) + 1 || fresh.length : 0
    if (firstEnd) this.split(Buffer.concat([this.rest, fresh.subarray(0, firstEnd)]))
    if (firstEnd < fresh.length) this.split(fresh.subarray(firstEnd))
  }

  end(): Capture {
    const isWhole = this.rest.length === 0 || this.takeUnended()
    const capture = this.format.end(this.lines)
    if (!isWhole) capture.notes.push(cutNote(this.lines))
    return capture
  }

  /** A file that was still being written, or was copied in part, ends inside a line. False if this one does. */
  private takeUnended(): boolean {
    const { rest, format } = this
    if (format.mayBeCut?.(rest.length)) {
      this.lines++
      return false
    }
    try {
      this.take(rest, 0, rest.length)
      return true
    } catch (error) {
      if (error instanceof BrokenFile && error.line === this.lines) return false
      throw error
    }
  }

  private split(bytes: Buffer): void {
    let start = 0
    for (let at = this.rest.length; at < bytes.length; at++) {
      const byte = bytes[at]
      if (byte !== LF && byte !== CR) continue
      if (!(byte === LF && this.afterCr && at === start)) this.take(bytes, start, at)
      this.afterCr = byte === CR
      start = at + 1
      if (this.afterCr || !this.format.plainLines) continue
      const run = { at: start, lines: this.lines }
      this.format.plainLines(bytes, run)
      this.lines = run.lines
      start = run.at
      at = start - 1
    }
    if (bytes.length - start > MAX_LINE_BYTES)
      throw new BrokenFile('it is over a million characters long, so this is no capture', this.lines + 1)
    this.rest = Buffer.from(bytes.subarray(start))
  }

  private take(bytes: Buffer, start: number, end: number): void {
    const isMarked = this.lines === 0 && UTF8_MARK.equals(bytes.subarray(start, start + UTF8_MARK.length))
    this.format.line(bytes, isMarked ? start + UTF8_MARK.length : start, end, ++this.lines)
  }
}
