import { formatDuration, plural } from '@shared/format'
import { longestCrossingNs } from '../../analog/crossings'
import { BrokenFile, exactNs, quoted, requireSampleRoom, wordsOf, type Capture } from '../../capture'
import { contradictionNote, contradicts, settleSampling } from '../period'
import { CR, LF, QUOTE, SPACE } from './ascii'
import { NO_DATA, splitCells } from './csv-cells'
import { CsvChannels } from './csv-channels'
import { RowClock } from './csv-clock'
import type { CsvLayout } from './csv-layout'
import { CellMemory } from './csv-memory'
import { NumberScanner } from './csv-numbers'
import { CsvSettings } from './csv-settings'
import { CsvTimes } from './csv-times'
import { ANALOG_READING, cutNote, textOf } from './lines'

const FINEST_UNIT_NS = 1e-3
/** Rows that are this far from the declared period contradict it. */
const PERIOD_SLACK = 0.01

/** A CSV's rows of samples. */
export class CsvRows {
  private readonly clock = new RowClock()
  private readonly channels: CsvChannels
  private readonly scanner: NumberScanner
  private readonly memory: CellMemory
  private readonly times: CsvTimes
  private readonly delimiter: number
  /** What one step of the time column, or one row without such a column, is worth. */
  private readonly stepNs: number
  private time = 0
  private rowBytes = 0
  /** A row that lacks cells. It is an error only if another follows. */
  private shortRow?: BrokenFile

  constructor(private readonly layout: CsvLayout) {
    this.channels = new CsvChannels(layout.columns, this.clock)
    this.delimiter = layout.delimiter.charCodeAt(0)
    this.stepNs = layout.unitNs ?? (layout.periodNs as number) / layout.stepsPerSample
    this.scanner = new NumberScanner(layout.delimiter !== ',')
    this.memory = new CellMemory(this.scanner)
    this.times = new CsvTimes(this.scanner, this.stepNs)
  }

  add(bytes: Buffer, start: number, end: number, line: number): void {
    if (this.readPlain(bytes, wordsOf(bytes), start) !== end && !this.readAny(textOf(bytes, start, end), line)) return
    this.take(line)
    this.rowBytes = end - start
  }

  addPlain(bytes: Buffer, run: { at: number; lines: number }): void {
    const words = wordsOf(bytes)
    for (const last = bytes.lastIndexOf(LF); run.at < last;) {
      const end = this.readPlain(bytes, words, run.at)
      const next = bytes[end] === CR ? end + 1 : end
      if (end < 0 || bytes[next] !== LF) return
      this.take(++run.lines)
      this.rowBytes = end - run.at
      run.at = next + 1
    }
  }

  /** A voltage that has lost its last digits or its exponent still reads as a number. */
  mayBeCut(lineBytes: number): boolean {
    return this.channels.analogCount > 0 && lineBytes < this.rowBytes - this.channels.analogCount
  }

  finish(preamble: string[]): Capture {
    const { layout, clock: rows, times, stepNs } = this
    if (rows.count === 0) throw this.shortRow ?? new BrokenFile('it has no whole row of samples')
    const inNs = (digit: number): number => Math.max(FINEST_UNIT_NS, Number((stepNs * digit).toPrecision(6)))
    const isCounted = layout.unitNs === undefined
    const furthest = Math.max(Math.abs(rows.startNs), Math.abs(rows.lastNs)) / stepNs
    const clock = rows.finish(isCounted ? 0 : inNs(times.lastDigitAt(furthest)))
    const settings = new CsvSettings(preamble, layout.delimiter)
    const { trace, analog = [], notes: channelNotes } = this.channels.finish(clock, settings, layout.sideColumns)
    const { noDataRows, idleRows } = this.channels
    const notes = [
      ...layout.notes,
      ...channelNotes,
      ...(this.shortRow ? [cutNote(this.shortRow.line as number)] : []),
      ...(noDataRows ? [`No data in ${plural(noDataRows, 'row')}; a channel is taken to keep its level there.`] : []),
    ]
    const capture = { trace, analog, starts: 'anywhere' as const, notes }
    if (isCounted) return { ...capture, sampling: { periodNs: layout.periodNs as number, basis: 'declared' } }

    const digitNs = inNs(times.lastDigit())
    if (digitNs >= 1e9 && (trace.codes.length || analog.length))
      throw new BrokenFile('every time is a whole number of seconds. Name the unit in the header, as in "Time [us]"')
    const isRegular = rows.longestGapNs - rows.shortestGapNs <= 1.01 * digitNs || idleRows > rows.count / 2
    const isEven = !clock.timesNs && clock.periodNs > 0
    const hasEverySample = isEven && idleRows > 1 && isRegular
    const statedNs = settings.periodNs ?? layout.periodNs
    const isWrong =
      statedNs !== undefined &&
      (hasEverySample
        ? Math.abs(clock.periodNs / statedNs - 1) > PERIOD_SLACK + digitNs / (rows.lastNs - rows.startNs)
        : contradicts(trace.timesNs, statedNs, digitNs))
    if (isWrong && settings.periodNs) notes.push(contradictionNote(statedNs))
    const stated = statedNs && !isWrong ? { periodNs: statedNs, basis: 'declared' as const } : undefined
    const known = stated ?? (hasEverySample ? { periodNs: clock.periodNs, basis: 'rows' as const } : undefined)
    if (analog.length === 0 || trace.codes.length)
      return { ...capture, sampling: settleSampling(trace.timesNs, digitNs, known) }
    if (isEven) return { ...capture, sampling: { periodNs: clock.periodNs, basis: known?.basis ?? 'rows' } }
    notes.push('The rows are unevenly spaced. The sample period is the longest step in which a channel changes state.')
    return { ...capture, sampling: { periodNs: Math.max(digitNs, ...analog.map(longestCrossingNs)), basis: 'rows' } }
  }

