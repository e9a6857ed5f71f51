// What a board, a step and a place are, in this bench's file and in the shared database, and after an upgrade of each.
import { copyFileSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import Database from 'libsql'
import { describe, expect, it } from 'vitest'
import { ALREADY_NAMED } from '@shared/board-test/explained'
import { describeFailure } from '@shared/history/repairs'
import { pareto } from '@shared/history/yield'
import { renamed, unrelated } from '@shared/products/names'
import { summaryOf } from '../../src-main/history/history'
import { addToPeriods } from '../../src-main/history/sqlite/periods'
import { recordRepair, storyOf } from '../../src-main/history/story'
import { REPORTS } from '../../src-main/reports'
import { has, ROOT } from '../needs'
import { failedStep, header, OPEN_LED, reading, step, storeRun } from '../sample-runs'
import { historyAt, send, usePostgres } from '../sharing/plant'
import { query } from '../sharing/postgres'
import { quickStore, scratchPath, scratchStore } from './scratch'

const RELEASE = join(ROOT, 'test', 'fixtures', 'release-1.1')
const [METER, CLOCK] = ['Meter', 'Clock'].map((name) => ({ ...header().board, name }))
const planNamed = (name) => ({ ...header().plan, name })
const at = (minute) => new Date(Date.UTC(2026, 2, 1, 0, minute)).toISOString()
const storyIn = async (history, id) => storyOf(history, await history.get(id))

const WIDE_THEN_TIGHT = [step(), failedStep({ measurements: [reading({ limit: { max: 5 }, outcome: 'fail' })] })]
const STOPPED_RETRY = [step({ outcome: 'aborted', attempts: 2, measurements: [] })]

async function expectTwoTrends(history, plan) {
  const { trends, statistics } = await summaryOf(history, { simulated: false, plan })
  expect(trends.map(({ series, points }) => [series.step, points.map(({ limit }) => limit.max)])).toEqual([
    ['LED detection', [50, 50]],
    ['LED detection (2)', [5, 5]],
  ])
  expect(statistics.failures.bySteps).toEqual([{ name: 'LED detection (2)', boards: 2 }])
  const [run] = (await history.search({ plan })).runs
  expect(run.failedSteps).toEqual(['LED detection (2)'])
  const record = await history.get(run.id)
  for (const report of Object.values(REPORTS)) expect(report(record)).toContain('LED detection (2)')
}

function countsRightly(historyOf) {
  it('takes one serial on two products for two boards', async () => {
    const store = quickStore()
    const failed = storeRun(store, 'fail', { board: METER, startedAt: at(0) })
    await recordRepair(store, store, failed, { action: 'resoldered' })
    storeRun(store, 'pass', { board: CLOCK, startedAt: at(1) })
    const history = await historyOf(store)
    const [clock, meter] = (await history.search({})).runs
    expect([clock.attempt, (await history.attempts(clock.id)).length]).toEqual([1, 1])
    expect((await history.statistics({ simulated: false })).firstPass).toEqual({ passed: 1, failed: 1 })
    expect((await storyIn(history, clock.id)).failures).toEqual([])
    expect(await history.repairsOf(await history.get(clock.id))).toEqual([])
    expect((await storyIn(history, meter.id)).fixes).toEqual([])
  })

  it('follows a board through renames of its product and of the generated plan, but not into a copy', async () => {
    const store = quickStore()
    const gauge = renamed(renamed(METER, 'Dial'), 'Gauge')
    const under = (board, minute) => ({ board, plan: planNamed(board.name), startedAt: at(minute) })
    await recordRepair(store, store, storeRun(store, 'fail', under(METER, 0)), { action: 'resoldered' })
    storeRun(store, 'pass', under(gauge, 1))
    storeRun(store, 'fail', { ...under(gauge, 2), serial: 'SN-2' })
    storeRun(store, 'pass', under(unrelated(gauge, 'Copy'), 3))
    const history = await historyOf(store)
    const [copy, other, retest] = (await history.search({})).runs
    expect([retest.attempt, copy.attempt]).toEqual([2, 1])
    expect((await history.statistics({ simulated: false })).firstPass).toEqual({ passed: 1, failed: 2 })
    expect((await storyIn(history, retest.id)).failures).toMatchObject([{ repairs: { length: 1 } }])
    expect((await storyIn(history, other.id)).fixes).toMatchObject([{ passed: 1, retested: 1 }])
  })

  it('blames no step for a fault that another has named, and still one whose retry was stopped', async () => {
    const store = quickStore()
    storeRun(store, 'fail', {}, [failedStep(), failedStep({ title: 'Current', findings: [], notes: [ALREADY_NAMED] })])
    storeRun(store, 'aborted', { serial: 'SN-2' }, STOPPED_RETRY)
    const history = await historyOf(store)
    expect((await history.statistics({ simulated: false })).failures.bySteps).toEqual([
      { name: 'LED detection', boards: 2 },
    ])
    expect((await history.search({ verdict: 'fail' })).runs[0].failedSteps).toEqual(['LED detection', 'Current'])
  })

  it('finds a whole serial, and not those that contain it', async () => {
    const store = quickStore()
    for (const serial of ['SN-1', 'SN-10']) storeRun(store, 'pass', { serial })
    const { runs } = await (await historyOf(store)).search({ serial: 'sn-1', wholeSerial: true })
    expect(runs).toMatchObject([{ serial: 'SN-1' }])
  })

  it('tells two steps of one title apart', async () => {
    const store = quickStore()
    for (const serial of ['A', 'B']) storeRun(store, 'fail', { serial }, WIDE_THEN_TIGHT)
    await expectTwoTrends(await historyOf(store), 'Meter')
  })

  it("shows a place as its finding's pin, which each product may have elsewhere", async () => {
    const store = quickStore()
    const finding = (changes) => [failedStep({ findings: [{ ...OPEN_LED, ...changes }] })]
    for (const serial of ['A', 'B']) storeRun(store, 'fail', { serial, board: METER })
    storeRun(store, 'fail', { board: CLOCK }, finding({ pin: 'pin 8 (LED5)' }))
    storeRun(store, 'fail', { board: METER }, finding({ chip: 'Board', place: 'rail', pin: 'the supply pins' }))
    const history = await historyOf(store)
    const { byPlaces } = (await history.statistics({ simulated: false })).failures
    expect(byPlaces.map(({ name }) => name)).toEqual(['PCA9922 #2: 2.5', 'Board: rail', 'PCA9922 #2: 2.5'])
    expect(pareto(byPlaces).map(({ name, boards }) => [name, boards])).toEqual([
      ['PCA9922 #2, pin 10 (LED5)', 2],
      ['Board: rail', 1],
      ['PCA9922 #2, pin 8 (LED5)', 1],
    ])
    const failures = await history.failuresOf(header({ serial: 'A', board: METER }))
    expect(failures.map(describeFailure)).toEqual(['PCA9922 #2, pin 10 (LED5)'])
  })
}

/** Runs as the last release stored them: it took the last two for one board, and the one before them for unjudged. */
const OLD_RUNS = [
  ['Twice', 'A', METER, 'fail', WIDE_THEN_TIGHT],
  ['Twice', 'B', METER, 'fail', WIDE_THEN_TIGHT],
  ['Once', 'C', METER, 'aborted', STOPPED_RETRY],
  ['Once', 'D', METER, 'pass', [step()]],
  ['Once', 'D', CLOCK, 'fail', [failedStep()]],
].map(([name, serial, board, verdict, steps], index) => {
  const plan = { ...planNamed(name), steps: steps.map(({ run }) => ({ run })) }
  return { id: 101 + index, startedAt: at(index), serial, board, plan, verdict, steps }
})

async function expectOldRunsRight(history) {
  await expectTwoTrends(history, 'Twice')
  expect((await history.statistics({ simulated: false, plan: 'Once' })).firstPass).toEqual({ passed: 1, failed: 2 })
  expect((await history.search({ plan: 'Once' })).runs.map(({ attempt }) => attempt)).toEqual([1, 1, 1])
}

describe("this bench's records", () => {
  countsRightly((store) => store)

  it('puts the runs of version 2 right', async () => {
    const path = scratchPath()
    copyFileSync(join(RELEASE, 'data', 'records.db'), path)
    const file = new Database(path)
    const run = (sql, ...values) => file.prepare(sql).run(values)
    for (const { id, startedAt, serial, board, plan, verdict, steps } of OLD_RUNS) {
      const [planId, boardId] = [plan, board].map(
        (each) => run('INSERT INTO documents VALUES (NULL, random(), ?)', JSON.stringify(each)).lastInsertRowid,
      )
      run(
        "INSERT INTO runs VALUES (?, ?, ?, ?, 0, ?, ?, NULL, '', '', '', '', ?, ?, ?, NULL, NULL, NULL)",
        ...[id, serial, serial, board === CLOCK ? 2 : 1, verdict, startedAt, plan.name, planId, boardId],
      )
      steps.forEach((each, position) => run('INSERT INTO steps VALUES (?, ?, ?)', id, position, JSON.stringify(each)))
      addToPeriods({ run }, id, startedAt)
    }
    file.close()
    await expectOldRunsRight(scratchStore(path))
  })
})

describe.skipIf(!has('postgres'))('the shared database', () => {
  const postgres = usePostgres()

  countsRightly(async (store) => {
    const url = await postgres().emptyDatabase()
    await send(store, url)
    return historyAt(url)
  })

  /** With version 1's columns only, and after its check of the version. */
  async function sendAsReleased(url) {
    expect(await query(url, 'SELECT version FROM pinbench.version')).toEqual([{ version: 1 }])
    const statements = OLD_RUNS.flatMap(({ id, startedAt, serial, board, plan, verdict, steps }) => [
      `INSERT INTO documents VALUES ('plan ${id}', '${JSON.stringify(plan)}'), ('board ${id}', '${JSON.stringify(board)}')`,
      `INSERT INTO runs OVERRIDING SYSTEM VALUE VALUES (${id}, gen_random_uuid(), '${startedAt}', NULL, now(), false,
         '${serial}', '${serial}', '${verdict}', nullif('${verdict}', 'aborted'), '', '', '', '', '${board.name}',
         '${plan.name}', '{${verdict === 'fail' ? 'LED detection' : ''}}', '{}', 'plan ${id}', 'board ${id}', 'none', 'none')`,
      ...steps.map((each, position) => `INSERT INTO steps VALUES (${id}, ${position}, '${JSON.stringify(each)}')`),
      ...steps.map(
        (_, ordinal) => `INSERT INTO readings (run_id, series_id, started_at, ordinal, outcome)
         VALUES (${id}, 1, '${startedAt}', ${ordinal}, 'pass')`,
      ),
    ])
    await query(
      url,
      ['SET search_path = pinbench', "INSERT INTO documents VALUES ('none', '[]')", ...statements].join(';'),
    )
  }

  it.each(['before', 'after'])('puts right what a bench of version 1 sent %s the upgrade', async (when) => {
    const url = await postgres().emptyDatabase()
    await query(url, readFileSync(join(RELEASE, 'shared.sql'), 'utf8'))
    if (when === 'after') await historyAt(url).catalog()
    await sendAsReleased(url)
    await send(quickStore(), url)
    await expectOldRunsRight(historyAt(url))
  })
})
