import { execFileSync, spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { copyFileSync, readdirSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { createInterface } from 'node:readline'
import Database from 'libsql'
import { expect, it, onTestFinished } from 'vitest'
import { bundled } from '../bundled'
import { ROOT } from '../needs'
import { storeRun } from '../sample-runs'
import { inFullRun } from '../samples'
import { scratchPath, scratchStore } from './scratch'

const WRITER = bundled(join(__dirname, 'writer.ts'))

function startWriter(...args: string[]) {
  const child = spawn(process.execPath, [WRITER, ...args], { cwd: ROOT, stdio: ['pipe', 'pipe', 'inherit'] })
  const exited = once(child, 'close')
  const lines = createInterface(child.stdout)
  const said = []
  lines.on('line', (line) => said.push(JSON.parse(line)))
  const kill = () => (child.kill('SIGKILL'), exited)
  onTestFinished(async () => void (await kill()))
  return {
    said,
    kill,
    started: once(lines, 'line'),
    finish: async () => (child.stdin.write('\n'), (await exited)[0]),
  }
}

it('shows a run of another live process as going, and then its verdict', async () => {
  const path = scratchPath()
  const writer = startWriter('hold', path)
  await writer.started
  const store = scratchStore(path)
  expect(store.get(1)).toMatchObject({ verdict: null, steps: [{ outcome: 'fail' }] })
  const revision = store.revision()
  expect(await writer.finish()).toBe(0)
  expect(store.revision()).not.toBe(revision)
  expect(store.get(1).verdict).toBe('fail')
})

it('reads a killed run as aborted, with its steps, and counts its failure before the retest', async () => {
  const path = scratchPath()
  const store = scratchStore(path)
  const writer = startWriter('hold', path)
  await writer.started
  await writer.kill()
  storeRun(store, 'pass')
  expect(store.get(1)).toMatchObject({ verdict: 'aborted', endedAt: null, steps: [{ outcome: 'fail' }] })
  expect(store.statistics({ simulated: false }).firstPass).toEqual({ passed: 0, failed: 1 })
  expect(readdirSync(dirname(path)).filter((name) => name.endsWith('.lock'))).toEqual([])
})

it('does not take a live process for the owner of a run in the files that a power cut would leave', async () => {
  const [path, copy] = [scratchPath(), scratchPath()]
  await startWriter('hold', path).started
  for (const file of readdirSync(dirname(path))) copyFileSync(join(dirname(path), file), join(dirname(copy), file))
  expect([scratchStore(path).get(1).verdict, scratchStore(copy).get(1).verdict]).toEqual([null, 'aborted'])
})

it('keeps every verdict that was returned, wherever in a write the kill lands', async () => {
  const path = scratchPath()
  for (const afterMs of [17, ...inFullRun(3, 41)]) {
    const writer = startWriter('forever', path)
    await writer.started
    await new Promise((resolve) => setTimeout(resolve, afterMs))
    await writer.kill()
    const store = scratchStore(path)
    for (const id of writer.said) expect(store.get(id)).toMatchObject({ verdict: 'pass', steps: { length: 3 } })
    const { runs } = store.search({}, undefined, 1e6)
    const { pass, aborted } = store.statistics({ simulated: false }).runs
    expect(pass + aborted).toBe(runs.length)
  }
  expect(new Database(path).pragma('integrity_check')).toEqual([{ integrity_check: 'ok' }])
})

it('lets four processes create the database and write to it at once', async () => {
  const path = scratchPath()
  const writers = ['a', 'b', 'c', 'd'].map((name) => startWriter('race', path, name))
  await Promise.all(writers.map(({ started }) => started))
  expect(await Promise.all(writers.map(({ finish }) => finish()))).toEqual([0, 0, 0, 0])
  expect(scratchStore(path).statistics({ simulated: false })).toMatchObject({
    runs: { pass: 60, aborted: 0 },
    firstPass: { passed: 60 },
  })
})

it.skipIf(process.platform === 'win32')('reports a full disk, keeps the records readable, and recovers', () => {
  const path = scratchPath()
  // A disk of 1 MB that only the writer sees, where Linux allows one; elsewhere, a limit on the size of its files.
  const mount = 'mount -t tmpfs -o size=1m tmpfs "$0"'
  const canMount = spawnSync('unshare', ['-rm', 'sh', '-c', mount, dirname(path)]).status === 0
  const [shell, ...args] = canMount ? ['unshare', '-rm', 'sh'] : ['sh']
  const script = `${canMount ? mount : 'ulimit -f 2000'} && exec "$@"`
  const command = [...args, '-c', script, dirname(path), process.execPath, WRITER, 'fill', path]
  const { before, error, whileFull, afterwards } = JSON.parse(execFileSync(shell, command, { cwd: ROOT }).toString())

  expect(error).toEqual({ kind: 'storage', message: expect.stringContaining('the disk is full') })
  expect(whileFull).toEqual({ earlier: before, listed: ['aborted', 'pass'] })
  expect(afterwards).toMatchObject({ pass: 2, aborted: 1 })
})
