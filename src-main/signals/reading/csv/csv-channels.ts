import type { Level } from '@shared/signals/trace'
import { formatVolts, plural } from '@shared/values/format'
import { Samples, timeAt, type AnalogChannel, type SampleClock } from '../../analog/samples'
import { BrokenFile, exactNs, quoted, TraceBuilder, withChannels, type Capture } from '../../capture'
import { LEVEL, NO_DATA, radixOf, voltsOf, wordOf } from './csv-cells'
import { KEPT_ROWS, type RowClock } from './csv-clock'
import type { Column, Role } from './csv-layout'
import type { CsvSettings } from './csv-settings'

const MAX_WORD_BITS = 32
const PACKED_NAME = /^(data|bus|port ?\w?|pod ?\d?|digital|word|adc|)$/i
/** A column with fewer cells than this that are no levels is a damaged logic channel, and nothing else. */
const LEAST_OTHER_CELLS = 3
/** A column that has gone between exactly 0 and 1 more often than this holds no voltages. */
const MOST_FLIPS = 64
/** A scope's screen has about ten divisions, so numbers that reach this many are in a smaller unit. */
const MOST_DIVISIONS = 30

/** One column of a CSV, and what it has held so far. */
class CsvColumn {
  role: Role
  radix?: number
  readonly unitVolts: number
  readonly divisionVolts?: number
  /** It has had no value yet, and may be a channel that was switched off. */
  isBlank: boolean
  noDataRows = 0
  /** The cell of the row that is being read; NaN for no data. */
  value = NaN
  last = NaN
  samples?: Samples
  /** Its channels in the trace, from bit 0 up. */
  readonly channels: number[] = []
  /** The rows at which a logic column changed, and to what. */
  readonly flips: [row: number, value: number][] = []
  /** The first cell that was no level, in a column that seemed to hold levels. */
  surprise?: BrokenFile
  otherCells = 0
  readonly name: string

  constructor({ role, name, unitVolts, divisionVolts, radix }: Column) {
    this.isBlank = role !== 'time'
    this.divisionVolts = divisionVolts
    this.role = role
    this.name = name
    this.unitVolts = unitVolts
    this.radix = radix
  }
}

