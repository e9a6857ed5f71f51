import { expect, it } from 'vitest'
import { ledPrompts } from './sight'

it('leaves the place of an unused output empty on a terminal, and takes no mark for it', () => {
  const layout = { chain: 1, chipsPerRow: 1, led0: 'left', serpentine: false, unusedOutputs: ['0.2'] }
  const prompt = { kind: 'led', picture: [0b1000_0001] }
  expect(ledPrompts.draw(prompt, layout)).toEqual(['● ·   · · · · ●'])
  expect([...ledPrompts.spellings(prompt, layout).places.keys()].join(' ')).toBe('0.0 0.1 0.3 0.4 0.5 0.6 0.7')
})
