import { afterEach, beforeEach, expect, it, vi } from 'vitest'
import { quickStore } from '../../test/history/scratch'
import { failedStep, header, OPEN_LED, storeRun } from '../../test/sample-runs'
import { recordRepair, storyOf } from './story'

let store
beforeEach(() => {
  store = quickStore()
  vi.useFakeTimers({ toFake: ['Date'] })
})
afterEach(() => void vi.useRealTimers())

function test(serial, verdict, changes = {}, steps = undefined) {
  vi.advanceTimersByTime(60_000)
  return storeRun(store, verdict, { serial, startedAt: new Date().toISOString(), ...changes }, steps)
}
const repair = (id, action, more = {}) => recordRepair(store, store, id, { action, ...more })
const story = (id) => storyOf(store, store.get(id))
const advice = async () =>
  (await story(test('NEXT', 'fail'))).fixes.map(({ action, passed, retested }) => [action, passed, retested])

it('lists first the repair that was most often followed by a pass, and none that never was', async () => {
  for (const [serial, action, retest] of [
    ['A', 'replaced', 'pass'],
    ['B', 'resoldered', 'pass'],
    ['C', 'resoldered', 'fail'],
    ['D', 'resoldered', 'pass'],
    ['E', 'bridge-removed', 'fail'],
    ['F', 'replaced', 'aborted'],
    ['G', 'scrapped', 'pass'],
  ]) {
    await repair(test(serial, 'fail'), action)
    test(serial, retest)
  }
  expect(await advice()).toEqual([
    ['resoldered', 2, 3],
    ['replaced', 1, 1],
  ])
})

it('credits the repair that worked and not the one before it, once, and also when it is recorded after the pass', async () => {
  await repair(test('A', 'fail'), 'resoldered')
  const again = test('A', 'fail')
  test('A', 'pass')
  for (let twice = 0; twice < 2; twice++) await repair(again, 'replaced')
  test('A', 'fail')
  expect(await advice()).toEqual([['replaced', 1, 1]])
})

it('learns nothing from another product, place or plan, nor from a simulated board', async () => {
  const { board, plan } = header()
  for (const [serial, both, retest, steps] of [
    ['A', { board: { ...board, name: 'Sign' } }],
    ['B', { simulated: true }],
    ['C', {}, { plan: { ...plan, name: 'Quick look' } }],
    ['D', {}, {}, [failedStep({ findings: [{ ...OPEN_LED, place: '2.6' }] })]],
  ]) {
    await repair(test(serial, 'fail', both, steps), 'resoldered')
    test(serial, 'pass', { ...both, ...retest })
  }
  expect(await advice()).toEqual([])
})

it('leaves the run as it was, and shows the failure and its repair at the next scan', async () => {
  const id = test('a-1', 'aborted', {}, [failedStep()])
  const before = store.get(id)
  const made = await repair(id, 'replaced', { location: 'D22', note: 'Cracked' })
  expect(store.get(id)).toEqual(before)
  expect(await story(id)).toMatchObject({ failures: [], repairs: [made] })
  expect((await story(store.begin(header({ serial: 'A-1' })))).failures).toMatchObject([
    { id, places: ['PCA9922 #2: 2.5'], repairs: [{ action: 'replaced', location: 'D22', note: 'Cracked' }] },
  ])
})

it('refuses a repair of a run that did not fail, or of no known place', async () => {
  const two = test('A', 'fail', {}, [failedStep({ findings: [OPEN_LED, { ...OPEN_LED, place: '2.6' }] })])
  await expect(repair(test('B', 'pass'), 'replaced')).rejects.toThrow('did not fail')
  await expect(repair(two, 'replaced')).rejects.toThrow('which place')
  await expect(repair(two, 'replaced', { finding: 2 })).rejects.toThrow('no finding 3')
  await expect(repair(test('C', 'fail', {}, [failedStep({ findings: [] })]), 'replaced')).rejects.toThrow('Say where')
  expect(await repair(two, 'scrapped')).toMatchObject({ finding: '', location: '' })
})
