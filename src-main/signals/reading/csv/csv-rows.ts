import { formatDuration, plural } from '@shared/values/format'
import { BrokenFile, exactNs, quoted, requireSampleRoom, type Capture } from '../../capture'
import { CR, LF, QUOTE, SPACE } from '../ascii'
import { ANALOG_READING, cutNote, textOf } from '../lines'
import { contradictionNote, digitAt, furthestOf } from '../period'
import { splitCells } from './csv-cells'
import { CsvChannels } from './csv-channels'
import { RowClock } from './csv-clock'
import type { CsvLayout } from './csv-layout'
import { NumberScanner } from './csv-numbers'
import { evenSampling, unevenSampling } from './csv-sampling'
import { CsvSettings } from './csv-settings'
import { CsvTimes } from './csv-times'

/** A CSV's rows of samples. */
export class CsvRows {
  private readonly clock = new RowClock()
  private readonly channels: CsvChannels
  private readonly scanner: NumberScanner
  private readonly times: CsvTimes
  private readonly delimiter: number
  /** What one step of the time column, or one row without such a column, is worth. */
  private stepNs: number
  private time = 0
  private rowBytes = 0
  /** A row that lacks cells. It is an error only if another follows. */
  private shortRow?: BrokenFile

  constructor(private readonly layout: CsvLayout) {
    this.channels = new CsvChannels(layout.columns, this.clock)
    this.delimiter = layout.delimiter.charCodeAt(0)
    this.stepNs = layout.unitNs ?? (layout.periodNs as number) / layout.stepsPerSample
    this.scanner = new NumberScanner(layout.delimiter !== ',')
    this.times = new CsvTimes(this.scanner, this.stepNs)
  }

  add(bytes: Buffer, start: number, end: number, line: number): void {
    if (this.readPlain(bytes, start) !== end && !this.readAny(textOf(bytes, start, end), line)) return
    this.take(line)
    this.rowBytes = end - start
  }

  addPlain(bytes: Buffer, run: { at: number; lines: number }): void {
    for (const last = bytes.lastIndexOf(LF); run.at < last;) {
      const end = this.readPlain(bytes, run.at)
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
    const { layout, clock: rows, channels } = this
    if (rows.count === 0) throw this.shortRow ?? new BrokenFile('it has no whole row of samples')
    const settings = new CsvSettings(preamble, layout.delimiter)
    const statedNs = settings.periodNs ?? layout.periodNs
    const isCounted = layout.unitNs === undefined
    const digits = isCounted ? { lastNs: 0, significant: Infinity } : this.times.digits()
    const clock = rows.finish(digits, statedNs)
    const digitNs = digitAt(digits, furthestOf([rows.startNs, rows.lastNs]))
    const { idleRows, longestEdgeStepNs } = channels
    const isRegular = rows.longestGapNs - rows.shortestGapNs <= 1.01 * digitNs || idleRows > rows.count / 2
    const hasEverySample =
      !clock.timesNs && clock.periodNs > 0 && (channels.analogCount > 0 || (idleRows > 1 && isRegular))

    const read = channels.finish(clock, hasEverySample && !isCounted, settings, layout.sideColumns)
    const notes = [...layout.notes, ...read.notes, ...(this.shortRow ? [cutNote(this.shortRow.line as number)] : [])]
    const capture = { ...read, starts: 'anywhere' as const, notes }
    if (isCounted) return { ...capture, sampling: { periodNs: layout.periodNs as number, basis: 'declared' } }
    if (digits.lastNs >= 1e9 && (read.trace.codes.length || read.analog?.length))
      throw new BrokenFile('every time is a whole number of seconds. Name the unit in the header, as in "Time [us]"')
    const { isContradicted, ...timing } = hasEverySample
      ? evenSampling(clock, rows, statedNs)
      : unevenSampling({ ...read, idleRows, longestEdgeStepNs }, rows, digits, statedNs)
    if (isContradicted && settings.periodNs) notes.push(contradictionNote(settings.periodNs))
    return { ...capture, ...timing, notes: [...notes, ...timing.notes] }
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
    if (timeNs < clock.lastNs && clock.count === 1 && this.layout.isNumbered) return this.countDown(line)
    if (timeNs < clock.lastNs)
      throw new BrokenFile(
        `the time goes backwards by ${formatDuration(clock.lastNs - timeNs)}. Rows must be in order, and times have no thousands separators`,
        line,
      )
    requireSampleRoom(clock.count * channels.analogCount)
    channels.add(timeNs)
    clock.add(timeNs)
  }

  /** Times that fall as the samples' numbers rise are what is left until the trigger. */
  private countDown(line: number): void {
    this.stepNs *= -1
    this.clock.startNs = this.clock.lastNs = 0 - this.clock.startNs
    this.layout.notes.push('The times count down to the trigger. The rows are taken in the order of their numbers.')
    this.take(line)
  }

  /** The rows that instruments write. Gives where the row ends, or -1 for any other, which `readAny` then takes. */
  private readPlain(bytes: Buffer, start: number): number {
    const { delimiter, scanner } = this
    const { columns } = this.channels
    let at = start
    this.time = this.clock.count
    for (let index = 0; index < columns.length; index++) {
      const column = columns[index]
      const { role } = column
      if (index > 0 && bytes[at] === delimiter) at++
      else if (index > 0 && role !== 'ignored' && !column.isBlank) return -1
      while (bytes[at] === SPACE) at++
      if (role === 'ignored') {
        for (; at < bytes.length && bytes[at] !== delimiter && bytes[at] !== LF && bytes[at] !== CR; at++)
          if (bytes[at] === QUOTE) return -1
        continue
      }
      if (column.isBlank && (bytes[at] === delimiter || bytes[at] === LF || bytes[at] === CR)) {
        column.value = NaN
        continue
      }
      if (role === 'analog') {
        if (!scanner.scan(bytes, at)) return -1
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
      ({ role, isBlank }, index) =>
        role !== 'ignored' && !isBlank && index >= (role === 'analog' ? written : cells.length),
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
        if (cell && this.times.read(cell) !== this.time)
          throw new BrokenFile('each channel has its own time column. Export again with one time column for all', line)
      } else if (column.role !== 'ignored') column.value = this.channels.read(column, cell, line)
    })
    return true
  }
}
