import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { startService } from '../../src-main/station'
import { runCommand } from '../command'
import { scratchPath, scratchStore } from '../history/scratch'
import { has } from '../needs'
import { appEnv } from '../processes'
import { storeRun } from '../sample-runs'
import { usePostgres } from './plant'
import { hungServer, PASSWORD, query } from './postgres'

const SECRET = /Se(\/|%2F)cr/

function benchAt(station, url = '') {
  const path = scratchPath()
  const env = { ...appEnv(dirname(path)), PINBENCH_STATION: station, PINBENCH_DATABASE_URL: url }
  async function pinbench(...args) {
    const outcome = await runCommand(args, { env })
    return { ...outcome, json: args.includes('--json') && JSON.parse(outcome.stdout) }
  }
  return { folder: dirname(path), store: scratchStore(path), pinbench }
}

async function serviceIn(folder, url = '') {
  vi.stubEnv('PINBENCH_DATA_DIR', folder).stubEnv('PINBENCH_DATABASE_URL', url)
  const service = await startService({ host: 'browser' })
  const heard = []
  const topics = {}
  service.attach({ send: (text) => (heard.push(text), Object.assign(topics, JSON.parse(text).topics)) })
  onTestFinished(async () => void (await service.close(), vi.unstubAllEnvs()))
  return { ...service, heard, topics }
}

const filesIn = (folder) =>
  readdirSync(folder)
    .map((name) => readFileSync(join(folder, name), 'latin1'))
    .join()

it('says how to get a shared database, where there is none', async () => {
  const { pinbench } = benchAt('one')
  for (const args of [['sync'], ['history', '--station', 'two']])
    expect(await pinbench(...args)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('PINBENCH_DATABASE_URL'),
    })
})

it('tests a board while the server hangs, and keeps it waiting while the server is down', async () => {
  const server = await hungServer()
  onTestFinished(server.close)
  const { pinbench, folder } = benchAt('one', server.url)
  const tested = await pinbench('run', '--serial', 'A')
  expect(tested).toMatchObject({ status: 0, stderr: expect.not.stringContaining('shared database') })
  await server.called
  server.close()
  const synced = await pinbench('sync', '--json')
  expect(synced).toMatchObject({
    status: 3,
    json: { sent: 0, waiting: 1 },
    stderr: expect.stringContaining('nothing answers'),
  })
  expect(JSON.stringify([tested, synced]) + filesIn(folder)).not.toMatch(SECRET)
})

it('closes the app without waiting for a hung server', async () => {
  const server = await hungServer()
  onTestFinished(server.close)
  const { folder } = benchAt('one')
  const service = await serviceIn(folder, server.url)
  await server.called
  await service.close()
  // Had it waited, the time-out would be in the log.
  expect(filesIn(folder)).not.toContain('did not answer')
})

it.each([`version: 1\naddress: "postgres://a:${PASSWORD}\n`, `version: 1\n"postgres://a:${PASSWORD}@b": 1\n`])(
  'does not quote a damaged settings file',
  async (text) => {
    const { folder } = benchAt('one')
    writeFileSync(join(folder, 'database.yaml'), text)
    const { topics, heard } = await serviceIn(folder)
    await expect.poll(() => topics.sync.problem).toContain('database.yaml')
    expect(heard.join() + readFileSync(join(folder, 'pinbench.log'))).not.toMatch(SECRET)
  },
)

describe.skipIf(!has('postgres'))('with PostgreSQL', () => {
  const postgres = usePostgres()

  it('sends a run unasked, and shows it and its repair at another bench', async () => {
    const url = await postgres().emptyDatabase()
    const [one, two] = [benchAt('one', url), benchAt('two', url)]
    storeRun(two.store, 'pass', { serial: 'sn-7', simulated: true, station: 'two', startedAt: '2099-01-01T00:00:00Z' })
    expect(await two.pinbench('sync', '--json')).toMatchObject({ status: 0, json: { sent: 1, waiting: 0 } })
    const tested = await one.pinbench('run', '--serial', 'SN-7', '--fault', 'led-open:2.5', '--json')
    await expect.poll(() => one.store.outbox.backlog().waiting.run).toBe(0)

    expect((await two.pinbench('history', '--all-stations', '--json')).json).toMatchObject([
      { id: 1, station: 'two', verdict: 'pass', attempt: 2 },
      { id: 2, station: 'one', verdict: 'fail', attempt: 1 },
    ])
    expect((await two.pinbench('history', '--all-stations', '--run', '2', '--json')).json).toEqual({
      ...tested.json,
      id: 2,
    })
    expect((await two.pinbench('history', '--all-stations', '--yield', '--simulated')).stdout).toMatch(/^one +0 %/m)
    await two.pinbench(
      'repair',
      '--all-stations',
      '--run',
      '2',
      '--action',
      'replaced',
      '--place',
      '2.5',
      '--location',
      'D22',
    )
    await expect.poll(() => two.store.outbox.backlog().waiting.repair).toBe(0)
    expect(await query(url, 'SELECT run_id, station, action, location FROM pinbench.repair_list')).toEqual([
      { run_id: '2', station: 'two', action: 'replaced', location: 'D22' },
    ])
  })

  it('remembers only a server that answers, keeps the password from the window and the log, and outlasts a crash', async () => {
    const url = await postgres().emptyDatabase()
    const address = url.replace(/:[^:]*@/, '@')
    const { folder, store } = benchAt('one')
    storeRun(store, 'pass')
    const { call, topics, heard } = await serviceIn(folder)
    const wrong = await call('sync.choose', { address, password: `${PASSWORD}x` })
    expect(wrong).toMatchObject({ ok: false, message: expect.stringContaining('does not accept this user') })
    expect(topics.sync).toBeNull()

    await call('sync.choose', { address, password: PASSWORD })
    await expect.poll(() => topics.sync).toMatchObject({ revision: expect.stringContaining('1 to 1'), warning: null })
    await postgres().crash()
    storeRun(store, 'pass')
    await expect
      .poll(() => topics.sync)
      .toMatchObject({ waiting: { run: 1 }, problem: expect.stringContaining('Cannot use') })
    await postgres().boot()
    await call('sync.now')
    await expect.poll(() => topics.sync).toMatchObject({ waiting: { run: 0 }, problem: null })

    const shown = JSON.stringify([wrong, await call('app.diagnostics')]) + heard.join()
    expect(shown).not.toMatch(SECRET)
    if (process.platform !== 'win32') expect(statSync(join(folder, 'database.yaml')).mode & 0o077).toBe(0)
  })
})
