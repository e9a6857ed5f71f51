import { expect, it } from 'vitest'
import { readNumber } from './number-entry'

it('reads a decimal comma and the unit', () => {
  expect(readNumber(' 12,5 dB', { name: 'The gain', min: 1.9, max: 37.9, unit: 'dB' })).toEqual({ value: 12.5 })
})

it.each(['256', '-1', '1.5', '', 'ten', '0x10', 'Infinity'])('refuses "%s" with the range', (typed) => {
  expect(readNumber(typed, { name: 'The code', min: 0, max: 255, whole: true })).toEqual({
    error: 'The code must be a whole number from 0 to 255.',
  })
})
