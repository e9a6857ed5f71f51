import type { TimeDigits } from '../../capture'
import { NS_PER_UNIT } from '../period'
import { CLOCK_TIME, TIME_WITH_UNIT } from './csv-cells'
import { MAX_DECIMALS, POWERS_OF_TEN, type NumberScanner } from './csv-numbers'

const CAPITAL_E = 'E'.charCodeAt(0)
/** Cells with a unit of their own count in nanoseconds, and may be written to the millisecond only. */
const FEWEST_DECIMALS = -6
const FINEST_UNIT_NS = 1e-3

/** Reads a CSV's time cells in the column's own unit, and keeps track of how finely they are written. */
export class CsvTimes {
  private decimals = FEWEST_DECIMALS
  /** Excel saves a small number as `2.40E-05`, whatever digits it had. */
  private excelRounding = 0
  private hasOtherExponents = false
  private mostDigits = 0
  private firstSecond?: number

  constructor(
    private readonly scanner: NumberScanner,
    private readonly unitNs: number,
  ) {}

  digits(): TimeDigits {
    const worth = this.decimals < 0 ? POWERS_OF_TEN[-this.decimals] : 1 / POWERS_OF_TEN[this.decimals]
    const last = Math.max(worth, this.hasOtherExponents ? 0 : this.excelRounding)
    return {
      lastNs: Math.max(FINEST_UNIT_NS, Number((this.unitNs * last).toPrecision(6))),
      significant: this.firstSecond === undefined ? Math.floor(Math.log10(this.mostDigits || 1)) + 1 : Infinity,
    }
  }

  /** Takes note of the time that the scanner has just read. `shift` is the power of ten of a unit in its cell. */
  note(shift = 0): void {
    const { digits, fractionDigits, endingZeros, exponent, marker } = this.scanner
    if (digits === 0 && (marker || shift)) return
    if (digits > this.mostDigits) this.mostDigits = digits
    if (marker === CAPITAL_E && fractionDigits === 2)
      this.excelRounding = Math.max(this.excelRounding, 10 ** (exponent - 2))
    else if (marker) this.hasOtherExponents = true
    const decimals = Math.max(0, fractionDigits - (marker ? endingZeros : 0) - exponent) - shift
    if (decimals > this.decimals) this.decimals = Math.min(decimals, MAX_DECIMALS)
  }

  /** Also with its own unit, or as a date and time, which counts in seconds from the first. NaN for anything else. */
  read(cell: string): number {
    const clock = CLOCK_TIME.exec(cell)
    if (clock) {
      const second = Date.parse(`${clock[1].replace(' ', 'T')}${clock[3] ?? 'Z'}`) / 1000
      return second - (this.firstSecond ??= second) + this.read(`0.${clock[2] ?? ''}`)
    }
    const [, digits, unit] = TIME_WITH_UNIT.exec(cell) ?? []
    const scale = unit ? NS_PER_UNIT[unit.toLowerCase().replace(/[µμ]/, 'u')] / this.unitNs : 1
    const bytes = Buffer.from(`${(digits?.replace(/\s/g, '') ?? cell).replace('−', '-').replace(',', '.')}\n`)
    if (!this.scanner.scan(bytes, 0) || this.scanner.end !== bytes.length - 1) return NaN
    this.note(Math.round(Math.log10(scale)))
    return this.scanner.value * scale
  }
}
