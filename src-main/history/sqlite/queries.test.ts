import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { inTimeZone, quickStore } from '../../../test/history/scratch'
import { failedStep, header, OPEN_LED, reading, step, storeRun } from '../../../test/sample-runs'
import { summaryOf } from '../history'

const REAL = { simulated: false }
const serials = (store, filter) => store.search(filter).runs.map(({ serial }) => serial)
const planNamed = (name) => ({ ...header().plan, name })

describe('search', () => {
  it('takes every character of a serial literally, in any letter case', () => {
    const store = quickStore()
    for (const serial of ['A%1', 'A_1', 'AB1', 'a"b OR c*', 'Größe-é', 'abcdef-bcdefg'])
      storeRun(store, 'pass', { serial })
    expect(serials(store, { serial: '%' })).toEqual(['A%1'])
    expect(serials(store, { serial: ' a_1 ' })).toEqual(['A_1'])
    expect(serials(store, { serial: '"B or C*' })).toEqual(['a"b OR c*'])
    expect(serials(store, { serial: 'GRÖßE-E\u0301' })).toEqual(['Größe-é'])
    expect(serials(store, { serial: 'abcdefg' })).toEqual([])
  })

  it('finds exactly the serials that contain the text', () => {
    const store = quickStore()
    const text = (maxLength) => fc.string({ unit: fc.constantFrom(...'AB%🙂'), minLength: 1, maxLength })
    const all = fc.sample(text(14), { numRuns: 45, seed: 1 })
    for (const serial of all) storeRun(store, 'pass', { serial })
    for (const serial of [...fc.sample(text(8), { numRuns: 100, seed: 2 }), ...all])
      expect(serials(store, { serial })).toEqual(all.filter((each) => each.includes(serial)).reverse())
  })

  it('combines verdict, plan and source, and names the failed steps', () => {
    const store = quickStore()
    storeRun(store, 'fail', { serial: 'A' })
    storeRun(store, 'fail', { serial: 'B', simulated: true })
    storeRun(store, 'pass', { serial: 'C' })
    storeRun(store, 'fail', { serial: 'D', plan: planNamed('Other') })
    expect(serials(store, { verdict: 'fail' })).toEqual(['D', 'B', 'A'])
    expect(store.search({ verdict: 'fail', plan: 'Meter', ...REAL }).runs).toMatchObject([
      { serial: 'A', simulated: false, failedSteps: ['LED detection'] },
    ])
    expect(store.catalog()).toMatchObject({ plans: ['Meter', 'Other'], hasRealRuns: true, hasSimulatedRuns: true })
  })

  it('turns pages without a gap or a repeat while runs arrive', () => {
    const store = quickStore()
    for (let run = 0; run < 52; run++) storeRun(store, 'pass')
    const first = store.search({ serial: 'SN' })
    storeRun(store, 'pass')
    expect(first).toMatchObject({ more: true, runs: { length: 50 } })
    expect(store.search({ serial: 'SN' }, first.runs.at(-1).id)).toMatchObject({
      more: false,
      runs: [{ id: 2 }, { id: 1 }],
    })
  })

  it("numbers one board's attempts, apart from simulated runs of its serial", () => {
    const store = quickStore()
    storeRun(store, 'fail', { serial: 'sn-1' })
    storeRun(store, 'pass', { serial: 'SN-1', simulated: true })
    storeRun(store, 'pass', { serial: 'SN-10' })
    storeRun(store, 'pass', { serial: 'SN-1' })
    for (const id of [1, 4])
      expect(store.attempts(id)).toMatchObject([
        { id: 1, attempt: 1, verdict: 'fail' },
        { id: 4, attempt: 2, verdict: 'pass' },
      ])
  })
})

describe('days', () => {
  it.each([
    ['Asia/Kathmandu', '2026-03-08', '2026-03-07T18:15:00Z', '2026-03-08T18:15:00Z'],
    ['America/New_York', '2026-03-08', '2026-03-08T05:00:00Z', '2026-03-09T04:00:00Z'],
    ['America/Havana', '2026-03-08', '2026-03-08T05:00:00Z', '2026-03-09T04:00:00Z'],
  ])('run from midnight to midnight in %s', (zone, day, start, end) => {
    inTimeZone(zone)
    const store = quickStore()
    const times = {
      before: Date.parse(start) - 1,
      first: Date.parse(start),
      last: Date.parse(end) - 1,
      after: Date.parse(end),
    }
    for (const [serial, ms] of Object.entries(times))
      storeRun(store, 'pass', { serial, startedAt: new Date(ms).toISOString() })
    const days = { from: day, to: day }
    expect(serials(store, days)).toEqual(['last', 'first'])
    expect(store.statistics({ ...days, ...REAL }).runs.pass).toBe(2)
    expect(store.trend(1, days).map(({ serial }) => serial)).toEqual(['first', 'last'])
  })

  it('select the same runs as a plain comparison, even when the clock jumps about', () => {
    inTimeZone('UTC')
    const store = quickStore()
    const dates = (seed, numRuns) =>
      fc
        .sample(fc.noBias(fc.integer({ min: Date.UTC(2024, 0), max: Date.UTC(2027, 0) })), { seed, numRuns })
        .map((ms) => new Date(ms).toISOString())
    const starts = dates(1, 150)
    for (const startedAt of starts) storeRun(store, 'pass', { startedAt })
    const others = dates(2, 100)
    others.forEach((other, index) => {
      const [from, to] = [other.slice(0, 10), starts[index].slice(0, 10)].sort()
      const expected = starts.filter((start) => start.slice(0, 10) >= from && start.slice(0, 10) <= to).length
      expect(store.statistics({ from, to, ...REAL }).runs.pass).toBe(expected)
      expect(store.search({ from, to }, undefined, 200).runs).toHaveLength(expected)
    })
    expect(store.search({ from: '0002-01-01', to: '9999-12-31' }, undefined, 200).runs).toHaveLength(150)
  })

  it('are refused in the wrong order', () => {
    expect(() => quickStore().search({ from: '2026-03-02', to: '2026-03-01' })).toThrow('is after the last')
  })
})

