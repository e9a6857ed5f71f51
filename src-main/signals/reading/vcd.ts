import type { Level } from '@shared/signals/trace'
import { plural } from '@shared/values/format'
import { MAX_TRACE_SIGNALS } from '../../pins/trace'
import { BATCH_BYTES, BrokenFile, exactNs, quoted, TraceBuilder, type Capture } from '../capture'
import { COLON, CR, HASH, LF, NINE, ONE, SPACE, ZERO } from './ascii'
import { ANALOG_READING, textOf, type LineFormat } from './lines'
import { contradictionNote, contradicts, settleSampling } from './period'
import { VcdHeader } from './vcd-header'

const SKIPPED = -1
/** VHDL's weak levels are levels. */
const LEVELS: Partial<Record<string, Level>> = { 0: 0, 1: 1, l: 0, h: 1 }

export class VcdFormat implements LineFormat {
  private readonly header = new VcdHeader()
  private builder?: TraceBuilder
  private readonly channels = new Map<string, number>()
  /** The number of bits of each vector, whose channels follow that of its lowest. */
  private readonly widths = new Map<string, number>()
  /** Nearly every identifier is one character, and is looked up without making a string. */
  private readonly channelsByByte = new Int16Array(256).fill(SKIPPED)
  private unitNs = 1
  /** Pinbench's own files keep the true order of edges, also of those at time 0. */
  private isOrdered = false
  private startNs = NaN
  private timeNs = NaN
  private inComment = false
  /** A vector's value, which its identifier follows as the next word. */
  private vector?: string
  private undefinedValues = 0

  line(bytes: Buffer, start: number, end: number, line: number): void {
    for (let at = start; at < end; at++) {
      if (bytes[at] <= SPACE) continue
      const from = at
      while (at < end && bytes[at] > SPACE) at++
      if (from === start && bytes[at - 1] === COLON && at < end && ANALOG_READING.test(textOf(bytes, start, end)))
        return
      if (this.builder) this.bodyWord(this.builder, bytes, from, at, line)
      else this.headerWord(textOf(bytes, from, at), line)
    }
  }

  /** Lines such as `#120 1! 0"`, `#120` and `1!`. It stops before the first word of another kind. */
  plainLines(bytes: Buffer, run: { at: number; lines: number }): void {
    const { builder } = this
    if (!builder || this.inComment || this.vector !== undefined || !(this.timeNs > this.startNs)) return
    const end = bytes.lastIndexOf(LF)
    // A batch that ends short of its stop has met another kind of word.
    for (let stop = run.at; run.at >= stop && stop < end;) {
      stop = Math.min(end, run.at + BATCH_BYTES)
      this.plainWords(builder, bytes, run, stop)
    }
  }

  private plainWords(builder: TraceBuilder, bytes: Buffer, run: { at: number; lines: number }, stop: number): void {
    const { channelsByByte, unitNs } = this
    let { timeNs } = this
    let { at: wordAt, lines } = run
    for (let at = wordAt; at < stop; wordAt = ++at) {
      let byte = bytes[at]
      if (byte === HASH) {
        let ticks = 0
        while ((byte = bytes[++at]) >= ZERO && byte <= NINE) ticks = ticks * 10 + (byte - ZERO)
        const nextNs = exactNs(ticks, unitNs)
        if (at === wordAt + 1 || byte > SPACE || nextNs < timeNs || nextNs > Number.MAX_SAFE_INTEGER) break
        timeNs = nextNs
      } else {
        const level = byte ^ ZERO
        const channel = channelsByByte[bytes[++at]]
        if (level > 1 || channel < 0 || (byte = bytes[++at]) > SPACE) break
        builder.set(channel, level as Level, timeNs)
      }
      if (byte === CR && bytes[at + 1] === LF) byte = bytes[++at]
      if (byte === LF) lines++
      else if (byte !== SPACE) break
    }
    this.timeNs = timeNs
    run.at = wordAt
    run.lines = lines
  }

  end(lastLine: number): Capture {
    const { builder, header } = this
    if (!builder) throw new BrokenFile('the file ends before "$enddefinitions $end"', lastLine)
    if (this.inComment) throw new BrokenFile('the file ends inside a $comment', lastLine)
    if (Number.isNaN(this.timeNs)) throw new BrokenFile('the file ends before its first time', lastLine)
    const trace = builder.finish(this.startNs, this.timeNs, header.timeBase())
    const declaredNs = header.declaredPeriodNs()
    const lastNs = Math.max(this.unitNs, header.roundingNs())
    const isWrong = declaredNs !== undefined && contradicts(trace.timesNs, declaredNs, lastNs)
    const timing = this.isOrdered
      ? { sampling: undefined }
      : settleSampling(trace.timesNs, { lastNs, significant: Infinity }, isWrong ? undefined : declaredNs)
    const notes = isWrong ? [contradictionNote(declaredNs)] : []
    if (header.skipped.length) {
      const names = header.skipped.slice(0, 8).map(({ name }) => name)
      notes.push(
        `Only wires and vectors are read, to ${MAX_TRACE_SIGNALS} channels. Left out: ${names.join(', ')}${header.skipped.length > 8 ? ', …' : '.'}`,
      )
    }
    if (this.undefinedValues)
      notes.push(`A wire went to x or z ${plural(this.undefinedValues, 'time')}; it is taken to keep its level.`)
    return { trace, ...timing, starts: header.starts(), notes }
  }

