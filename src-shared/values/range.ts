import { BenchError } from '../errors'

/** What a setting may be. The same object bounds the control, the API, the command line and the driver. */
export interface Range {
  name: string
  min: number
  max: number
  unit?: string
  whole?: boolean
}

export function rangeRule({ name, min, max, unit, whole }: Range): string {
  return `${name} must be ${whole ? 'a whole number ' : ''}from ${min} to ${max}${unit ? ` ${unit}` : ''}`
}

export function inRange(value: number, { min, max, whole }: Range): boolean {
  return value >= min && value <= max && (!whole || Number.isInteger(value))
}

export function requireInRange(value: number, range: Range): number {
  if (!inRange(value, range)) throw new BenchError('input', `${rangeRule(range)}, not ${value}.`)
  return value
}
