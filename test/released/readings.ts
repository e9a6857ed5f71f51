// All that a build can tell of what a release stored, read through the API. The release's own reading is recorded.
import { createHash } from 'node:crypto'
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import type { ApiClient } from '../api-client'
import { serve } from '../camera-server'
import { startUnoOnPty } from '../emulator'
import type { Need } from '../needs'
import { hungServer, query } from '../sharing/postgres'
import { startFakeRigol } from '../supply/fake-rigol'
import { steadyLoad } from '../supply/output'
import { answerOf, whileServing } from './checkout'
import { addAddress, fixtureOf, inSharingFolder, inUsersFolder, recorded } from './release'

/** The views that users' own queries read, and what orders the rows of one run. */
const VIEWS = {
  run_list: 'serial',
  first_pass_list: 'serial',
  finding_list: 'place',
  measurement_list: 'step, name',
  repair_list: 'recorded_at',
}
/** Each fits the serial pattern of one product, if the library has it. */
const SERIALS = ['PB-0001', 'DS-0001', 'LF1', 'fits no pattern']

async function inTurn<Item>(items: Item[], read: (item: Item) => Promise<unknown>) {
  const results = []
  for (const item of items) results.push(await read(item))
  return results
}

/** As plain JSON, with a photo's digest in place of the photo. */
function compact(value: unknown) {
  const digest = (text: string) => createHash('sha256').update(text).digest('hex')
  return JSON.parse(JSON.stringify(value, (key, part) => (key === 'jpeg' ? digest(part) : part)))
}

async function readTrace({ output }: ApiClient, step: object) {
  await output('signals.openStep', step)
  const { startNs, endNs, channels } = await output('signals.summary')
  return { startNs, endNs, edges: Object.fromEntries(channels.map(({ name, edges }) => [name, edges])) }
}

/** `source` is empty for the bench's own records. */
async function readHistory(api: ApiClient, source: object) {
  const { call, output } = api
  const { runs } = await output('history.search', { filter: source })
  const { plans, stations, series } = await output('history.catalog', 'allStations' in source ? source : undefined)
  async function readRun({ id }) {
    const record = await output('history.record', { ...source, id })
    const traced = record.run.steps.flatMap(({ hasTrace }, step) => (hasTrace ? { ...source, run: id, step } : []))
    const story = (await call('history.story', { ...source, id, everywhere: false })).output
    return { ...record, story, traces: await inTurn(traced, (step) => readTrace(api, step)) }
  }
  async function readTrend({ id, simulated, plan, step, name, unit }) {
    const points = await output('history.trend', { ...source, series: id })
    return [[simulated, plan, step, name, unit].join(' / '), points.map(({ runId, value }) => `${runId}: ${value}`)]
  }
  return {
    runs,
    plans,
    stations,
    records: await inTurn(runs, readRun),
    yields: await inTurn([false, true], (simulated) => output('history.statistics', { ...source, simulated })),
    trends: Object.fromEntries(await inTurn(series, readTrend)),
  }
}

/** It leaves the same product on the bench. */
async function readLibrary({ topics, call, output }: ApiClient) {
  const onBench = () => ({ board: topics.board, plan: topics.plan.plan, generated: topics.plan.generated })
  const [current, library] = [onBench(), topics.products]
  if (!library) return { current }
  const choose = (id) => output('products.choose', { id, confirmed: true })
  const products = await inTurn(library.all, ({ id }) => choose(id).then(onBench))
  await choose(library.currentId)
  const matches = await inTurn(SERIALS, async (serial) => (await call('products.match', { serial })).output ?? null)
  return { current, library, products, matches }
}

async function readDataFolder(api: ApiClient, folder: string) {
  const { lastHardware } = api.topics.setup
  await api.output('bench.connect', { adapter: 'sim' })
  const glassFiles = readdirSync(folder).filter((name) => name.endsWith('.glass.yaml'))
  return compact({
    lastHardware,
    problems: api.topics.setup.problems,
    ...(await readLibrary(api)),
    glasses: await inTurn(glassFiles, (name) =>
      api.output('setup.readGlass', { name, base64: readFileSync(join(folder, name), 'base64') }),
    ),
    history: await readHistory(api, {}),
  })
}