  private headerWord(word: string, line: number): void {
    const { header } = this
    header.word(word, line)
    if (!header.done) return
    if (header.wires.length === 0) throw new BrokenFile('it has no logic channel')
    this.builder = new TraceBuilder(header.names())
    this.unitNs = header.unitNs as number
    this.isOrdered = header.timeBase() !== 'captured'
    header.skipped.forEach(({ id }) => this.channels.set(id, SKIPPED))
    header.wires.forEach(({ id, bit = 0 }, channel) => {
      this.channels.set(id, channel - bit)
      this.widths.set(id, bit + 1)
    })
    for (const [id, channel] of this.channels) if (id.length === 1) this.channelsByByte[id.charCodeAt(0)] = channel
  }

  private bodyWord(builder: TraceBuilder, bytes: Buffer, from: number, to: number, line: number): void {
    const first = bytes[from]
    if (!this.inComment && this.vector === undefined) {
      if (first === HASH) return this.setTime(bytes, from, to, line)
      if (first === ZERO || first === ONE) {
        const known = to - from === 2 ? this.channelsByByte[bytes[from + 1]] : SKIPPED
        const channel = known < 0 ? this.channelOf(textOf(bytes, from + 1, to), line) : known
        return this.change(builder, channel, (first - ZERO) as Level)
      }
    }
    const word = textOf(bytes, from, to)
    if (this.inComment) this.inComment = word !== '$end'
    else if (this.vector !== undefined) {
      this.changeTo(builder, word, this.vector.slice(1), line)
      this.vector = undefined
    } else if (word === '$comment') this.inComment = true
    else if (/^[xzuwhl-]./i.test(word)) this.changeTo(builder, word.slice(1), word[0], line)
    else if (/^(b[01xzuwhl-]+|[rs].+)$/i.test(word)) this.vector = word
    else if (!/^\$(dump(all|off|on|vars)|end)$/.test(word))
      throw new BrokenFile(`${quoted(word)} is neither a time nor a value`, line)
  }

  private setTime(bytes: Buffer, from: number, to: number, line: number): void {
    let ticks = to - from > 1 ? 0 : NaN
    for (let at = from + 1; at < to; at++) {
      const digit = bytes[at] - ZERO
      ticks = digit >= 0 && digit <= 9 ? ticks * 10 + digit : NaN
    }
    const timeNs = exactNs(ticks, this.unitNs)
    if (!(timeNs <= Number.MAX_SAFE_INTEGER))
      throw new BrokenFile(`${quoted(textOf(bytes, from, to))} is no time: it must be a whole number of ticks`, line)
    if (timeNs < this.timeNs) throw new BrokenFile(`the time ${textOf(bytes, from, to)} goes backwards`, line)
    if (Number.isNaN(this.startNs)) this.startNs = timeNs
    this.timeNs = timeNs
  }

  private channelOf(id: string, line: number): number {
    const channel = this.channels.get(id)
    if (channel !== undefined) return channel
    throw new BrokenFile(id ? `no $var declares the identifier ${quoted(id)}` : 'a value has no identifier', line)
  }

  /** A value that is shorter than its vector is filled with 0 or, if it starts with x or z, with that (§18.2.1). */
  private changeTo(builder: TraceBuilder, id: string, value: string, line: number): void {
    const lowest = this.channelOf(id, line)
    const bits = value.toLowerCase()
    for (let bit = 0, width = this.widths.get(id) ?? 0; bit < width; bit++) {
      const level = LEVELS[bits[bits.length - 1 - bit] ?? (bits[0] in LEVELS ? '0' : 'x')]
      if (level !== undefined) this.change(builder, lowest + bit, level)
      else if (builder.isKnown(lowest + bit)) this.undefinedValues++
    }
  }

  private change(builder: TraceBuilder, channel: number, level: Level): void {
    if (channel === SKIPPED) return
    if (this.timeNs > this.startNs || (this.isOrdered && this.timeNs === this.startNs && builder.isKnown(channel)))
      builder.set(channel, level, this.timeNs)
    else builder.startAt(channel, level)
  }
}
