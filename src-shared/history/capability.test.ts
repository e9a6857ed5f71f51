// The worked examples are those of the NIST/SEMATECH e-Handbook of Statistical Methods.
import { expect, it } from 'vitest'
import { gaussian, seededRandom } from '../simulation/random'
import { capabilityOf, controlLimits, describeCapability, formatIndex, histogramOf, movingAverage } from './capability'

const LIMIT = { min: 8, max: 20 }
const readings = (values, limit = LIMIT) =>
  values.map((value) => ({ value, limit, outcome: value < limit.min || value > limit.max ? 'fail' : 'pass' }))
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index))

/** Fifteen each of 14 and 18, and one 16: the mean is 16, and the variance 30 × 4 / 30. */
const MEAN_16_SIGMA_2 = [...times(30, (index) => (index % 2 ? 14 : 18)), 16]

it('gives Cp 1.0 and Cpk 0.6667 for limits of 8 and 20, a mean of 16 and a deviation of 2 (§6.1.6)', () => {
  expect(capabilityOf(readings(MEAN_16_SIGMA_2))).toMatchObject({
    mean: 16,
    sigma: 2,
    cp: 1,
    cpk: expect.closeTo(0.6667, 4),
  })
  expect(capabilityOf(readings(MEAN_16_SIGMA_2, { min: 8 }))).toMatchObject({
    cp: null,
    cpk: expect.closeTo(1.3333, 4),
  })
})

const FLOW_RATES = [49.6, 47.6, 49.9, 51.3, 47.8, 51.2, 52.6, 52.4, 53.6, 52.1]

it('gives the control limits of the ten flow rates (§6.3.2.2)', () => {
  const [centre, lower, upper] = [50.81, 45.8159, 55.8041].map((value) => expect.closeTo(value, 4))
  expect(controlLimits(FLOW_RATES)).toEqual({ centre, lower, upper })
})

it('gives the weighted averages of the twenty readings (§6.3.2.4)', () => {
  const values = [52, 47, 53, 49.3, 50.1, 47, 51, 50.1, 51.2, 50.5, ...FLOW_RATES]
  expect([1, 2, 10, 20].map((count) => movingAverage(values.slice(0, count), 50).toFixed(2))).toEqual([
    '50.60',
    '49.52',
    '50.33',
    '51.99',
  ])
})

it.each([
  [[], 'it takes 30 readings'],
  [[...MEAN_16_SIGMA_2.slice(2), null, NaN], 'it takes 30 readings'],
  [times(200, (index) => 12.1 + (index % 3) * 2e-15), 'the readings have no spread'],
  [[...times(199, () => 12.1), 12.2], 'the spread is finer than the readings'],
])('gives no index and no drift for too few readings, or too little spread (%#)', (values, whyNone) => {
  const capability = capabilityOf(readings(values))
  expect(capability).toMatchObject({ cp: null, cpk: null, whyNone, drift: null })
  expect(describeCapability(capability, 'Hz')).not.toMatch(/e-|NaN|Infinity/)
})

it('never rounds an index up', () => {
  expect([1.3299, 1.13, -0.001].map(formatIndex)).toEqual(['1.32', '1.13', '-0.01'])
})

it('flags a drift of three deviations before any board fails, though one had an open joint, and seldom a steady line', () => {
  const drifts = (shiftAt) =>
    times(300, (seed) => {
      const random = seededRandom(seed)
      return capabilityOf(
        readings(times(200, (index) => (index === 20 ? 0 : 14 + 0.3 * (gaussian(random) + shiftAt(index))))),
      ).drift
    })
  expect(
    drifts((index) => -Math.max(0, 3 * (index - 160)) / 40).filter((drift) => drift === 'down').length,
  ).toBeGreaterThan(290)
  expect(drifts(() => 0).filter(Boolean).length).toBeLessThan(2)
})

it('puts every reading in one bin, and leaves no false gap between coarse ones', () => {
  const random = seededRandom(1)
  const values = times(200, () => Math.round(3 * gaussian(random)) * 0.0049 + 2.5)
  const bins = histogramOf(readings(values))
  for (const { from, to, count } of bins)
    expect(values.filter((value) => value >= from && value < to)).toHaveLength(count)
  expect(bins.reduce((sum, { count }) => sum + count, 0)).toBe(200)
  expect(histogramOf(readings(times(200, (index) => 10 + (index % 5)))).map(({ count }) => count)).toEqual([
    40, 40, 40, 40, 40,
  ])
})
