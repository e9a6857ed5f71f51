import { expect, it } from 'vitest'
import { Desk } from './desk'

/** A bench that takes serials beginning with PB. */
function bench() {
  const seen = { started: [], aloud: [], refusal: { value: null }, problem: null }
  const desk = new Desk({ refusal: seen.refusal, refuse: (reason) => seen.aloud.push(reason) })
  const start = async (serial) => {
    if (seen.problem || !serial.startsWith('PB')) throw new Error(seen.problem ?? 'No match')
    seen.started.push(serial)
  }
  const scan = (text, more = {}) => desk.scan({ text, startedMs: 5000, isWhole: true, ...more }, start)
  return { seen, desk, scan, retest: (shown, typed = '') => desk.retest(shown, typed, start) }
}

it('refuses a second serial during a run, and the refusal outlasts that run', async () => {
  const { seen, desk, scan } = bench()
  desk.follow('PB-1', 0)
  await scan('PB-2')
  desk.follow(null, 4000)
  expect(seen).toMatchObject({
    started: [],
    aloud: [expect.stringContaining('PB-2 was scanned during')],
    refusal: { value: { serial: 'PB-2' } },
  })
  await scan('PB-2')
  expect(seen).toMatchObject({ started: ['PB-2'], refusal: { value: null } })
})

it('refuses a scan that comes while the first is still starting', async () => {
  const { seen, scan } = bench()
  expect(await Promise.all([scan('PB-1'), scan('PB-2')])).toEqual([true, false])
  expect(seen).toMatchObject({ started: ['PB-1'], refusal: { value: { serial: 'PB-2' } } })
})

it('casts no doubt on a run whose own serial is scanned twice', async () => {
  const { seen, desk, scan } = bench()
  desk.follow('PB-1', 0)
  await scan('pb-1')
  expect(seen).toMatchObject({ started: [], aloud: ['PB-1 is being tested already.'], refusal: { value: null } })
})

it('refuses a scan that began before the run ended, and one that is not whole', async () => {
  const { seen, desk, scan } = bench()
  desk.follow('PB-1', 0)
  desk.follow(null, 4000)
  await scan('PB-0777', { startedMs: 3990 })
  await scan('PB-07', { isWhole: false })
  expect([seen.started, seen.aloud.length]).toEqual([[], 2])
})

it.each([
  ['refused by the pattern', ({ scan }) => scan('XY-2')],
  ['not whole', ({ scan }) => scan('PB-1', { isWhole: false })],
  ['made in a dialog', ({ desk }) => desk.decline({ text: 'PB-2', isWhole: true }, 'A dialog is open.')],
])('retests nothing after a scan that was %s, however often F2 is pressed', async (_, act) => {
  const made = bench()
  await act(made)
  expect([await made.retest('PB-1'), await made.retest('PB-1'), made.seen.aloud.length]).toEqual([false, false, 3])
})

it('retests nothing while another serial stands in the field', async () => {
  expect(await bench().retest('PB-1', 'PB-2')).toBe(false)
})

it('retests the board on the screen, also once the cause of a refused retest is mended', async () => {
  const { seen, retest } = bench()
  seen.problem = 'Not connected'
  await retest('PB-1')
  seen.problem = null
  await retest('PB-1')
  expect(seen).toMatchObject({ started: ['PB-1'], aloud: ['Not connected'], refusal: { value: null } })
})
