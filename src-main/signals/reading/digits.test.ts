import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { decode, METER, meterWithShortLow, sampled, tableOf } from '../../../test/captures'
import { samples } from '../../../test/samples'
import { scoped, TRANSFER } from '../../../test/scope'
import { captureVcd } from '../viewing/export'

const WRITERS = {
  decimals: (digits) => (seconds) => seconds.toFixed(digits + 2),
  truncated: (digits) => (seconds) => seconds.toFixed(12).slice(0, digits - 10),
  exponent: (digits) => (seconds) => seconds.toExponential(digits - 1).toUpperCase(),
  shortest: (digits) => (seconds) => String(Number(seconds.toPrecision(digits))),
}
const written = ({ names, rows }, write, head = '') =>
  `${head}Time [s],${names}\n${rows.map(([ns, ...values]) => `${write(ns / 1e9)},${values}\n`).join('')}`
const retimed = ({ names, rows }, change) => ({ names, rows: rows.map(([ns, ...rest]) => [change(ns), ...rest]) })
const rowsOf = ({ names, timesNs, volts }, cell = (value) => value.toFixed(2)) => ({
  names,
  rows: timesNs.map((ns, row) => [ns, ...volts.map((each) => cell(each[row]))]),
})
const asLevel = (volts) => Number(volts > 1.6)
const rulesOf = ({ violations }) => violations.map(({ rule, timeNs }) => `${rule} at ${Math.round(timeNs / 1000)} µs`)

/** Every CLB LOW lasts just the 5 µs that the datasheet asks for. */
const atLimit = (table, startNs) => retimed(table, (ns) => (ns * 5) / 6 + startNs)
const SHORT_LOW = tableOf(meterWithShortLow(2))
const SHORT_TRANSFER = { ...SHORT_LOW, rows: SHORT_LOW.rows.slice(0, TRANSFER.rows.length) }

describe('a good bus at its limit, whose times have too few digits', () => {
  const writers = fc.tuple(fc.constantFrom(...Object.keys(WRITERS)), fc.integer({ min: 2, max: 6 }))
  const holds = (options, check, quick, full) =>
    fc.assert(
      fc.property(writers, fc.record(options), ([name, digits], drawn) => {
        expect(check(WRITERS[name](digits), drawn).violations.slice(0, 2)).toEqual([])
      }),
      { seed: 18, numRuns: samples(quick, full), endOnFailure: true },
    )

  it('has no violation as a list of edges', () => {
    const options = {
      hertz: fc.constantFrom(1e6, 2e6, 3e6, 16e6, 24e6, 1e8),
      startNs: fc.constantFrom(0, -3_000_300, 95_000_700),
      rate: fc.constantFrom('declared', 'given'),
    }
    const check = (write, { hertz, startNs, rate }) => {
      const table = sampled(atLimit(tableOf(METER), startNs), hertz, 0.4, 1.0003)
      const file = written(table, write, rate === 'declared' ? `; Samplerate: ${hertz} Hz\n` : '')
      return decode(file, 'pcf2111c', { sampleRate: rate === 'given' ? `${hertz}` : undefined })
    }
    holds(options, check, 25, 300)
  })

  it('has no violation as levels or voltages, evenly spaced or with rows missing', () => {
    const options = {
      periodNs: fc.constantFrom(250, 333, 400, 500, 1000),
      startNs: fc.constantFrom(0, -400_100, 9_700_000),
      isLogic: fc.boolean(),
      missing: fc.constantFrom('none', 'none', 'one', 'a run', 'every seventh', 'half of the second half'),
    }
    const KEEPS = {
      none: () => true,
      one: (row, count) => row !== count >> 1,
      'a run': (row, count) => Math.abs(row - count / 2) > 4,
      'every seventh': (row) => row % 7 !== 3,
      'half of the second half': (row, count) => row < count / 2 || row % 2,
    }
    const check = (write, { periodNs, startNs, isLogic, missing }) => {
      const scope = scoped(atLimit(TRANSFER, startNs), { periodNs, startNs: startNs - 4000 })
      const { names, rows } = rowsOf(scope, isLogic ? asLevel : undefined)
      const kept = rows.filter((_, row) => KEEPS[missing](row, rows.length))
      return decode(written({ names, rows: kept }, write), 'pcf2111c')
    }
    holds(options, check, 15, 300)
  })

  it('has no violation where the far times have lost digits, and no rate is known, nor in its export', () => {
    const table = sampled(atLimit(tableOf(METER), 0), 16e6, 0.4, 1.0137)
    const { violations, period, decoding } = decode(written(table, WRITERS.shortest(4)), 'pcf2111c')
    const vcd = [...captureVcd(decoding.digitising.capture, period)].join('')
    expect([violations, decode(vcd, 'pcf2111c').violations]).toEqual([[], []])
    expect(period.description).toContain("The file's times have too few digits")
  })
})

describe('a CLB LOW of 2 µs', () => {
  it.each([
    ['voltages', undefined],
    ['levels', asLevel],
  ])('is found in evenly spaced %s whose times repeat, by the number of its row', (_, cell) => {
    const scope = scoped(SHORT_TRANSFER, { periodNs: 250, startNs: -4000 })
    const result = decode(written(rowsOf(scope, cell), WRITERS.decimals(3)), 'pcf2111c')
    expect(result.violations).toMatchObject([{ rule: 'tWL', measuredNs: expect.closeTo(2000, -2) }])
    expect([result.period.ns, result.summaries]).toEqual([250, ['BP2 0000000F']])
  })

  it('is found in a list of edges where the digits are fine enough, though later ones are not', () => {
    const result = decode(written(SHORT_LOW, WRITERS.shortest(3)), 'pcf2111c')
    expect(rulesOf(result)).toEqual(['tWL at 84 µs'])
    expect(result.period.roundingNs).toBeGreaterThan(5000)
  })

  it('is found in uneven voltages whose digits are fine enough', () => {
    const { names, rows } = rowsOf(scoped(SHORT_TRANSFER, { periodNs: 333 }))
    const file = written({ names, rows: rows.filter((_, row) => row % 7 !== 3) }, WRITERS.exponent(4))
    expect(rulesOf(decode(file, 'pcf2111c'))).toEqual(['tWL at 84 µs'])
  })
})

it('keeps the times of rows whose spacing changes only a little', () => {
  const slowing = (ns) => (ns < 300_000 ? ns : 300_000 + (ns - 300_000) * 1.25)
  const file = written(retimed(rowsOf(scoped(atLimit(TRANSFER, 0))), slowing), WRITERS.decimals(7))
  const { margins, violations } = decode(file, 'pcf2111c')
  expect(violations).toEqual([])
  expect(margins.find(({ rule }) => rule === 'tWL').worst.measuredNs).toBeLessThan(5000)
})
