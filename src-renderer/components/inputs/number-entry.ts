import { parseQuantity } from '@shared/values/quantity'
import { inRange, rangeRule, type Range } from '@shared/values/range'

/** What was typed for a setting: its value, or why it is refused. */
export function readNumber(typed: string, range: Range): { value: number } | { error: string } {
  const value = parseQuantity(typed, range.unit)
  return value !== undefined && inRange(value, range) ? { value } : { error: `${rangeRule(range)}.` }
}