  private take(line: number): void {
    const { clock, channels } = this
    if (this.shortRow) throw this.shortRow
    const timeNs = exactNs(this.layout.startNs + this.time * this.stepNs)
    if (!(Math.abs(timeNs) <= Number.MAX_SAFE_INTEGER))
      throw new BrokenFile(
        `the time ${this.time} is over 100 days. Times must count from the start of the capture`,
        line,
      )
    if (timeNs < clock.lastNs)
      throw new BrokenFile(
        `the time goes backwards by ${formatDuration(clock.lastNs - timeNs)}. Rows must be in order, and times have no thousands separators`,
        line,
      )
    requireSampleRoom(clock.count * channels.analogCount)
    channels.add(timeNs)
    clock.add(timeNs)
  }

  /** The rows that instruments write. Gives where the row ends, or -1 for any other, which `readAny` then takes. */
  private readPlain(bytes: Buffer, words: DataView, start: number): number {
    const { delimiter, scanner } = this
    const { columns } = this.channels
    let at = start
    this.time = this.clock.count
    for (let index = 0; index < columns.length; index++) {
      const column = columns[index]
      const { role } = column
      if (index > 0 && bytes[at] === delimiter) at++
      else if (index > 0 && role !== 'ignored') return -1
      if (role === 'ignored') {
        for (; at < bytes.length && bytes[at] !== delimiter && bytes[at] !== LF && bytes[at] !== CR; at++)
          if (bytes[at] === QUOTE) return -1
        continue
      }
      while (bytes[at] === SPACE) at++
      if (role === 'analog') {
        if (!this.memory.scan(bytes, words, at)) return -1
        column.value = scanner.value * column.unitVolts
        at = scanner.end
        continue
      }
      const from = at
      if (!(column.radix === 16 ? scanner.scanHex(bytes, at) : scanner.scan(bytes, at))) return -1
      const { value } = scanner
      at = scanner.end
      if (role === 'time') {
        // A unit may follow, which changes what the digits are worth.
        if (bytes[at] !== delimiter && bytes[at] >= SPACE) return -1
        this.time = value
        this.times.note()
      } else if (role === 'echo') {
        if (value !== this.time) return -1
      } else {
        const isLevel = (value === 0 || value === 1) && (at - from === 1 || scanner.fractionDigits > 0)
        if (column.radix ? column.radix === 2 || value !== value >>> 0 : !isLevel) return -1
        column.value = value
      }
    }
    while (bytes[at] === delimiter || bytes[at] === SPACE) at++
    return at
  }

  /** False for a line that holds no sample: an empty row, a comment, Markdown's fence, or the header again. */
  private readAny(text: string, line: number): boolean {
    const { delimiter, labels, sideColumns } = this.layout
    const { columns } = this.channels
    const cells = splitCells(text.replace('\x1a', ''), delimiter)
    if (cells.length <= sideColumns || /^"?[#;] +[a-z]|^META |^```$/i.test(text) || cells.join() === labels.join())
      return false
    if (ANALOG_READING.test(text)) return false
    const written = Math.max(cells.length, text.split(delimiter).length)
    const lacks = columns.some(
      ({ role }, index) => role !== 'ignored' && index >= (role === 'analog' ? written : cells.length),
    )
    if (cells.length > columns.length || lacks) {
      const error = new BrokenFile(
        `this row has ${plural(cells.length, 'cell')}, not ${columns.length}: ${quoted(text)}`,
        line,
      )
      if (this.shortRow || !lacks) throw this.shortRow ?? error
      this.shortRow = error
      return false
    }
    this.time = this.clock.count
    columns.forEach((column, index) => {
      const cell = cells[index] ?? ''
      if (column.role === 'time') {
        this.time = this.times.read(cell)
        if (Number.isNaN(this.time)) throw new BrokenFile(`${quoted(cell)} is no time`, line)
      } else if (column.role === 'echo') {
        if (this.times.read(cell) !== this.time)
          throw new BrokenFile('each channel has its own time column. Export again with one time column for all', line)
      } else if (column.role !== 'ignored') column.value = this.channels.read(column, cell, line)
    })
    if (cells.slice(sideColumns).some((cell) => NO_DATA.test(cell))) this.channels.noDataRows++
    return true
  }
}