async function readAddresses(checkout: string, release: string, folder: string) {
  let asked
  const camera = await serve(({ url, headers: { authorization } }, response) => {
    asked = { url, authorization }
    response.writeHead(404).end()
  })
  const [supply, database] = [await startFakeRigol(steadyLoad(0)), await hungServer()]
  addAddress(release, folder, 'camera.yaml', new URL(camera.url).port)
  addAddress(release, folder, 'supply.yaml', supply.port)
  addAddress(release, folder, 'database.yaml', new URL(database.url).port)
  return whileServing(checkout, folder, async ({ topics, call }) => {
    await call('camera.preview')
    // The server never answers, so the test waits only until the bench has named it.
    while (topics.sync && !topics.sync.server && !topics.sync.problem) await call('app.diagnostics')
    return {
      camera: { kind: topics.camera.kind, problem: topics.camera.problem, asked },
      supply: { address: topics.supply.address?.replace(supply.port, 'PORT'), problem: topics.supply.problem },
      database: topics.sync?.server.replace(new URL(database.url).port, 'PORT'),
    }
  }).finally(() => Promise.all([camera.close(), supply.stop(), database.close()]))
}

/** The bench has records that are waiting, so this also shows that they alone are sent. */
async function readShared(api: ApiClient, url: string) {
  await api.output('sync.now')
  const { waiting, refused, problem } = api.topics.sync
  const views = await inTurn(Object.entries(VIEWS), async ([view, order]) => [
    view,
    await query(url, `SELECT * FROM pinbench.${view} ORDER BY run_id, ${order}`),
  ])
  const history = await readHistory(api, { allStations: true })
  return compact({ waiting, refused, problem, views: Object.fromEntries(views), history })
}

/** A voltage and its uncertainty depend on every number of the calibration. */
async function readCalibration(checkout: string, release: string, folder: string) {
  const hex = readFileSync(join(checkout, 'resources', 'firmware', 'pinbench-atmega328p.hex'), 'utf8')
  const uno = await startUnoOnPty({ hex, board: recorded(release, 'boards.yaml').beacon })
  const line = `run beacon.plan.yaml --board beacon.yaml --serial LF1 --adapter pinbench --port ${uno.port} --json`
  await uno.setEeprom(readFileSync(fixtureOf(release, 'eeprom.bin')))
  const { adapter, steps } = JSON.parse((await answerOf(checkout, folder, line).finally(uno.stop)).stdout)
  const [{ value, uncertainty }] = steps[1].measurements
  return { date: /calibrated ([\d-]+)/.exec(adapter)?.[1], volts: `${value.toFixed(2)} ± ${uncertainty.toFixed(2)}` }
}

interface Reading {
  what: string
  /** A release without this fixture stored no such thing. */
  fixture: string
  /** Where the release's own reading is. */
  file: string
  needs?: Need
  read(checkout: string, release: string): Promise<object>
}

export const READINGS: Reading[] = [
  {
    what: 'data folder',
    fixture: 'files',
    file: 'read-data.yaml',
    read: (checkout, release) =>
      inUsersFolder(release, async (folder) => {
        // The first start may migrate the folder, so the second reads what that has left.
        await whileServing(checkout, folder, ({ output }) => output('history.catalog'))
        return whileServing(checkout, folder, (api) => readDataFolder(api, folder))
      }),
  },
  {
    what: 'camera, supply and database address',
    fixture: 'addresses',
    file: 'read-addresses.yaml',
    read: (checkout, release) => inUsersFolder(release, (folder) => readAddresses(checkout, release, folder)),
  },
  {
    what: 'shared database',
    fixture: 'shared.sql',
    file: 'read-shared.yaml',
    needs: 'postgres',
    read: (checkout, release) =>
      inSharingFolder(release, (folder, url) => whileServing(checkout, folder, (api) => readShared(api, url))),
  },
  {
    what: "adapter's calibration",
    fixture: 'eeprom.bin',
    file: 'read-eeprom.yaml',
    needs: 'socat',
    read: (checkout, release) => inUsersFolder(release, (folder) => readCalibration(checkout, release, folder)),
  },
]
