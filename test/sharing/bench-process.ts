// A bench that tests boards and sends them until it is killed: FILE STATION URL
import { setTimeout as sleep } from 'node:timers/promises'
import { BenchError } from '@shared/errors'
import { RunStore } from '../../src-main/history/sqlite/store'
import { Sender, Server } from '../../src-main/sharing'
import { failedStep, header, step, TRACE } from '../sample-runs'

const [path, station, address] = process.argv.slice(2)
const store = RunStore.open(path)
const server = new Server({ address })

async function test(): Promise<never> {
  for (let board = 0; ; board++) {
    const id = store.begin(header({ serial: `${station}-${process.pid}-${board}`, station }))
    store.addStep(id, step())
    await sleep(20)
    store.addStep(id, failedStep(), TRACE)
    store.finish(id, 'fail', new Date().toISOString())
    console.log('sending')
    // Two senders, as when `pinbench sync` runs beside the app.
    await Promise.all([send(), send(), sleep(500)])
  }
}

async function send(): Promise<void> {
  await new Sender(store, server).send().catch((error) => {
    if (!(error instanceof BenchError)) throw error
  })
}

void test()
process.stdin.on('close', () => process.exit()).resume()
