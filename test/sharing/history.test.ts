import { describe, expect, it, vi } from 'vitest'
import { VERDICTS } from '@shared/board-test/run'
import { seededRandom } from '@shared/simulation/random'
import { batchesOf, summaryOf } from '../../src-main/history/history'
import { recordRepair, storyOf } from '../../src-main/history/story'
import { inTimeZone, quickStore } from '../history/scratch'
import { has } from '../needs'
import { failedStep, header, OPEN_LED, reading, step, storeRun } from '../sample-runs'
import { samples } from '../samples'
import { historyAt, send, usePostgres } from './plant'
import { query } from './postgres'

const at = (minute) => new Date(Date.UTC(2026, 2, 1, 0, minute)).toISOString()
const without = (key) => (item) => ({ ...item, [key]: undefined })

async function listed(history, filter) {
  const runs = []
  for await (const batch of batchesOf(history, filter)) runs.push(...batch)
  return runs.map(without('id'))
}

describe.skipIf(!has('postgres'))('the history of all stations', () => {
  const postgres = usePostgres()

  it('counts a board that fails at one bench, is repaired at another and passes at a third, in any order of arrival', async () => {
    const url = await postgres().emptyDatabase()
    const [first, second, third] = [quickStore(), quickStore(), quickStore()]
    storeRun(first, 'fail', { serial: 'sn-1', station: 'one', startedAt: at(0) })
    storeRun(third, 'pass', { serial: 'SN-1', station: 'three', startedAt: at(60) })
    storeRun(third, 'pass', { serial: 'SN-2', station: 'three', startedAt: at(61) })
    for (const store of [third, first]) await send(store, url)
    const history = historyAt(url)
    const failed = (await history.search({ verdict: 'fail' })).runs[0]
    const repair = await recordRepair(second, history, failed.id, { action: 'resoldered' })
    await send(second, url)

    expect(await history.attempts(failed.id)).toMatchObject([
      { attempt: 1, station: 'one' },
      { attempt: 2, station: 'three' },
    ])
    expect(await history.statistics({ simulated: false })).toMatchObject({
      firstPass: { passed: 1, failed: 1 },
      stations: [
        { station: 'one', firstPass: { passed: 0, failed: 1 } },
        { station: 'three', firstPass: { passed: 1, failed: 0 }, runs: { pass: 2 } },
      ],
    })
    expect((await history.statistics({ simulated: false, station: 'three' })).firstPass).toEqual({
      passed: 1,
      failed: 0,
    })
    expect((await storyOf(third, third.get(1), [third, history])).failures).toMatchObject([
      { station: 'one', repairs: [repair] },
    ])
    // Both databases have the first failure, and it is told once, under this bench's number.
    const later = storeRun(first, 'fail', { serial: 'SN-1', startedAt: at(90) })
    expect(await storyOf(first, first.get(later), [first, history])).toMatchObject({
      failures: [{ id: 1, allStations: false, repairs: [repair] }],
      fixes: [{ action: 'resoldered', location: 'PCA9922 #2, pin 10 (LED5)', passed: 1, retested: 1 }],
    })
  })

  it('gives, for runs spread over three benches, all that one bench gives that made them all', async () => {
    inTimeZone('Asia/Kathmandu')
    const url = await postgres().emptyDatabase()
    const random = seededRandom(7)
    const pick = (items) => items[Math.floor(items.length * random())]
    const [whole, ...benches] = Array.from({ length: 4 }, quickStore)
    vi.useFakeTimers({ toFake: ['Date'] })
    for (let index = 0; index < samples(90, 150); index++) {
      const [bench, verdict] = [pick([0, 1, 2]), pick([...VERDICTS, 'pass', 'fail'])]
      const fails = verdict === 'fail' || (verdict !== 'pass' && random() < 0.3)
      const findings = [{ ...OPEN_LED, place: pick(['2.5', 'CLK']) }]
      const steps = [
        step({ measurements: [reading({ value: random() })] }),
        ...(fails ? [failedStep({ title: pick(['A', 'B']), findings })] : []),
      ]
      const changes = {
        serial: `${pick(['sn_', 'SN_', 'X%'])}${Math.floor(8 * random())}`,
        startedAt: at(37 * index),
        simulated: random() < 0.2,
        station: `bench-${bench}`,
        plan: { ...header().plan, name: pick(['Meter', 'Meter', 'Burn-in']) },
      }
      const action = pick(['resoldered', 'replaced'])
      vi.setSystemTime(at(37 * index + pick([1, 900])))
      for (const store of [whole, benches[bench]]) {
        const id = storeRun(store, verdict, changes, steps)
        if (fails) await recordRepair(store, store, id, { action })
      }
    }
    vi.useRealTimers()
    for (const store of benches) await send(store, url)
    const shared = historyAt(url)

    const days = { from: '2026-03-02', to: '2026-03-03' }
    for (const filter of [
      {},
      days,
      { serial: 'n_' },
      { serial: '%3', ...days },
      { verdict: 'fail', plan: 'Meter', simulated: false },
    ]) {
      const expected = await listed(whole, filter)
      expect(expected.length).toBeGreaterThan(0)
      expect(await listed(shared, filter)).toEqual(expected)
      const firstPage = await shared.search(filter, undefined, 2)
      const nextPage = await shared.search(filter, firstPage.runs.at(-1).id, 2)
      expect([...firstPage.runs, ...nextPage.runs].map(without('id'))).toEqual(expected.slice(0, 4))
    }
    for (const scope of [{ simulated: false }, { simulated: true }, { simulated: false, plan: 'Meter', ...days }]) {
      const [ours, theirs] = [await summaryOf(whole, scope), await summaryOf(shared, scope)]
      const readings = ({ trends }) =>
        Object.fromEntries(
          trends.map(({ series, points }) => [series.plan + series.step, points.map(without('runId'))]),
        )
      expect(without('stations')(theirs.statistics)).toEqual(ours.statistics)
      expect(readings(theirs)).toEqual(readings(ours))
    }
    for (const { id } of whole.search({ verdict: 'fail' }, undefined, 6).runs) {
      const fixes = whole.fixesFor(whole.get(id))
      expect(new Set(await shared.fixesFor(whole.get(id)))).toEqual(new Set(fixes))
    }
    const [{ boards }] = await query(
      url,
      'SELECT count(*) AS boards FROM pinbench.first_pass_list WHERE passed AND NOT simulated',
    )
    expect(Number(boards)).toBe(whole.statistics({ simulated: false }).firstPass.passed)
  })
})
