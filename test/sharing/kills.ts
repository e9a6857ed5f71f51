import { spawn } from 'node:child_process'
import { copyFileSync, mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import Database from 'libsql'
import { seededRandom } from '@shared/simulation/random'
import { RunStore } from '../../src-main/history/sqlite/store'
import { Sender, Server } from '../../src-main/sharing'
import { bundled } from '../bundled'
import { printed, stopProcess } from '../processes'
import { query, type Postgres } from './postgres'

/** A run by what it holds. Every serial is used once, so the uid, which is under test, plays no part. */
const contentsOf = (blob: string, table: string): string =>
  `SELECT serial || ' ' || verdict || ' ' || (SELECT count(*) FROM ${table}steps WHERE run_id = runs.id) || ' ' ||
     (SELECT coalesce(sum(length(${blob})), 0) FROM ${table ? `${table}steps` : 'traces'} WHERE run_id = runs.id) AS run
   FROM ${table}runs`

async function sendAll(path: string, address: string): Promise<string[]> {
  const [store, server] = [RunStore.open(path), new Server({ address })]
  await new Sender(store, server).send()
  server.close()
  store.close()
  const file = new Database(path)
  const rows = file.prepare(contentsOf('blob', '')).all() as { run: string }[]
  file.close()
  return rows.map(({ run }) => run)
}

/** Kills a bench, or every fifth time the server, at a random moment of a send. One bench in four restarts from an older copy. */
export async function sendThroughKills(postgres: Postgres, benchCount: number, kills: number) {
  const random = seededRandom(1)
  const address = await postgres.emptyDatabase()
  const folder = mkdtempSync(join(tmpdir(), 'pinbench-benches-'))
  const script = bundled(join(__dirname, 'bench-process.ts'))
  const pathOf = (bench: number): string => join(folder, `${bench}.db`)
  const start = async (bench: number) => {
    const child = spawn(process.execPath, [script, pathOf(bench), `bench${bench}`, address])
    await printed(child, /sending/)
    return child
  }
  const benches = await Promise.all(Array.from({ length: benchCount }, (_, bench) => start(bench)))
  const made = new Set<string>()
  const copied = new Set<number>()
  try {
    for (let kill = 1; kill <= kills; kill++) {
      const bench = Math.floor(benchCount * random())
      if (benches[bench].exitCode !== null) throw new Error(`Bench ${bench} ended by itself.`)
      await printed(benches[bench], /sending/)
      await sleep(40 * random())
      if (kill % 5 === 0) {
        await postgres.crash()
        await postgres.boot()
        continue
      }
      await stopProcess(benches[bench], 'SIGKILL')
      if (bench % 4 === 0 && !copied.has(bench)) {
        // Opening it undoes a write that the kill cut short.
        RunStore.open(pathOf(bench)).close()
        copyFileSync(pathOf(bench), `${pathOf(bench)}.copy`)
        copied.add(bench)
      } else if (bench % 4 === 0) {
        for (const run of await sendAll(pathOf(bench), address)) made.add(run)
        copyFileSync(`${pathOf(bench)}.copy`, pathOf(bench))
      }
      benches[bench] = await start(bench)
    }
  } finally {
    await Promise.all(benches.map((child) => stopProcess(child, 'SIGKILL')))
  }
  for (const bench of benches.keys()) for (const run of await sendAll(pathOf(bench), address)) made.add(run)
  rmSync(folder, { recursive: true, force: true })
  const arrived: string[] = (await query(address, contentsOf('trace', 'pinbench.'))).map(({ run }) => run)
  const unmatched = new Set(made)
  const doubled = arrived.filter((run) => !unmatched.delete(run))
  return { runs: made.size, lost: [...unmatched], doubled }
}
