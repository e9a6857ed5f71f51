// The process behind `startCommand`. It runs the built command line again and again, loading every module afresh each
// time, so that only V8's compiled code is carried from one command to the next.
import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { basename, dirname, join } from 'node:path'
import { compileFunction } from 'node:vm'
import type { Worker } from 'node:worker_threads'
import { CLI } from './needs'

const FOLDER = dirname(CLI)
const plainRequire = createRequire(CLI)
const compiled = new Map()

function load(file: string, modules = new Map()) {
  const path = join(FOLDER, file)
  if (modules.has(path)) return modules.get(path).exports
  if (!compiled.has(path)) {
    const parameters = ['exports', 'require', 'module', '__filename', '__dirname']
    compiled.set(path, compileFunction(readFileSync(path, 'utf8'), parameters, { filename: path }))
  }
  const module = { exports: {} }
  modules.set(path, module)
  const require = (id: string) => (id.startsWith('./') ? load(id, modules) : plainRequire(id))
  compiled.get(path)(module.exports, Object.assign(require, plainRequire), module, path, FOLDER)
  return module.exports
}

/** Gives a function that takes away the listeners that are added from now on. */
function listenersFromNow(emitter: NodeJS.EventEmitter): () => void {
  const all = () => emitter.eventNames().flatMap((name) => emitter.rawListeners(name).map((each) => [name, each]))
  const before = new Set(all().map(([, listener]) => listener))
  return () => all().forEach(([name, listener]) => before.has(listener) || emitter.off(name, listener))
}

process.on('message', ({ args, cwd, env, endMark }) => {
  const removals = [process, process.stdout, process.stderr].map(listenersFromNow)
  const workers: Worker[] = []
  process.on('worker', (worker) => workers.push(worker))
  // A command has ended when it has nothing left to wait for.
  process.channel.unref()
  process.once('beforeExit', async () => {
    process.channel.ref()
    await Promise.all(workers.map((worker) => worker.terminate()))
    removals.forEach((remove) => remove())
    process.chdir(FOLDER)
    for (const stream of [process.stdout, process.stderr]) stream.write(`${endMark}${process.exitCode ?? 0}\n`)
  })
  process.chdir(cwd)
  for (const name of Object.keys(process.env)) Reflect.deleteProperty(process.env, name)
  Object.assign(process.env, env)
  Object.assign(process, { argv: [process.execPath, CLI, ...args], exitCode: undefined })
  load(basename(CLI))
})
process.on('disconnect', () => process.exit())
