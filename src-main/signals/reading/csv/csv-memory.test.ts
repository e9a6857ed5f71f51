import fc from 'fast-check'
import { expect, it } from 'vitest'
import { CellMemory } from './csv-memory'
import { NumberScanner } from './csv-numbers'

it('gives what Number() does, among cells that repeat, share a start or outgrow the key', () => {
  const digits = fc.string({ unit: fc.constantFrom('0', '7'), maxLength: 2 })
  const cell = fc
    .tuple(fc.constantFrom('5', '-0.08', '4.98765432', '-4.98765432'), digits, fc.constantFrom('', 'e-02', 'E+1'))
    .map((parts) => parts.join(''))
  fc.assert(
    fc.property(fc.array(cell, { minLength: 200, maxLength: 200 }), (cells) => {
      const bytes = Buffer.from(`${cells.join()}\n`)
      const words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
      const scanner = new NumberScanner(false)
      const memory = new CellMemory(scanner)
      const values = []
      for (let at = 0; at < bytes.length && memory.scan(bytes, words, at); at = scanner.end + 1)
        values.push(scanner.value)
      expect(values).toEqual(cells.map(Number))
    }),
    { seed: 1, numRuns: 50 },
  )
})
