// npm start: the desktop app, or else the same interface in a browser.
import { spawn, spawnSync } from 'node:child_process'
import { join } from 'node:path'
import { STOP_SIGNALS } from '../src-main/terminal/stop-signals'
import { CLI, findElectron, hasDisplay, ROOT } from '../test/needs'

const DOWNLOAD_LIMIT_MS = 300_000
/** An Electron that fails sooner than this never opened a window. */
const START_MS = 10_000
const NO_CONNECTION =
  'no connection to its server; behind a proxy, set HTTPS_PROXY and ELECTRON_GET_USE_PROXY=1, or name a mirror in ELECTRON_MIRROR'

let isStopping = false

/** Resolves with the exit status. A signal that asks us to stop is passed on. */
function run(program: string, args: string[]): Promise<number> {
  const child = spawn(program, args, { stdio: 'inherit' })
  for (const signal of STOP_SIGNALS)
    process.on(signal, () => {
      isStopping = true
      // On Windows, kill() leaves no time to darken the outputs, and the console has told the child already.
      if (process.platform !== 'win32') child.kill(signal)
    })
  return new Promise((resolve) => child.on('error', () => resolve(1)).on('exit', (status) => resolve(status ?? 1)))
}

function serve(reason: string): Promise<number> {
  console.log(`${reason}, so the same interface is served to your browser instead.`)
  return run(process.execPath, [CLI, 'serve'])
}

/** Returns what went wrong, if anything did. */
function downloadElectron(): string | undefined {
  console.log('Downloading Electron, once only ...')
  const installer = join(ROOT, 'node_modules', 'electron', 'install.js')
  const { error, stderr } = spawnSync(process.execPath, [installer], { encoding: 'utf8', timeout: DOWNLOAD_LIMIT_MS })
  if (findElectron()) return undefined
  if ((error as NodeJS.ErrnoException)?.code === 'ETIMEDOUT')
    return `it took over ${DOWNLOAD_LIMIT_MS / 60_000} minutes`
  const cause = error?.message ?? /^\w*Error\b[^:\n]*: (.*)/m.exec(stderr)?.[1] ?? 'its installer gave no reason'
  return cause === 'fetch failed' ? NO_CONNECTION : cause
}

async function start(): Promise<number> {
  if (!hasDisplay()) return serve('There is no display')
  const failure = findElectron() ? undefined : downloadElectron()
  const electron = findElectron()
  if (!electron) return serve(`Electron could not be downloaded (${failure})`)

  // An editor's terminal may set this, which would turn Electron into plain Node.
  delete process.env.ELECTRON_RUN_AS_NODE
  const startedMs = performance.now()
  // Chromium refuses to run its sandbox as root.
  const status = await run(electron, process.getuid?.() === 0 ? ['--no-sandbox', ROOT] : [ROOT])
  const neverOpened = status !== 0 && !isStopping && performance.now() - startedMs < START_MS
  return neverOpened ? serve('Electron could not start') : status
}

void start().then((status) => (process.exitCode = status))
