import { execFile } from 'node:child_process'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { promisify } from 'node:util'
import { localDay } from '@shared/board-test/run-format'
import { significant } from '@shared/values/format'
import { median } from '../src-main/camera/vision/image'
import { Connection } from '../src-main/history/sqlite/connection'
import { RunStore } from '../src-main/history/sqlite/store'
import { Sender, Server, SharedHistory } from '../src-main/sharing'
import { CLI } from '../test/needs'
import { appEnv } from '../test/processes'
import { sendThroughKills } from '../test/sharing/kills'
import { hungServer, Postgres, query } from '../test/sharing/postgres'
import { none, type Figure } from './figure'
import { RUN_EVERY_MS, startOf, storeNth } from './line'

const [BENCHES, KILLS] = [20, 200]
const [SENT, SMALL, LARGE] = [11_000, 100_000, 1_000_000]
const ROUNDS = 21
/** Lets the process that sends in the background start and end, as it would while the next board is fitted. */
const BOARD_CHANGE_MS = 1000

/** The first runs go through the bench's own writes and sending. */
async function sendLine(folder: string, address: string): Promise<void> {
  const connection = new Connection(join(folder, 'line.db'))
  const [store, server] = [new RunStore(connection), new Server({ address })]
  connection.write(() => Array.from({ length: SENT }, (_, index) => storeNth(store, index)))
  await new Sender(store, server).send()
  server.close()
  store.close()
}

/** The server repeats them, later and under later serials. */
async function grow(url: string, from: number, to: number): Promise<void> {
  const copies = `generate_series(${Math.floor(from / SENT)}, ${Math.floor(to / SENT)}) round,
    LATERAL (SELECT round * ${SENT} AS shift, round * ${SENT} * interval '${RUN_EVERY_MS} ms' AS later) moved`
  const within = (id: string): string => `${id} <= ${SENT} AND ${id} + shift BETWEEN ${from + 1} AND ${to}`
  const serial = `'SN-' || lpad((substr(serial, 4)::integer + shift)::text, 6, '0')`
  await query(
    url,
    `SET search_path = pinbench; SET session_replication_role = replica;
     INSERT INTO runs OVERRIDING SYSTEM VALUE SELECT id + shift, gen_random_uuid(), started_at + later, ended_at + later,
       received_at, simulated, ${serial}, ${serial}, verdict, judgement, operator, station, adapter, app_version, product,
       plan_name, failed_steps, places, plan_sha256, board_sha256, warnings_sha256, untested_sha256,
       product_key, plan_key, blamed_steps, is_stale
     FROM runs, ${copies} WHERE ${within('id')} ORDER BY 1;
     INSERT INTO steps SELECT run_id + shift, position, json, trace FROM steps, ${copies} WHERE ${within('run_id')} ORDER BY 1;
     INSERT INTO readings SELECT run_id + shift, series_id, started_at + later, value, uncertainty, min, max, marginal_min,
       marginal_max, ordinal, outcome FROM readings, ${copies} WHERE ${within('run_id')} ORDER BY 1`,
  )
  await query(url, 'VACUUM ANALYZE')
}

const lastMonth = (runs: number) => ({ from: localDay(startOf(runs - 30 * 144)), simulated: false })

const PAGES: Record<string, (history: SharedHistory, runs: number, series: number) => Promise<unknown>> = {
  'opening the view': async (history) => [await history.catalog(), await history.search({})],
  'a search for an old serial': (history) => history.search({ serial: 'sn-004217' }),
  'a search for part of a serial': (history) => history.search({ serial: '42' }),
  'a search that finds nothing': (history) => history.search({ serial: 'X' }),
  "one station's failures in the first month": (history) =>
    history.search({ verdict: 'fail', station: 'bench-3', to: '2024-01-31' }),
  'a rare verdict under one plan': (history) => history.search({ verdict: 'error', plan: 'Meter', simulated: false }),
  'the oldest page, and a record from it': async (history) => [
    await history.search({}, 51),
    await history.get(1),
    await history.attempts(1),
  ],
  'a trend': (history, _runs, series) => history.trend(series),
  'yield and Pareto of the last month': (history, runs) => history.statistics(lastMonth(runs)),
}

