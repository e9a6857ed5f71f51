const NUMBER = /^[+\-−]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?$/i
export const CLOCK_TIME = /^(\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d)(?:[.,](\d+))?(Z|[+-]\d\d:?\d\d)?$/
/** The digits may be in groups, as in `4.830 040 ms`. */
export const TIME_WITH_UNIT = /^([+\-−]?\d[\d.,\s]*(?:e[+-]?\d+)?)\s*([munpfµμ]?s)$/i
export const LEVEL = /^([01])(?:[.,]0+)?$|^(true|high|h)$|^(?:false|low|l)$/i
export const NO_DATA = /^(x+|z|nan)$/i
const VOLTS = /^(.*\d)\s*(m?)V$/
const OVER_RANGE = /^[+\-−]?(∞|inf(inity)?)$/i
const PREFIXED_WORD = /^0x[\da-f]+$|^0b[01]+$/i

/** Trimmed and unquoted, without the empty cells that a spreadsheet pads a row with. */
export function splitCells(line: string, delimiter: string): string[] {
  const cells = ['']
  // Spaces may be several, and a unit in brackets stays with its name.
  const [text, parting] = delimiter === ' ' ? [line.trim(), / +(?![ ([])/] : [line, delimiter]
  for (const piece of text.split(/("(?:[^"]|"")*")/)) {
    const [first, ...rest] = /^".*"$/.test(piece) ? [piece.slice(1, -1).replaceAll('""', '"')] : piece.split(parting)
    cells[cells.length - 1] += first
    for (const cell of rest) cells.push(cell)
  }
  const trimmed = cells.map((cell) => cell.trim())
  while (trimmed.at(-1) === '') trimmed.pop()
  return trimmed
}

/** With a decimal point or comma; NaN for anything else. */
export function numberOf(cell: string): number {
  return NUMBER.test(cell) ? Number(cell.replace(',', '.').replace('−', '-')) : NaN
}

/** `unitVolts` is for a cell that has no unit of its own. An infinity is out of the instrument's range. */
export function voltsOf(cell: string, unitVolts: number): number {
  if (OVER_RANGE.test(cell)) return /^[-−]/.test(cell) ? -Infinity : Infinity
  const [, digits, milli] = VOLTS.exec(cell) ?? []
  return digits ? numberOf(digits) * (milli ? 1e-3 : 1) : numberOf(cell) * unitVolts
}

/** Channels packed into one number; NaN if it is none. */
export function wordOf(cell: string, radix: number): number {
  if (/^0x[\da-f]+$/i.test(cell) || (radix !== 16 && PREFIXED_WORD.test(cell))) return Number(cell)
  return Number(`${{ 2: '0b', 16: '0x' }[radix] ?? ''}${/^[\da-f]+$/i.test(cell) ? cell : '?'}`)
}

/** The radix that a packed cell shows by itself. */
export function radixOf(cell: string): number | undefined {
  if (/^0b[01]+$|^0[01]{3,}$/i.test(cell)) return 2
  if (/^\d+$/.test(cell)) return /^0\d/.test(cell) ? 16 : 10
  return /^(0x)?[\da-f]+$/i.test(cell) ? 16 : undefined
}

export function isValue(cell: string): boolean {
  const forms = [NUMBER, CLOCK_TIME, TIME_WITH_UNIT, LEVEL, PREFIXED_WORD]
  return forms.some((form) => form.test(cell)) || !Number.isNaN(voltsOf(cell, 1))
}