describe('first-pass yield', () => {
  it.each([
    ['a pass', ['pass'], 1, 0],
    ['a pass after repair as a failure', ['fail', 'fail', 'pass'], 0, 1],
    ['a later failure as the pass it first was', ['pass', 'fail'], 1, 0],
    ['runs that judged nothing as no attempt', ['incomplete', 'aborted', 'error', 'pass'], 1, 0],
    ['a board that was never judged neither way', ['incomplete'], 0, 0],
  ])('counts %s', (_case, verdicts, passed, failed) => {
    const store = quickStore()
    for (const verdict of verdicts) storeRun(store, verdict)
    expect(store.statistics(REAL).firstPass).toEqual({ passed, failed })
  })

  it('counts a run that was stopped after a failed step as a failure', () => {
    const store = quickStore()
    storeRun(store, 'aborted', {}, [failedStep()])
    storeRun(store, 'pass')
    expect(store.statistics(REAL).firstPass).toEqual({ passed: 0, failed: 1 })
  })

  it("does not count today's retest of yesterday's failure as a first pass", () => {
    const store = quickStore()
    storeRun(store, 'fail')
    storeRun(store, 'pass', { startedAt: '2026-03-09T10:00:00Z' })
    expect(store.statistics({ ...REAL, from: '2026-03-05' })).toMatchObject({
      firstPass: { passed: 0, failed: 0 },
      runs: { pass: 1 },
    })
  })

  it('is kept for each plan', () => {
    const store = quickStore()
    storeRun(store, 'pass')
    storeRun(store, 'fail', { plan: planNamed('After burn-in') })
    expect(store.statistics({ ...REAL, plan: 'After burn-in' }).firstPass).toEqual({ passed: 0, failed: 1 })
    expect(store.statistics(REAL).firstPass).toEqual({ passed: 1, failed: 1 })
  })
})

it('ranks failures by the number of boards, not of retests', () => {
  const store = quickStore()
  const lcd = failedStep({ title: 'LCD', findings: [{ ...OPEN_LED, chip: 'PCF2111C', place: 'S7' }] })
  for (let retest = 0; retest < 5; retest++) storeRun(store, 'fail', {}, [lcd])
  for (const serial of ['B', 'C']) storeRun(store, 'fail', { serial })
  expect(store.statistics(REAL).failures).toEqual({
    bySteps: [
      { name: 'LED detection', boards: 2 },
      { name: 'LCD', boards: 1 },
    ],
    byPlaces: [
      { name: 'PCA9922 #2: 2.5', label: 'PCA9922 #2, pin 10 (LED5)', boards: 2 },
      { name: 'PCF2111C: S7', label: 'PCF2111C, pin 10 (LED5)', boards: 1 },
    ],
  })
})

it('keeps simulated runs out of the real yield, Pareto and trends, and shows them on their own', async () => {
  const store = quickStore()
  storeRun(store, 'fail', { simulated: true })
  storeRun(store, 'pass')
  expect(await summaryOf(store, REAL)).toMatchObject({
    statistics: { firstPass: { passed: 1, failed: 0 }, runs: { fail: 0 }, failures: { bySteps: [], byPlaces: [] } },
    trends: [{ points: [{ value: 12.5 }] }],
  })
  expect(await summaryOf(store, { simulated: true })).toMatchObject({
    statistics: { firstPass: { passed: 0, failed: 1 } },
    trends: [{ points: [{ value: 80 }] }],
  })
})

it("gives the newest readings of a trend, each with the limits of its day, and none for an operator's answer", () => {
  const store = quickStore()
  const answer = reading({ name: 'All lit', source: 'observed' })
  for (let value = 1; value <= 203; value++)
    storeRun(store, 'pass', {}, [step({ measurements: [answer, reading({ value, limit: { max: value + 1 } })] })])
  const { series } = store.catalog()
  expect(series).toMatchObject([{ name: 'Offset', unit: 'mV', step: 'LED detection' }])
  const points = store.trend(series[0].id)
  expect([points[0], points.at(-1)]).toMatchObject([
    { runId: 4, value: 4, limit: { max: 5 } },
    { runId: 203, value: 203, limit: { max: 204 } },
  ])
})
