import { expect, it } from 'vitest'
import { formatBounds, formatReading } from './run-format'

it.each([
  [{ value: -0.1234, uncertainty: 12.3 }, '0 ± 12 mV'],
  [{ value: 2, uncertainty: 0.114 }, '2.00 ± 0.11 mV'],
  [{ value: 12.34567 }, '12.35 mV'],
  [{ value: 123456, limit: { min: 0 } }, '123456 mV'],
  [{ value: 20.04, uncertainty: 12 }, '20.04 ± 12 mV'],
  [{ value: -20.00004 }, '-20.00004 mV'],
  [{ value: 19.96, uncertainty: 12 }, '20 ± 12 mV'],
  [{ value: null }, 'no reading'],
  [{ value: 0, source: 'observed' }, 'no'],
])('shows the reading %j against ±20 as %s', (reading, shown) => {
  expect(formatReading({ source: 'measured', unit: 'mV', limit: { min: -20, max: 20 }, ...reading })).toBe(shown)
})

it.each([
  [{ max: 0 }, 'at most 0 V'],
  [{ min: 0.1 + 0.2 }, 'at least 0.3 V'],
  [{ min: 8, max: 8 }, 'exactly 8 V'],
  [{ min: 0, max: 1.2345678 }, '0 to 1.2345678 V'],
])('shows the limit %j as %s', (limit, shown) => {
  expect(formatBounds(limit, 'V')).toBe(shown)
})
