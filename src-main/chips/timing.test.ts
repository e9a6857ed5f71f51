import { expect, it } from 'vitest'
import { listener } from '../../test/models'
import { atLeast, atMost, timingChecks } from './model'

function marginAfter(resolutionNs, intervalsNs) {
  const { low } = timingChecks({ low: atLeast('tWL', 'LOW time', 5000) }, listener(resolutionNs).observer)
  for (const ns of intervalsNs) low.check(0, ns, 'CLB')
  return low.margin()
}

it('keeps the worst margin', () => {
  expect(marginAfter(0, [9000, 4999, 6000])).toMatchObject({
    checks: 3,
    violations: 1,
    worst: { measuredNs: 4999, marginNs: -1 },
  })
})

it('calls a miss doubtful when sampling could explain it', () => {
  expect(marginAfter(2000, [4000, 2000])).toMatchObject({ violations: 1, doubtful: 1 })
})

it('never judges a rule that is finer than the sample period', () => {
  expect(marginAfter(6000, [0])).toMatchObject({ checkable: false, violations: 0, worst: null })
})

it('reports every miss, also one that is smaller than the worst, and keeps the time of the first worst', () => {
  const { observer, violations } = listener(0)
  const { high } = timingChecks({ high: atMost('tWH', 'HIGH time', 5000) }, observer)
  for (const [index, ns] of [NaN, 4000, 5000, 5000, 7000, 6000, 7000, 5000, NaN].entries())
    high.checkEnded(ns, { nowNs: 1e10 + index }, 'CLB')
  expect(violations.map(({ measuredNs }) => measuredNs)).toEqual([7000, 6000, 7000])
  expect(high.margin()).toMatchObject({ checks: 7, worst: { measuredNs: 7000, timeNs: 1e10 + 4 } })
})
