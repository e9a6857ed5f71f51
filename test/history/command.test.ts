import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import Database from 'libsql'
import { beforeEach, expect, it } from 'vitest'
import { Connection } from '../../src-main/history/sqlite/connection'
import { RunStore } from '../../src-main/history/sqlite/store'
import { runCommand } from '../command'
import { failedStep, header, OPEN_LED, reading, step, storeRun } from '../sample-runs'
import { scratchPath, scratchStore } from './scratch'

let folder
beforeEach(() => void (folder = dirname(scratchPath())))

function pinbench(...args) {
  const env = { ...process.env, PINBENCH_DATA_DIR: folder, TZ: 'Asia/Tokyo' }
  return runCommand(args, { env, cwd: folder })
}

const json = async (...args) => JSON.parse((await pinbench(...args, '--json')).stdout)
const written = (name) => readFileSync(join(folder, name), 'utf8')

function storeRuns() {
  const store = scratchStore(join(folder, 'records.db'))
  storeRun(store, 'fail', { serial: 'A_1', startedAt: '2026-03-01T14:59:00Z' })
  storeRun(store, 'pass', { serial: 'A_1', startedAt: '2026-03-01T15:01:00Z' })
  storeRun(store, 'pass', { serial: 'AB1\n\x1b[2J', startedAt: '2026-03-02T15:01:00Z' })
  storeRun(store, 'pass', { serial: 'SIM', simulated: true, startedAt: '2026-03-03T15:01:00Z' })
}

it('lists nothing at first, and then what `pinbench run` tested, with the same record and report', async () => {
  expect(await json('history')).toEqual([])
  const tested = await json('run', '--serial', 'SN-7', '--fault', 'led-open:2.5', '--report', 'then.html')
  expect(await json('history')).toMatchObject([{ id: 1, serial: 'SN-7', verdict: 'fail', simulated: true }])
  expect(await json('history', '--run', '1', '--report', 'now.html')).toEqual(tested)
  expect(written('now.html')).toBe(written('then.html'))
})

it.each([
  [
    ['--serial', 'a_'],
    [2, 1],
  ],
  [['--verdict', 'FAIL'], [1]],
  [['--from', '2026/3/2', '--to', '2026-03-02'], [2]],
  [
    ['--real', '--limit', '2'],
    [3, 2],
  ],
  [['--simulated'], [4]],
])('filters by %j', async (args, ids) => {
  storeRuns()
  expect((await json('history', ...args)).map(({ id }) => id)).toEqual(ids)
})

it('prints one line a run, in local time, and writes the list as CSV', async () => {
  storeRuns()
  const { stdout, status } = await pinbench('history', '--report', 'runs.csv')
  expect(status).toBe(0)
  expect(stdout.trimEnd().split('\n')).toHaveLength(5)
  expect(stdout).toMatch(/4 +2026-03-04 00:01:00 +SIM +1 +PASS \(simulated\)/)
  expect(stdout).not.toContain('\x1b')
  expect(written('runs.csv')).toContain('1,A_1,fail,no,2026-03-01 23:59:00,UTC+09:00')
})

it('gives the yield of the real boards, and its report', async () => {
  storeRuns()
  expect(await json('history', '--yield', '--report', 'yield.html')).toMatchObject({
    simulated: false,
    yieldPercent: 50,
  })
  expect(written('yield.html')).toContain('1 of 2 boards passed first time')
})

it.each([
  [['--from', '01/02/2026'], 'YYYY-MM-DD'],
  [['--to', '2026-02-30'], 'must exist'],
  [['--run', '9'], 'no run 9'],
  [['--run', '1', '--report', 'a.html', '--report', 'a.pdf'], 'desktop app'],
  [['--report', 'a.html'], '--run ID'],
  [['--yield', '--verdict', 'pass'], 'cannot be used with'],
])('refuses %j', async (args, words) => {
  storeRuns()
  expect(await pinbench('history', ...args)).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining(words),
  })
  expect(existsSync(join(folder, 'a.html'))).toBe(false)
})

it('exits with 3 when the records cannot be read', async () => {
  writeFileSync(join(folder, 'records.db'), 'not a database')
  expect(await pinbench('history')).toMatchObject({
    status: 3,
    stderr: expect.stringContaining('not a Pinbench database'),
  })
})

it('tests a board and stores it while another program holds a read open', async () => {
  storeRuns()
  const reader = new Database(join(folder, 'records.db'))
  reader.exec('BEGIN; SELECT * FROM runs')
  expect((await pinbench('run', '--serial', 'READ-1')).status).toBe(0)
  expect(await json('history', '--serial', 'READ-1')).toMatchObject([{ verdict: 'pass' }])
  reader.close()
})

it('tests nothing when the records are damaged, and says what to do', async () => {
  writeFileSync(join(folder, 'records.db'), '')
  const { status, stdout, stderr } = await pinbench('run', '--serial', 'A')
  expect([status, stdout, written('records.db')]).toEqual([3, '', ''])
  expect(stderr).toMatch(/records\.db: it is damaged.*backup/)
})

it('names the plan where two have the same step in the table of capability', async () => {
  const connection = new Connection(join(folder, 'records.db'))
  const store = new RunStore(connection)
  connection.write(() => {
    for (let index = 0; index < 60; index++) {
      const plan = { ...header().plan, name: index % 2 ? 'Hot' : 'Cold' }
      storeRun(store, 'pass', { plan }, [step({ measurements: [reading({ value: Math.sin(index) })] })])
    }
  })
  store.close()
  const { stdout } = await pinbench('history', '--yield')
  expect(stdout).toMatch(/^Plan +Measurement.*\nCold +LED detection: Offset.*\nHot +LED detection: Offset/m)
})

it('takes for a repair every place that it offers, and a designator that only one finding has', async () => {
  const findings = [2, 3].map((led) => {
    const pin = `pin ${led + 4}, D${led}`
    return { ...OPEN_LED, place: `0.${led}`, chip: 'U4', pin, designated: `U4 ${pin}` }
  })
  storeRun(scratchStore(join(folder, 'records.db')), 'fail', {}, [failedStep({ findings })])
  const repair = (...args) => pinbench('repair', '--run', '1', '--action', 'replaced', '--json', ...args)
  const answered = async (place) => JSON.parse((await repair('--place', place)).stdout).finding
  expect((await repair()).stderr).toContain('U4 pin 6, D2; U4 pin 7, D3.')
  for (const place of ['U4 pin 7, D3', 'd3', '0.3']) expect(await answered(place)).toBe('U4 pin 7, D3')
  expect((await repair('--place', 'U4')).status).toBe(2)
})
