import { copyFileSync, mkdtempSync, rmSync, statSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setImmediate } from 'node:timers/promises'
import { setFlagsFromString } from 'node:v8'
import { runInNewContext } from 'node:vm'
import { localDay } from '@shared/board-test/run-format'
import { significant } from '@shared/values/format'
import { median } from '../src-main/camera/vision/image'
import { Connection } from '../src-main/history/sqlite/connection'
import { RunStore } from '../src-main/history/sqlite/store'
import type { Figure } from './figure'
import { startOf, storeNth } from './line'

const [SMALL, LARGE] = [10_000, 100_000]
const ROUNDS = 101

/** Through the store's own writes, but a thousand runs to a commit. */
async function fill(path: string, from: number, to: number): Promise<void> {
  const connection = new Connection(path)
  const store = new RunStore(connection)
  for (let start = from; start < to; start += 1000) {
    connection.write(() => Array.from({ length: 1000 }, (_, offset) => storeNth(store, start + offset)))
    await setImmediate()
  }
  store.close()
}

function openView(store: RunStore): unknown {
  const { series } = store.catalog()
  return [store.revision(), store.search({}), store.statistics({ simulated: false }), store.trend(series[0].id)]
}

const PAGES: Record<string, (store: RunStore, runs: number) => unknown> = {
  'opening the view': openView,
  'a search for an old serial': (store) => store.search({ serial: 'sn-004217' }),
  'a search for part of a serial': (store) => store.search({ serial: '42' }),
  'a search that finds nothing': (store) => store.search({ serial: 'X' }),
  'failures in the first month': (store) => store.search({ verdict: 'fail', from: '2024-01-01', to: '2024-01-31' }),
  'a trend in the first month': (store) => store.trend(1, { to: '2024-01-31' }),
  'a rare verdict under one plan': (store) => store.search({ verdict: 'error', plan: 'Meter', simulated: false }),
  'the view for all but the first and last days': (store, runs) => {
    const days = { from: '2024-01-03', to: localDay(startOf(runs - 300)) }
    return [store.search(days), store.statistics({ ...days, simulated: false }), store.trend(1, days)]
  },
  'the oldest page, and a record from it': (store) => [store.search({}, 51), store.get(1), store.attempts(1)],
}

/** The two sizes take turns, so that a busy machine slows both alike. */
function compare(name: string, small: RunStore, large: RunStore): Figure {
  const timeMs = (store: RunStore, runs: number): number => {
    const start = performance.now()
    JSON.stringify(PAGES[name](store, runs))
    return performance.now() - start
  }
  const rounds = Array.from({ length: ROUNDS }, () => [timeMs(small, SMALL), timeMs(large, LARGE)])
  const [smallMs, largeMs] = [0, 1].map((side) => median(rounds.map((round) => round[side])))
  return {
    name: `100,000 runs against 10,000: ${name}`,
    value: largeMs / smallMs,
    unit: 'times',
    target: { max: 2 },
    detail: `${significant(largeMs, 3)} ms against ${significant(smallMs, 3)} ms, medians of ${ROUNDS}`,
  }
}

/** Each run is committed step by step, and the view is refreshed after it, as in the app. */
async function memoryGrowth(path: string): Promise<Figure> {
  setFlagsFromString('--expose-gc')
  const collect = runInNewContext('gc') as () => void
  const store = RunStore.open(path)
  const residentMbAfter = async (from: number, to: number): Promise<number> => {
    for (let index = from; index < to; index++) {
      storeNth(store, index)
      openView(store)
      await setImmediate()
    }
    collect()
    await setImmediate()
    return process.memoryUsage.rss() / 1e6
  }
  const [warmMb, laterMb] = [await residentMbAfter(0, 1000), await residentMbAfter(1000, 4000)]
  store.close()
  return {
    name: 'Memory growth over 3,000 runs stored and shown',
    value: 100 * (laterMb / warmMb - 1),
    unit: '%',
    target: { max: 10 },
    detail: `${significant(warmMb)} MB resident after 1,000 runs, ${significant(laterMb)} MB after 4,000`,
  }
}

export async function measure(): Promise<Figure[]> {
  const folder = mkdtempSync(join(tmpdir(), 'pinbench-history-'))
  const [smallPath, largePath] = ['small.db', 'large.db'].map((name) => join(folder, name))
  try {
    const memory = await memoryGrowth(join(folder, 'memory.db'))
    await fill(smallPath, 0, SMALL)
    copyFileSync(smallPath, largePath)
    await fill(largePath, SMALL, LARGE)
    const [small, large] = [RunStore.open(smallPath), RunStore.open(largePath)]
    const pages = Object.keys(PAGES).map((name) => compare(name, small, large))
    small.close()
    large.close()
    return [
      ...pages,
      memory,
      { name: 'Disk space for a run of three steps', value: statSync(largePath).size / LARGE, unit: 'bytes' },
    ]
  } finally {
    rmSync(folder, { recursive: true, force: true })
  }
}
