import { halfWidth } from '@shared/values/format'
import { BrokenFile } from '../../capture'
import { NS_PER_UNIT } from '../period'
import { CLOCK_TIME, isValue, LEVEL, NO_DATA, numberOf, splitCells, TIME_WITH_UNIT } from './csv-cells'
import { CsvSettings } from './csv-settings'

const DELIMITERS = ['\t', ';', '|', ',']
const TIME_LABEL =
  /^(time(stamp)?s?|t|zeit|temps|samples?|index|sequence|(milli|micro|nano|pico)?seconds?)(?![a-z\d])|([[(]|\bin )\s*[mnuµμ]?s\s*([\])]|$)$/i
const COUNT_LABEL = /^(sample(?!.*time)|index|sequence)/i
const NO_CHANNEL = /^(#|samples?|index|trigger|remarks?|comments?|notes?)$/i
const UNIT_CELL = /^[[(]?(sequence|(milli|micro|nano|pico)?sec(ond)?s?|[munpµμ]?s|m?v(olts?)?|m?a(mp(ere)?s?)?)[\])]?$/i
const VOLT_LABEL = /^(?:(.*?)[\s_]*(?:volt(?:age|s)?)?\s*(?:[[(]|\bin )|(ch\d)|)(m?)v(?:olts?|oltage)?[\])]?$/i
const CURRENT_LABEL = /[[(]m?A[\])]$|^m?amp(ere)?s?$/i
/** Labels that say what a column holds, and not which channel it is. */
const NAMELESS = /^(logic|value|ampl(itude)?|waveform data|)$/i
/** Whole numbers under this title are the converter's counts from ground, as GW Instek's scopes write them. */
const COUNTS = { title: /^"?waveform data/i, perDivision: 25 }
const UNIT_WORDS: Record<string, string> = { milli: 'ms', micro: 'us', nano: 'ns', pico: 'ps' }
/** Some scopes write their settings down the first three columns, beside the samples. */
const SIDE = { columns: 3, withinLines: 4 }

/** `echo` repeats the time. A `logic` column becomes `packed` or `analog` when its cells show that it is. */
export type Role = 'ignored' | 'time' | 'echo' | 'logic' | 'packed' | 'analog'

export interface Column {
  role: Role
  /** Empty if the header does not name it. */
  name: string
  unitVolts: number
  /** The scope's volts a division, where nothing names the unit of the column. */
  divisionVolts?: number
  radix?: number
}

export interface CsvLayout {
  delimiter: string
  columns: Column[]
  labels: string[]
  /** How many of the first columns hold settings, and no samples. */
  sideColumns: number
  /** What one step of the time column is worth; undefined when it counts samples, or there is none. */
  unitNs?: number
  /** The rate that the file declares, or else the user's. */
  periodNs?: number
  /** A column beside the times numbers the samples, from the first. */
  isNumbered: boolean
  /** The time of sample 0, where samples are counted. */
  startNs: number
  /** sigrok 0.5 adds up a period that it has cut to whole units, so that 24 MHz counts 41, 82, 123 ns. */
  stepsPerSample: number
  notes: string[]
}

function isTimedHeader(labels: string[]): boolean {
  return labels.length > 1 && labels.some((label) => TIME_LABEL.test(label) && !/[:=]$/.test(label))
}

/** A first row with one damaged cell is a data row too, so that it is refused and not taken for a title. */
function isDataRow(cells: string[], above: string[]): boolean {
  const filled = cells.filter(Boolean)
  if (!filled.some(isValue) || filled.some((cell) => TIME_LABEL.test(cell))) return false
  const isUnderHeader = isTimedHeader(above) && above.length === cells.length && !above.some(isValue)
  if (filled.length === 1)
    return LEVEL.test(filled[0]) || (above.length === 1 && (VOLT_LABEL.test(above[0]) || NAMELESS.test(above[0])))
  const others = filled.filter((cell) => !isValue(cell) && !NO_DATA.test(cell))
  if (isUnderHeader && (others.length < 2 || filled.some((cell) => LEVEL.test(cell)))) return true
  return isValue(filled[0]) && (others.length === 0 || (filled.length > 2 && filled.some((cell) => LEVEL.test(cell))))
}

function hasSideSettings(cells: string[], line: number): boolean {
  const [key = '', , gap = '', ...samples] = cells
  const isNumber = (cell: string): boolean => !Number.isNaN(numberOf(cell))
  const isSetting = /^[a-z]+ [a-z]+/i.test(key) && /^[a-z]*$/i.test(gap)
  return line <= SIDE.withinLines && isSetting && samples.length > 1 && samples.slice(0, 2).every(isNumber)
}

function unitOf(label: string): number | undefined {
  const lower = label.toLowerCase().replace(/[µμ]/, 'u')
  const prefix = /(milli|micro|nano|pico)?sec/.exec(lower)
  const unit = prefix ? (UNIT_WORDS[prefix[1]] ?? 's') : /(?:^|[^a-z])([munp]?s)[^a-z]*$/.exec(lower)?.[1]
  return unit === undefined ? undefined : NS_PER_UNIT[unit]
}

/** A title's cells up to the first that is a setting, such as `#timebase=40000(ps)`. */
function withoutSettings(cells: string[], width: number): string[] {
  const setting = cells.findIndex((cell, column) =>
    (column < width ? /= *([-+]?\d|$)/ : /^(start|increment)$|=/i).test(cell),
  )
  return setting < 0 ? cells : cells.slice(0, setting)
}

/**
 * The labels of the columns, from the titles, the nearest first. Where a row of units follows the names, each unit is put
 * after its name in brackets. The first row has `width` cells, or `written` with the empty ones at its end.
 */
function headerOf(lines: string[][], width: number, written: number): string[] | undefined {
  const titles = lines.map((cells) => withoutSettings(cells, width)).filter((cells) => cells.some(Boolean))
  const [last = [], before] = titles
  const units = last
    .slice(0, Math.max(width, before?.length ?? 0))
    .map((cell) => (/^[[(]?-[\])]?$/.test(cell) ? '' : cell))
  const isUnits = last.length > 0 && units.every((cell) => !cell || UNIT_CELL.test(cell))
  if (isUnits && before?.length >= width && !before.slice(1).some((cell) => /[:=.]/.test(cell)))
    return before.map((name, column) => {
      const unit = units[column]?.replace(/[[\]()]/g, '')
      if (!unit || COUNT_LABEL.test(unit)) return unit || name
      return `${unitOf(unit) ? 'Time' : name.replace(`(${unit})`, '').trim()} (${unit})`
    })
  if (last.length >= width && (last.length <= written || isTimedHeader(last))) return last
  // Three lines of one length are a table of settings, in which "Time" is the time of day.
  const isInTable = ({ length }: string[], row: number): boolean =>
    [-2, -1, 0].some((from) => [0, 1, 2].every((step) => titles[row + from + step]?.length === length))
  const others = titles.filter((cells, row) => !isInTable(cells, row))
  return others.find(isTimedHeader) ?? others.find(({ length }) => length === width)
}

function timeColumn(labels: string[], cells: string[], settings: CsvSettings): number {
  const named = labels.flatMap((label, column) => (TIME_LABEL.test(label) ? [column] : []))
  const withUnit = cells.findIndex((cell) => TIME_WITH_UNIT.test(cell))
  const first = cells.findIndex(Boolean)
  const channels = settings.listedChannels
  const isChannel = /^[01]$/.test(cells[first]) && !/^x(-axis)?$/i.test(labels[first])
  const isFirst = channels ? cells.length > channels.length : !isChannel && !/^ch\w* ?\d|\(m?V\)$/i.test(labels[first])
  const unnamed = withUnit >= 0 ? withUnit : isFirst && cells.length > 1 ? first : -1
  return named.find((column) => !COUNT_LABEL.test(labels[column])) ?? named[0] ?? unnamed
}

function channelColumn(label: string, listedName?: string): Column {
  const volts = VOLT_LABEL.exec(halfWidth(label))
  const name = (volts ? (volts[1] ?? volts[2] ?? '') : label).slice(0, 100)
  const column = { name: NAMELESS.test(name) ? (listedName ?? '') : name, unitVolts: volts?.[3] ? 1e-3 : 1 }
  if (volts) return { ...column, role: 'analog' }
  const written = /[[(](hex|dec|bin)\w*[\])]$/i.exec(label)?.[1].toLowerCase()
  const radix = written === undefined ? undefined : { hex: 16, dec: 10, bin: 2 }[written]
  return { ...column, radix, role: radix || /^[a-z]+\d+ ?- ?[a-z]+\d+$|\[\d+:\d+\]$/i.test(label) ? 'packed' : 'logic' }
}

function columnsOf(header: string[] | undefined, cells: string[], time: number, listed?: string[]): Column[] {
  let place = 0
  return (header ?? cells).map((first, index): Column => {
    const label = header?.[index] ?? ''
    const other = (role: Role): Column => ({ role, name: label, unitVolts: 1 })
    if (index === time) return other('time')
    if (header ? label && label === header[time] : first === cells[time] && /e[+-]/i.test(first)) return other('echo')
    if (!first || NO_CHANNEL.test(label) || CURRENT_LABEL.test(label)) return other('ignored')
    return channelColumn(label, listed?.[place++])
  })
}

/** A column whose label says nothing holds voltages, if the settings give its volts a division. */
function withScale(column: Column, index: number, settings: CsvSettings, isCounts: boolean): Column {
  const divisionVolts = column.role === 'logic' && !column.name && settings.divisionVolts(index)
  if (!divisionVolts) return column
  if (isCounts) return { ...column, role: 'analog', unitVolts: divisionVolts / COUNTS.perDivision }
  const unit = settings.ofColumn(/^vertical units?$/i, index)
  return { ...column, role: 'analog', ...(unit ? { unitVolts: unit === 'mV' ? 1e-3 : 1 } : { divisionVolts }) }
}

/** The delimiter, if `row` is the first row of samples. Spaces are one only where they part nothing but numbers. */
function delimiterOf(row: string, above: string, line: number): string | undefined {
  const words = splitCells(row, ' ')
  if (words.length > 1 && words.every((word) => !Number.isNaN(numberOf(word)) && !/^,|,$/.test(word))) return ' '
  return [...DELIMITERS.filter((each) => row.includes(each)), ','].find((each) => {
    const cells = splitCells(row, each)
    return isDataRow(cells, splitCells(above, each)) || hasSideSettings(cells, line)
  })
}

/** sigrok's unit is the largest in which a sample lasts at least 1, and its label may not name it. */
function sigrokClock(periodNs: number, firstTime: number, labelledNs?: number): Partial<CsvLayout> {
  const unitNs = labelledNs ?? 1000 ** Math.floor(Math.log10(periodNs) / 3 + 1e-9)
  const stepsPerSample = Math.floor(periodNs / unitNs + 1e-9)
  return stepsPerSample > 0 && firstTime === stepsPerSample ? { stepsPerSample } : { unitNs }
}

/** The layout, if `row` is the first row of samples; `preamble` is every line before it. */
export function layoutOf(preamble: string[], row: string, line: number, givenPeriodNs?: number): CsvLayout | undefined {
  const titles = preamble.filter((each) => /\w/.test(each) && !/^"?(; |# +[^ ,;\t])|^META |^sep=/.test(each)).reverse()
  const delimiter = delimiterOf(row, titles[0] ?? '', line)
  if (delimiter === undefined) return undefined
  const sideColumns = hasSideSettings(splitCells(row, delimiter), line) ? SIDE.columns : 0
  const cellsOf = (text: string): string[] => splitCells(text, delimiter).slice(sideColumns)
  const cells = cellsOf(row)
  const settings = new CsvSettings(preamble, delimiter)
  const { listedChannels: listed, periodNs = givenPeriodNs } = settings
  const isNumberedHeader = listed && listed.length > 2 && cells.slice(-listed.length).join() === listed.join()
  if (isNumberedHeader) return undefined

  const header = headerOf(titles.map(cellsOf), cells.length, Math.max(cells.length, row.split(delimiter).length))
  const labels = header ?? cells.map(() => '')
  const isCounts = COUNTS.title.test(titles[0]) && cells.every((cell) => /^(-?\d+)?$/.test(cell))
  const time = sideColumns ? 0 : isCounts ? -1 : timeColumn(labels, cells, settings)
  // Once someone has moved the columns, the comment no longer says which is which.
  const columns = columnsOf(header, cells, time, time > 0 ? undefined : listed).map((column, index) =>
    withScale(column, index, settings, isCounts),
  )
  const side = Array.from({ length: sideColumns }, (): Column => ({ role: 'ignored', name: '', unitVolts: 1 }))
  const layout: CsvLayout = {
    ...{ delimiter, labels, sideColumns, columns: [...side, ...columns], notes: [] },
    ...{ periodNs, startNs: 0, stepsPerSample: 1 },
    isNumbered: labels.some((label, at) => at !== time && /^(#|samples?|index)$/i.test(label) && LEVEL.test(cells[at])),
  }
  if (isCounts && columns.some(({ role }) => role === 'logic'))
    throw new BrokenFile("it holds the converter's counts, but no vertical scale to turn them into volts")
  if (isCounts) layout.notes.push(`The numbers are read as counts from ground, ${COUNTS.perDivision} to a division.`)

  if (time < 0 || COUNT_LABEL.test(labels[time])) {
    if (periodNs) return { ...layout, startNs: settings.startNs }
    if (settings.namesInterval) throw new BrokenFile('its rows are numbered, but its increment is no time above 0')
    throw new BrokenFile('it has no times and no sample rate. Add a first line such as "; Samplerate: 1 MHz"')
  }
  if (TIME_WITH_UNIT.test(cells[time])) return { ...layout, unitNs: NS_PER_UNIT.ns }
  const unitNs = CLOCK_TIME.test(cells[time]) ? NS_PER_UNIT.s : unitOf(labels[time])
  if (settings.isSigrok && periodNs) return { ...layout, ...sigrokClock(periodNs, Number(cells[time]), unitNs) }
  if (unitNs === undefined && !settings.periodNs && !sideColumns)
    layout.notes.push('The time column names no unit, and is read as seconds.')
  return { ...layout, unitNs: unitNs ?? NS_PER_UNIT.s }
}