/** `D8` for bit 0 of `D15-D8`, `ADC0` for that of `ADC[11:0]`, and `D0` where the label gives no numbers. */
function bitsOf(label: string): { prefix: string; first: number; width?: number } {
  const [, prefix, from, to] = /^([a-z_]+) ?\[?(\d+)(?: ?- ?[a-z]+|:)(\d+)/i.exec(label) ?? []
  if (prefix) return { prefix, first: Math.min(+from, +to), width: Math.abs(+from - +to) + 1 }
  return { prefix: /^(adc|port ?\w)\b/i.exec(label)?.[0] ?? 'D', first: 0 }
}

function contentOf({ surprise, samples }: CsvColumn): string {
  return surprise ? 'text' : samples ? 'no voltage' : 'no level or voltage'
}

/** Some scopes write millivolts without saying so, which their volts per division give away. */
function settleUnit(samples: Samples, divisionVolts: number): string[] {
  const { least, most } = samples.statistics(0, samples.length)
  if (Math.max(-least, most) <= MOST_DIVISIONS * divisionVolts) return []
  samples.scale(1e-3)
  return [
    `Numbers with no unit are read as millivolts: they are too large for ${formatVolts(divisionVolts)} a division.`,
  ]
}

/** Collects a CSV's channels, a row at a time: levels as edges, and voltages as samples. */
export class CsvChannels {
  readonly columns: CsvColumn[]
  idleRows = 0
  analogCount = 0
  /** The longest time from the row before to one in which a level changes. */
  longestEdgeStepNs = 0
  private readonly builder = new TraceBuilder([])
  private readonly data: CsvColumn[]
  /** The row of each edge, for as long as the rows may be evenly spaced. */
  private readonly edgeRows: number[] = []

  constructor(
    columns: Column[],
    private readonly clock: RowClock,
  ) {
    this.columns = columns.map((column) => new CsvColumn(column))
    this.data = this.columns.filter(({ role }) => role === 'logic' || role === 'packed' || role === 'analog')
    for (const column of this.data)
      if (column.role === 'analog') this.makeAnalog(column)
      else column.channels.push(this.builder.addChannel())
  }

  /** The value of a cell in any form. A cell that is no level decides what else its column holds. */
  read(column: CsvColumn, cell: string, line: number): number {
    const refusal = (rule: string): BrokenFile =>
      new BrokenFile(`${column.name || 'a channel'} is ${quoted(cell)}; ${rule}`, line)
    if (NO_DATA.test(cell) || (cell === '' && (column.isBlank || column.role !== 'logic'))) return NaN
    if (column.role === 'logic') {
      const level = LEVEL.exec(cell)
      if (level) return level[1] === '1' || level[2] ? 1 : 0
      if (!this.reconsider(column, cell, refusal('a level must be 0 or 1'))) return NaN
    }
    if (column.role === 'analog') {
      const volts = voltsOf(cell, column.unitVolts)
      if (Number.isNaN(volts)) throw refusal('a voltage must be a number')
      return volts
    }
    if (!/^[01]$/.test(cell)) column.radix ??= radixOf(cell)
    const word = wordOf(cell, column.radix ?? 10)
    if (Number.isInteger(word) && word < 2 ** MAX_WORD_BITS) return word
    throw refusal(
      `packed channels must be a whole number of up to ${MAX_WORD_BITS} bits. For hex, label it "Data[Hex]"`,
    )
  }

  /** Takes the row that the columns' values hold. */
  add(timeNs: number): void {
    const { data } = this
    let isIdle = true
    for (let index = 0; index < data.length; index++) {
      const column = data[index]
      const { value } = column
      if (Number.isNaN(value)) column.noDataRows++
      else {
        column.isBlank = false
        if (column.surprise && value !== 0 && value !== 1) column.otherCells++
      }
      if (column.samples) column.samples.push(value)
      else if (value !== column.last && !Number.isNaN(value)) {
        this.change(column, timeNs)
        isIdle = false
      }
    }
    if (isIdle && ++this.idleRows === KEPT_ROWS.edges / 2)
      this.clock.mostKept = Math.max(this.clock.mostKept, KEPT_ROWS.levels)
  }

  /**
   * With `isTimedByRow`, the clock takes the place of the written times.
   * Logic channels come first, so that a channel's number does not depend on the analog ones beside it.
   */
  finish(
    clock: SampleClock,
    isTimedByRow: boolean,
    settings: CsvSettings,
    sideColumns: number,
  ): Pick<Capture, 'trace' | 'analog' | 'notes'> {
    const damaged = this.data.find((each) => each.surprise && !each.isBlank && each.otherCells < LEAST_OTHER_CELLS)
    if (damaged && this.clock.count > 2 * LEAST_OTHER_CELLS) throw damaged.surprise as BrokenFile
    const setting = (key: RegExp, column: CsvColumn): string | undefined =>
      settings.ofColumn(key, this.columns.indexOf(column) - sideColumns)
    const nameOf = (column: CsvColumn): string =>
      column.name || (setting(/^(source|channel|label)/i, column) ?? `Channel ${this.data.indexOf(column)}`)

    const filled = this.data.filter(({ isBlank, role }) => !isBlank && role !== 'ignored')
    const notes = this.data
      .filter((column) => !filled.includes(column))
      .map((column) => `${nameOf(column)} holds ${contentOf(column)}, and is left out.`)
    const noDataRows = Math.max(0, ...filled.map((column) => column.noDataRows))
    if (noDataRows) notes.push(`No data in ${plural(noDataRows, 'row')}; a channel is taken to keep its level there.`)

    const kept: { name: string; from?: number }[] = []
    for (const column of filled.filter(({ samples }) => !samples)) {
      if (column.role === 'logic') kept.push({ name: nameOf(column), from: column.channels[0] })
      else {
        const { prefix, first, width = 8 * Math.ceil(column.channels.length / 8) } = bitsOf(column.name)
        this.widen(column, Math.min(width, MAX_WORD_BITS))
        kept.push(...column.channels.map((from, bit) => ({ name: `${prefix}${first + bit}`, from })))
      }
    }
    const analog = filled.flatMap((column): AnalogChannel[] => {
      if (!column.samples) return []
      column.samples.finish()
      if (column.divisionVolts) notes.push(...settleUnit(column.samples, column.divisionVolts))
      const probeFactor = parseFloat(setting(/^(probe|atten)/i, column) ?? '') || undefined
      return [{ channel: kept.push({ name: nameOf(column) }) - 1, samples: column.samples, clock, probeFactor }]
    })
    const rowNs = (row: number): number => exactNs(timeAt(clock, row))
    const [startNs, endNs] = isTimedByRow ? [0, this.clock.count - 1].map(rowNs) : [clock.startNs, this.clock.lastNs]
    const trace = this.builder.finish(startNs, endNs)
    if (isTimedByRow) this.edgeRows.forEach((row, edge) => (trace.timesNs[edge] = rowNs(row)))
    return { trace: withChannels(trace, kept), analog, notes: [...new Set(notes)] }
  }

  /** False if the cell is text in a column that has had no level, such as one that a protocol decoder adds. */
  private reconsider(column: CsvColumn, cell: string, refusal: BrokenFile): boolean {
    const logic = this.data.filter(({ role, surprise }) => role === 'logic' || surprise)
    const isPacked = /^0x/i.test(cell) || (logic.length === 1 && PACKED_NAME.test(column.name))
    const canBeAnalog = !this.clock.isLost && column.flips.length <= MOST_FLIPS
    if (isPacked && radixOf(cell)) column.role = 'packed'
    else if (canBeAnalog && !Number.isNaN(voltsOf(cell, 1))) this.makeAnalog(column)
    else if (!column.isBlank) throw column.surprise ?? refusal
    else if (++column.otherCells === LEAST_OTHER_CELLS) column.role = 'ignored'
    if (column.surprise && (column.role === 'analog' || column.role === 'packed')) throw column.surprise
    column.surprise ??= refusal
    return column.role === 'analog' || column.role === 'packed'
  }

  private makeAnalog(column: CsvColumn): void {
    const samples = (column.samples = new Samples())
    column.role = 'analog'
    this.analogCount++
    this.clock.mostKept = KEPT_ROWS.voltages
    const flips = new Map(column.flips)
    for (let row = 0; row < this.clock.count; row++) samples.push(flips.get(row) ?? NaN)
  }

  private widen(column: CsvColumn, bits: number): void {
    while (column.channels.length < bits) {
      const channel = this.builder.addChannel()
      if (column.channels.push(channel) && column.flips[0]?.[0] === 0) this.builder.startAt(channel, 0)
    }
  }

  private change(column: CsvColumn, timeNs: number): void {
    const { builder, clock } = this
    const { value, channels, flips } = column
    if (value > 1) this.widen(column, MAX_WORD_BITS - Math.clz32(value))
    for (let bit = 0; bit < channels.length; bit++) {
      const level = ((value >>> bit) & 1) as Level
      if (clock.count === 0) builder.startAt(channels[bit], level)
      else if (builder.set(channels[bit], level, timeNs) && !clock.isLost) this.edgeRows.push(clock.count)
    }
    if (flips.length <= MOST_FLIPS) flips.push([clock.count, value])
    if (timeNs - clock.lastNs > this.longestEdgeStepNs) this.longestEdgeStepNs = timeNs - clock.lastNs
    column.last = value
  }
}
