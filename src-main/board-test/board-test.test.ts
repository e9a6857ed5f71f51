import { setImmediate } from 'node:timers/promises'
import Database from 'libsql'
import { afterEach, describe, expect, it, onTestFinished, vi } from 'vitest'
import { untestedChips } from '@shared/board-test/caveats'
import { runFacts } from '@shared/board-test/run-format'
import { scratchPath, scratchStore } from '../../test/history/scratch'
import { DEMO, simulatedBench } from '../../test/models'
import { recordsOnThread } from '../history/thread'
import { simulatedOperator } from '../plans/operator'
import { REPORTS } from '../reports'
import { testBoard } from './board-test'

const CHIPS = ['PCA9922', 'PCF21xxC', 'PCA9901', 'TDA9962']
const [LED, LCD, BLINK, CCD] = CHIPS

afterEach(() => vi.useRealTimers())

async function test(
  runs,
  { store = scratchStore(), operator = undefined, onProgress = undefined, session = undefined } = {},
) {
  session ??= (await simulatedBench()).bench.session
  const run = await testBoard(session, store, {
    plan: { version: 1, name: 'Test', stopOnFail: false, steps: runs.map((run) => (run.run ? run : { run })) },
    serial: 'SN-1',
    operatorName: '',
    operator: operator?.(session) ?? simulatedOperator(DEMO, session.rig.models),
    onProgress,
  })
  return { run, store }
}

it('passes a plan of wiring alone, and names all four chips in the record and every report', async () => {
  const { run, store } = await test(['wiring'])
  expect([run.verdict, untestedChips(run)]).toEqual(['pass', CHIPS])
  expect(store.get(run.id)).toEqual(run)
  expect(store.search({}).runs[0].untested).toEqual(run.untested)
  for (const report of Object.values(REPORTS))
    for (const chip of CHIPS) expect(report(run)).toContain(`${chip}: the whole chip`)
  expect(REPORTS.xml(run)).toMatch(/failures="0" errors="0" .* skipped="4"/)
})

it.each([
  ['incomplete', () => async () => null],
  ['aborted', (session) => async () => (session.interrupt().catch(() => undefined), null)],
  ['error', () => () => Promise.reject(new Error('The link is gone.'))],
])('gives no credit for a step that ended %s', async (verdict, operator) => {
  const { run, store } = await test(['led.chain', 'lcd.segments'], { operator })
  expect([run.verdict, untestedChips(store.get(run.id))]).toEqual([verdict, [LCD, BLINK, CCD]])
})

it('stores with each step what a killed run would leave untested', async () => {
  const path = scratchPath()
  const [store, reader] = [scratchStore(path), scratchStore(path)]
  const stored = []
  const addStep = store.addStep.bind(store)
  store.addStep = (id, ...rest) => {
    stored.push(untestedChips(reader.get(id)))
    addStep(id, ...rest)
  }
  const { run } = await test(['led.chain', 'lcd.frequency'], { store })
  expect([...stored, untestedChips(reader.get(run.id))]).toEqual([
    [LED, LCD, BLINK, CCD],
    [LCD, BLINK, CCD],
    [BLINK, CCD],
  ])
})

describe('a failed step whose retry does not end', () => {
  const RETRIED = [{ run: 'prompt', prompt: 'Is the label on?', retries: 1 }]
  const failsThen = (retry) => (session) => {
    let asked = 0
    return async () => (asked++ ? retry(session) : { yes: false, wrong: [] })
  }
  async function expectFirstPassFailed(store, verdict) {
    await test(RETRIED, { store, operator: () => async () => ({ yes: true, wrong: [] }) })
    expect(store.search({}).runs).toMatchObject([{ verdict: 'pass' }, { verdict, failedSteps: ['Is the label on?'] }])
    expect(store.statistics({ simulated: true }).firstPass).toEqual({ passed: 0, failed: 1 })
    expect(store.failuresOf(store.get(2))).toMatchObject([{ id: 1, places: ['Board: Is the label on?'] }])
  }

  it.each([
    ['aborted', (session) => void session.interrupt().catch(() => undefined)],
    ['error', () => Promise.reject(new Error('The link is gone.'))],
  ])('counts as failed when the run is %s', async (verdict, retry) => {
    await expectFirstPassFailed((await test(RETRIED, { operator: failsThen(retry) })).store, verdict)
  })

  it('counts as failed when the process dies', async () => {
    const path = scratchPath()
    const store = scratchStore(path)
    const die = async () => (await setImmediate(), store.close())
    await expect(test(RETRIED, { store, operator: failsThen(die) })).rejects.toThrow('closed')
    await expectFirstPassFailed(scratchStore(path), 'aborted')
  })

  it('counts as passed when the retry passes', async () => {
    const { store } = await test(RETRIED, { operator: failsThen(() => ({ yes: true, wrong: [] })) })
    expect(store.get(1).steps).toMatchObject([{ outcome: 'pass', attempts: 2 }])
    expect(store.statistics({ simulated: true }).firstPass).toEqual({ passed: 1, failed: 0 })
  })
})

describe('while another program holds the write lock', () => {
  async function lockable() {
    const path = scratchPath()
    const store = recordsOnThread(path)
    await store.revision()
    const other = new Database(path)
    onTestFinished(() => (other.close(), store.close()))
    return { store, lock: () => other.exec('BEGIN IMMEDIATE'), unlock: () => other.exec('ROLLBACK') }
  }

  it('runs every step and lets the pins go, but gives no verdict until it is stored', async () => {
    const { store, lock, unlock } = await lockable()
    const { session } = (await simulatedBench()).bench
    let [shown, hasEnded] = [0, false]
    const onProgress = ({ steps }) => (shown = steps.length) || lock()
    const testing = test(['led.chain', 'lcd.frequency'], { session, store, onProgress })
    void testing.then(() => (hasEnded = true))
    await expect.poll(() => [shown, session.busy]).toEqual([2, null])
    await session.allOff()
    expect(hasEnded).toBe(false)
    unlock()
    const { run } = await testing
    expect([run.verdict, await store.get(run.id)]).toEqual(['pass', run])
  })

  it('does not start a test that was stopped as it waited', async () => {
    const { store, lock, unlock } = await lockable()
    const { session } = (await simulatedBench()).bench
    lock()
    const testing = test(['led.chain'], { session, store })
    await session.allOff()
    unlock()
    await expect(testing).rejects.toMatchObject({ kind: 'aborted' })
    expect(await store.get(1)).toMatchObject({ verdict: 'aborted', steps: [] })
  })
})

it.each([-2, 2])('keeps the true duration when the clock moves by %i hours', async (hours) => {
  vi.useFakeTimers({ toFake: ['Date', 'performance'], now: new Date('2026-03-01T10:00:00Z') })
  const onProgress = ({ steps }) => {
    if (steps.length) return
    vi.advanceTimersByTime(7000)
    vi.setSystemTime(Date.now() + hours * 3_600_000)
  }
  const { run, store } = await test(['wiring'], { onProgress })
  expect(store.get(run.id)).toMatchObject({
    startedAt: '2026-03-01T10:00:00.000Z',
    endedAt: '2026-03-01T10:00:07.000Z',
  })
  expect(REPORTS.html(run)).toContain('<dt>Duration</dt><dd>7 s</dd>')
  expect(runFacts({ ...run, endedAt: '2026-03-01T08:00:07.000Z' }).Duration).toMatch(/^Not known/)
})