async function timeMs(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now()
  await work()
  return performance.now() - start
}

/** They take turns, so that a busy machine slows all alike. */
async function mediansMs(works: (() => Promise<number>)[], rounds = ROUNDS): Promise<number[]> {
  const times = works.map((): number[] => [])
  for (let round = 0; round < rounds; round++)
    for (const [index, work] of works.entries()) times[index].push(await work())
  return times.map((each) => median(each))
}

function ratio(name: string, [baseMs, ms]: number[], max?: number): Figure {
  const detail = `${significant(ms, 3)} ms against ${significant(baseMs, 3)} ms`
  return { name, value: ms / baseMs, unit: 'times', target: max === undefined ? undefined : { max }, detail }
}

async function pages(folder: string): Promise<Figure[]> {
  const postgres = await Postgres.start(
    'fsync = off',
    'max_wal_size = 8GB',
    'wal_level = minimal',
    'max_wal_senders = 0',
  )
  try {
    const small = await postgres.newDatabase()
    await sendLine(folder, small)
    await grow(small, SENT, SMALL)
    const large = await postgres.newDatabase(`TEMPLATE ${small.split('/').at(-1)}`)
    await grow(large, SMALL, LARGE)
    const servers = [small, large].map((address) => new Server({ address }))
    const histories = servers.map((server) => new SharedHistory(server))
    const [{ id }] = (await histories[0].catalog()).series.filter(({ simulated }) => !simulated)
    const compare = (page: (typeof PAGES)[string], rounds?: number): Promise<number[]> =>
      mediansMs(
        [SMALL, LARGE].map((runs, side) => () => timeMs(() => page(histories[side], runs, id))),
        rounds,
      )
    const figures: Figure[] = []
    for (const [name, page] of Object.entries(PAGES))
      figures.push(ratio(`A million runs against 100,000: ${name}`, await compare(page), 2))
    const ofAllTime = await compare((history) => history.statistics({ simulated: false }), 3)
    for (const server of servers) server.close()
    return [...figures, ratio('The same for yield and Pareto of all time, which count every run', ofAllTime)]
  } finally {
    await postgres.stop()
  }
}

async function testTimes(folder: string): Promise<Figure[]> {
  const [hung, down] = [await hungServer(), await hungServer()]
  down.close()
  const runWith = (url: string, index: number) => async (): Promise<number> => {
    const env = { ...appEnv(join(folder, `bench${index}`)), PINBENCH_DATABASE_URL: url }
    const ms = await timeMs(() => promisify(execFile)(process.execPath, [CLI, 'run', '--serial', 'A'], { env }))
    await sleep(BOARD_CHANGE_MS)
    return ms
  }
  const [noneMs, downMs, hungMs] = await mediansMs(['', down.url, hung.url].map(runWith))
  hung.close()
  return [
    ratio('`pinbench run` with the server down, against none', [noneMs, downMs], 1.05),
    ratio('`pinbench run` with the server hung, against none', [noneMs, hungMs], 1.05),
  ]
}

async function kills(): Promise<Figure[]> {
  const postgres = await Postgres.start()
  const { runs, lost, doubled } = await sendThroughKills(postgres, BENCHES, KILLS).finally(() => postgres.stop())
  const how = `${BENCHES} benches, ${KILLS} kills`
  return [none(`Runs lost, ${how}`, lost, runs), none(`Runs doubled, ${how}`, doubled, runs)]
}

export async function measure(): Promise<Figure[]> {
  const folder = mkdtempSync(join(tmpdir(), 'pinbench-sharing-'))
  try {
    return [...(await testTimes(folder)), ...(await kills()), ...(await pages(folder))]
  } finally {
    rmSync(folder, { recursive: true, force: true })
  }
}
