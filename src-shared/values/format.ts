/** A number with at most this many significant digits and no trailing zeros. */
export function significant(value: number, digits = 4): number {
  return Number(value.toPrecision(digits))
}

export function formatDuration(ns: number): string {
  const size = Math.abs(ns)
  const [scale, unit] = size >= 1e9 ? [1e9, 's'] : size >= 1e6 ? [1e6, 'ms'] : size >= 1e3 ? [1e3, 'µs'] : [1, 'ns']
  return `${significant(ns / scale)} ${unit}`
}

export function formatVolts(volts: number): string {
  return `${Number(volts.toFixed(2))} V`
}

const HEX_BYTES = Array.from({ length: 256 }, (_, byte) => byte.toString(16).toUpperCase().padStart(2, '0'))

/** At least `digits` long. From a table, since a capture has one in every frame and `toString` is slow. */
export function hex(value: number, digits: number): string {
  if (value > 0xff || digits > 2) return hex(Math.floor(value / 256), digits - 2) + HEX_BYTES[value & 0xff]
  return value > 0xf || digits > 1 ? HEX_BYTES[value] : HEX_BYTES[value][1]
}

export function hexBytes(bytes: ArrayLike<number>): string {
  return Array.from(bytes, (byte) => hex(byte, 2)).join('')
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`
}

/** A Chinese or Japanese keyboard types `Ｄ２` for `D2`. NFKC on the whole text would also turn `10³` into `103`. */
export function halfWidth(text: string): string {
  return text.replace(/[\uFF01-\uFF5E\u3000]/g, (character) => character.normalize('NFKC'))
}

/** The first few, for a message: `a, b and 7 more`. */
export function listed(items: readonly string[], most = 8): string {
  return items.slice(0, most).join(', ') + (items.length > most ? ` and ${items.length - most} more` : '')
}

/** `a, b and c` */
export function inWords(items: readonly string[], conjunction: 'and' | 'or'): string {
  return items.length > 1 ? `${items.slice(0, -1).join(', ')} ${conjunction} ${items.at(-1)}` : items.join('')
}

/** `#1 to #6, #9`, from rising numbers. */
export function chipNumbers(numbers: readonly number[]): string {
  const firsts = numbers.filter((number, index) => numbers[index - 1] !== number - 1)
  const lasts = numbers.filter((number, index) => numbers[index + 1] !== number + 1)
  return firsts.map((first, run) => (first === lasts[run] ? `#${first}` : `#${first} to #${lasts[run]}`)).join(', ')
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1)
}
