import fc from 'fast-check'
import { expect, it } from 'vitest'
import { hex } from './format'

it('writes a number in hex as BigInt does, padded and never cut', () => {
  const sizes = fc.oneof(fc.nat(0x110), fc.nat(), fc.maxSafeNat())
  fc.assert(
    fc.property(sizes, fc.nat(16), (value, digits) => {
      expect(hex(value, digits)).toBe(BigInt(value).toString(16).toUpperCase().padStart(digits, '0'))
    }),
    { seed: 1, numRuns: 2000 },
  )
})
