// Another process on the same records: writer.ts MODE DATABASE [NAME]
import { randomBytes } from 'node:crypto'
import { once } from 'node:events'
import { rmSync, writeFileSync, writeSync } from 'node:fs'
import type { BenchError } from '@shared/errors'
import { RunStore } from '../../src-main/history/sqlite/store'
import { failedStep, header, step, storeRun } from '../sample-runs'

const [mode, path, name] = process.argv.slice(2)
const say = (value: unknown) => writeSync(1, `${JSON.stringify(value)}\n`)

function errorOf(work: () => unknown) {
  try {
    work()
  } catch (error) {
    return { kind: (error as BenchError).kind, message: (error as BenchError).message }
  }
}

const MODES: Record<string, () => unknown> = {
  async hold() {
    const store = RunStore.open(path)
    const id = store.begin(header())
    store.addStep(id, failedStep())
    say(id)
    await once(process.stdin, 'data')
    store.finish(id, 'fail', new Date().toISOString())
  },

  async race() {
    say('ready')
    await once(process.stdin, 'data')
    const store = RunStore.open(path)
    for (let run = 0; run < 15; run++) storeRun(store, 'pass', { serial: `${name}-${run}` })
  },

  forever() {
    const store = RunStore.open(path)
    for (;;) say(storeRun(store, 'pass', {}, [step(), step(), step()]))
  },

  /** The filler takes all that is left of a small disk. Under a file-size limit, the large step meets the end. */
  fill() {
    const store = RunStore.open(path)
    storeRun(store, 'pass', { serial: 'earlier' })
    const before = store.get(1)
    const id = store.begin(header())
    errorOf(() => writeFileSync(`${path}.filler`, Buffer.alloc(4e6)))
    const error = errorOf(() => store.addStep(id, step({ notes: [randomBytes(2e6).toString('hex')] })))
    store.close()

    const reopened = RunStore.open(path)
    const whileFull = { earlier: reopened.get(1), listed: reopened.search({}).runs.map(({ verdict }) => verdict) }
    rmSync(`${path}.filler`)
    storeRun(reopened, 'pass')
    say({ before, error, whileFull, afterwards: reopened.statistics({ simulated: false }).runs })
  },
}

void Promise.resolve(MODES[mode]()).then(() => process.exit())
