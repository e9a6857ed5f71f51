import { expect, it } from 'vitest'
import { pareto, yieldPercent } from './yield'

it.each([
  [3, 1, 75],
  [9999, 1, 99.9],
  [0, 2, 0],
  [0, 0, null],
])('gives %i passed and %i failed a yield of %s', (passed, failed, percent) => {
  expect(yieldPercent({ firstPass: { passed, failed } })).toBe(percent)
})

it('gathers the tail of a Pareto in one bar, so that it ends at 100 %', () => {
  const bars = pareto([39, ...Array(11).fill(1)].map((boards, index) => ({ name: `S${index}`, boards })))
  expect(bars).toHaveLength(10)
  expect(bars[0]).toEqual({ name: 'S0', boards: 39, length: 1, cumulativePercent: 78 })
  expect(bars[9]).toMatchObject({ name: '3 others', boards: 3, cumulativePercent: 100 })
})
