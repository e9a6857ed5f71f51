import { COMMA, LOWER_A, LOWER_E, LOWER_X, MINUS, PLUS, POINT, ZERO } from '../ascii'

const LOWER_CASE = 0x20
export const MAX_DECIMALS = 22
export const POWERS_OF_TEN = Float64Array.from({ length: MAX_DECIMALS + 1 }, (_, power) => Number(`1e${power}`))

/** Reads numbers straight from bytes, since a scope's file has tens of millions. It keeps how the last was written. */
export class NumberScanner {
  /** Kept here and not returned, which would allocate for every number. */
  value = NaN
  /** Just past the number. */
  end = 0
  /** All its digits, as a whole number. */
  digits = 0
  fractionDigits = 0
  endingZeros = 0
  exponent = 0
  /** The `e` or `E`, or 0. */
  marker = 0
  private readonly otherPoint: number

  constructor(hasDecimalCommas: boolean) {
    this.otherPoint = hasDecimalCommas ? COMMA : POINT
  }

  /** False if no number starts there. */
  scan(bytes: Buffer, start: number): boolean {
    let at = start
    let byte = bytes[at]
    const isNegative = byte === MINUS
    if (isNegative || byte === PLUS) byte = bytes[++at]
    const first = at
    let digits = 0
    for (; byte >= ZERO && byte <= ZERO + 9; byte = bytes[++at]) digits = digits * 10 + (byte - ZERO)
    let fractionDigits = 0
    let endingZeros = 0
    const hasWhole = at > first
    if (byte === POINT || byte === this.otherPoint)
      for (byte = bytes[++at]; byte >= ZERO && byte <= ZERO + 9; byte = bytes[++at], fractionDigits++) {
        digits = digits * 10 + (byte - ZERO)
        endingZeros = byte === ZERO ? endingZeros + 1 : 0
      }
    if (!hasWhole && fractionDigits === 0) return false
    let exponent = 0
    this.marker = (byte | LOWER_CASE) === LOWER_E ? byte : 0
    if (this.marker) {
      byte = bytes[++at]
      const isSmall = byte === MINUS
      if (isSmall || byte === PLUS) byte = bytes[++at]
      if (!(byte >= ZERO && byte <= ZERO + 9)) return false
      for (; byte >= ZERO && byte <= ZERO + 9; byte = bytes[++at]) exponent = exponent * 10 + (byte - ZERO)
      if (isSmall) exponent = 0 - exponent
    }
    this.end = at
    this.digits = digits
    this.fractionDigits = fractionDigits
    this.endingZeros = endingZeros
    this.exponent = exponent
    const decimals = fractionDigits - exponent
    const size = decimals >= 0 && decimals <= MAX_DECIMALS ? digits / POWERS_OF_TEN[decimals] : digits * 10 ** -decimals
    this.value = isNegative ? 0 - size : size
    return true
  }

  scanHex(bytes: Buffer, start: number): boolean {
    const first = bytes[start] === ZERO && (bytes[start + 1] | LOWER_CASE) === LOWER_X ? start + 2 : start
    this.value = 0
    for (this.end = first; ; this.end++) {
      const [digit, letter] = [bytes[this.end] - ZERO, (bytes[this.end] | LOWER_CASE) - LOWER_A]
      if (digit >= 0 && digit <= 9) this.value = this.value * 16 + digit
      else if (letter >= 0 && letter < 6) this.value = this.value * 16 + 10 + letter
      else return this.end > first
    }
  }
}
