import { copyFileSync } from 'node:fs'
import { join } from 'node:path'
import Database from 'libsql'
import { beforeEach, expect, it } from 'vitest'
import { summaryOf } from '../../src-main/history/history'
import { addToPeriods } from '../../src-main/history/sqlite/periods'
import { indexedParts } from '../../src-main/history/sqlite/search'
import { levelOf, signalOf } from '../../src-main/pins/trace'
import { REPORTS } from '../../src-main/reports'
import { ROOT } from '../needs'
import { failedStep, header, step, storeRun } from '../sample-runs'
import { scratchPath, scratchStore } from './scratch'

function releasedFile() {
  const path = scratchPath()
  copyFileSync(join(ROOT, 'test', 'fixtures', 'records-v1.db'), path)
  return path
}

/** Adds runs to a version-1 file, each as the first of a board, under the release's key for its serial. */
function storeAsReleased(path, runs) {
  const file = new Database(path)
  const run = (sql, ...values) => file.prepare(sql).run(values)
  for (const [serial, verdict] of runs) {
    const key = serial.toUpperCase()
    const steps = [verdict === 'fail' ? failedStep() : step()]
    const { lastInsertRowid: id } = run(
      "INSERT INTO runs VALUES (NULL, ?, ?, 1, 0, ?, ?, NULL, '', '', '', '1.0.0', 'Meter', 1, 2)",
      ...[serial, key, verdict, header().startedAt],
    )
    run('INSERT INTO steps VALUES (?, 0, ?)', id, JSON.stringify(steps[0]))
    run('INSERT INTO serial_parts (rowid, parts) VALUES (CAST(? AS INTEGER), ?)', id, indexedParts(key))
    addToPeriods({ run }, id, header().startedAt)
  }
  file.close()
}

let store
beforeEach(() => void (store = scratchStore(releasedFile())))

it('reads every record of a version-1 database, and makes every report of it', () => {
  const runs = [1, 2, 3, 4, 5].map((id) => store.get(id))
  expect(runs.map(({ serial, verdict, simulated, steps }) => [serial, verdict, simulated, steps.length])).toEqual([
    ['SN-001', 'pass', true, 10],
    ['SN-002', 'fail', true, 10],
    ['SN-002', 'pass', true, 10],
    ['Größe-003', 'incomplete', false, 10],
    ['SN-004', 'aborted', false, 2],
  ])
  for (const run of runs) {
    expect(run).toMatchObject({
      operator: 'Day shift',
      station: 'bench-1',
      appVersion: '1.0.0',
      board: { led: { chain: 8 } },
      plan: { steps: { length: 10 } },
    })
    for (const report of Object.values(REPORTS)) expect(report(run)).toContain(run.serial)
  }
  expect(runs[1].steps[2].findings).toMatchObject([{ place: '2.5', pin: 'pin 10 (LED5)' }])
})

it('never claims that one of its runs left nothing untested', () => {
  for (const run of [store.get(1), ...store.search({}).runs])
    expect(run).toMatchObject({ warnings: [], untested: [expect.stringMatching(/^Not recorded/)] })
  for (const report of Object.values(REPORTS)) expect(report(store.get(1))).toContain('Not recorded')
  const caveats = { warnings: ['Hot.'], untested: [] }
  expect(store.get(storeRun(store, 'pass', caveats))).toMatchObject(caveats)
})

it('counts as one board the serials that a scanner wrapped, and leaves them as they were stored', () => {
  const path = releasedFile()
  const serials = ['\x02SN-9\x03', 'SN-9', ']C1sn-9\u200b', ']C1SN-8']
  storeAsReleased(
    path,
    serials.map((serial, index) => [serial, index % 2 ? 'pass' : 'fail']),
  )
  const upgraded = scratchStore(path)
  storeRun(upgraded, 'fail', { serial: 'SN-8', board: upgraded.get(1).board }, [
    step({ outcome: 'fail', title: 'Late' }),
  ])
  expect(upgraded.statistics({ simulated: false, plan: 'Meter' })).toMatchObject({
    runs: { pass: 2, fail: 3 },
    firstPass: { passed: 1, failed: 1 },
    failures: { byPlaces: [{ name: 'PCA9922 #2: 2.5', boards: 1 }] },
  })
  const found = upgraded.search({ serial: '\x02sn-9\x1d' }).runs.reverse()
  expect(found.map(({ serial, attempt }) => [serial, attempt])).toEqual(
    serials.slice(0, 3).map((each, at) => [each, at + 1]),
  )
})

it('reads its traces', () => {
  for (const position of [2, 3]) {
    const { signals, codes, timesNs, startNs, endNs } = store.trace(2, position)
    const clock = [...codes].filter((code) => signals[signalOf(code)].name === 'CLK').map(levelOf)
    expect(clock.length).toBeGreaterThanOrEqual(2 * 64)
    expect(clock.every((level, edge) => level !== clock[edge - 1])).toBe(true)
    const times = [startNs, ...timesNs, endNs]
    expect(times).toEqual([...times].sort((a, b) => a - b))
  }
})

it('searches it, counts it and adds to it', async () => {
  const days = { from: '2026-12-19', to: '2026-12-21' }
  expect(store.search({ ...days, serial: 'ö' }).runs).toMatchObject([{ id: 4 }])
  const { statistics, trends } = await summaryOf(store, { ...days, simulated: true })
  expect(statistics).toMatchObject({
    firstPass: { passed: 1, failed: 1 },
    failures: { byPlaces: [{ name: 'PCA9922 #2: 2.5', boards: 1 }] },
  })
  expect(trends.find(({ series }) => series.name === 'Faulty LEDs').points.map(({ value }) => value)).toEqual([0, 1, 0])
  expect(store.attempts(storeRun(store, 'pass', { serial: 'sn-002', simulated: true }))).toHaveLength(3)
})
