import { BenchError } from '../errors'
import { parseQuantity } from './quantity'
import { rangeRule, requireInRange, type Range } from './range'

/** An option's parser, for a decimal number or a hexadecimal one that starts with 0x. */
export function numberIn(range: Range): (written: string) => number {
  return (written) => {
    const value = /^0x[\da-f]+$/i.test(written) ? Number(written) : parseQuantity(written, range.unit)
    if (value === undefined) throw new BenchError('input', `${rangeRule(range)}, not "${written}".`)
    return requireInRange(value, range)
  }
}

/** An option's parser, for one of some words in any letter case. */
export function oneOf<Word extends string>(what: string, words: readonly Word[]): (written: string) => Word {
  return (written) => {
    const word = words.find((each) => each === written.trim().toLowerCase())
    if (!word) throw new BenchError('input', `${what} must be one of ${words.join(', ')}, not "${written}".`)
    return word
  }
}
