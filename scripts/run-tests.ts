// npm test: the unit tests beside the Playwright specs, then what was left out for want of a tool.
import { spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { join } from 'node:path'
import { browserOptions } from '../e2e/browser'
import { findElectron, findProgram, has, hasDisplay, NEEDS, ROOT, type Need } from '../test/needs'
import { IS_FULL_RUN } from '../test/samples'

/** What Electron runs when there is a browser too. The other specs see the same page in both hosts. */
const DESKTOP_TESTS = IS_FULL_RUN ? 'desktop.spec.ts|@both' : 'desktop.spec.ts'

const LEFT_TO_FULL_RUN = `This was the quick run. PINBENCH_FULL_TESTS=1 also:
  draws more samples, and gives each command a new process
  runs the slower variants of unit tests, and holds the API's types and the shared database to the releases
  runs the further cases of each view (@full), among them Firmata, a USB camera and a PostgreSQL server
  runs axe in the dark theme, and on more than each new view
  repeats in Electron the window tests that are tagged @both`

/** Its output waits for `turn`, so that two runners do not write into each other. */
async function passes(turn: Promise<unknown> | undefined, script: string, ...args: string[]): Promise<boolean> {
  const path = join(ROOT, 'node_modules', script)
  const child = spawn(process.execPath, [path, ...args], { stdio: turn ? 'pipe' : 'inherit', cwd: ROOT })
  const held: Buffer[] = []
  let show = (chunk: Buffer): unknown => held.push(chunk)
  for (const stream of [child.stdout, child.stderr]) stream?.on('data', (chunk: Buffer) => show(chunk))
  const shown = turn?.then(() => held.forEach((show = (chunk) => process.stdout.write(chunk))))
  const [[status]] = await Promise.all([once(child, 'close'), shown])
  return status === 0
}

async function main(): Promise<number> {
  // Node parses these certificates at every start, and no test uses TLS.
  delete process.env.NODE_EXTRA_CA_CERTS
  if (findElectron() && !hasDisplay() && findProgram('xvfb-run')) {
    const again = [process.execPath, ...process.execArgv, __filename]
    return spawnSync('xvfb-run', ['-a', '-s', '-screen 0 1920x1080x24', ...again], { stdio: 'inherit' }).status ?? 1
  }

  const skipped = (Object.keys(NEEDS) as Need[])
    .filter((need) => !has(need))
    .map((need) => `${NEEDS[need].for} (${NEEDS[need].get})`)
  const hosts = has('electron') ? ['electron'] : []
  if (await browserOptions()) hosts.unshift('browser')
  else if (process.env.PINBENCH_SKIP_NOTHING === '1') throw new Error('There is no browser.')
  else skipped.push('the interface in a browser (install Chrome, Edge or Chromium, or set PINBENCH_BROWSER)')

  const results = new Map([['Unit tests', passes(undefined, 'vitest/vitest.mjs', 'run')]])
  for (const host of hosts) {
    const only = host === hosts[0] ? [] : ['--grep', DESKTOP_TESTS]
    const options = [`--project=${host}`, `--output=test-results/${host}`]
    const before = [...results.values()].at(-1)
    results.set(`Playwright, ${host}`, passes(before, '@playwright/test/cli.js', 'test', ...only, ...options))
  }
  const passed = await Promise.all(results.values())

  console.log()
  for (const [index, name] of [...results.keys()].entries())
    console.log(`${name}: ${passed[index] ? 'passed' : 'FAILED'}`)
  console.log(skipped.length ? `Skipped, the tests of:\n  ${skipped.join('\n  ')}` : 'No tool was missing.')
  if (!IS_FULL_RUN) console.log(LEFT_TO_FULL_RUN)
  return passed.every(Boolean) ? 0 : 1
}

void main().then((status) => (process.exitCode = status))
