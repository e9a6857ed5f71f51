import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterEach, beforeEach, describe, expect, it, onTestFinished } from 'vitest'
import { bundled } from './bundled'
import { runCommand } from './command'
import { startUnoOnPty } from './emulator'
import { PINBENCH_HEX } from './firmware/rig'
import { CLI, has, ROOT } from './needs'
import { appEnv, printed, SERVED_URL, stopProcess } from './processes'
import { inFullRun, IS_FULL_RUN } from './samples'
import { serveAndConnect } from './served'

let dataDir
beforeEach(() => void (dataDir = mkdtempSync(join(tmpdir(), 'pinbench-serve-'))))
afterEach(() => rmSync(dataDir, { recursive: true }))

const serve = (...args) => serveAndConnect(dataDir, args)

describe('pinbench serve', () => {
  it('takes the common options', async () => {
    const { topics, call } = await serve('--chain', '3', '--fault', 'led-open:2.5')
    expect(topics.board.led.chain).toBe(3)
    expect((await call('led.detect')).output.faults).toMatchObject([{ chip: 2, channel: 5 }])
  })

  it('prints its address as JSON', async () => {
    const child = spawn(process.execPath, [CLI, 'serve', '--json'], { env: appEnv(dataDir) })
    onTestFinished(() => stopProcess(child))
    const { url, simulated } = JSON.parse(await printed(child, /\{[^]*\}/))
    expect(simulated).toBe(true)
    expect(await (await fetch(url)).text()).toContain('<title>Pinbench</title>')
  })

  it.each([
    [['--http-port', '70000'], 2, '0 to 65535'],
    [['--port', '8080'], 2, '--http-port'],
    [['--vcd', 'pins.vcd'], 2, 'Signals view'],
    [['--fault', 'led-open:99.0'], 2, 'led-open:99.0'],
    [['--adapter', 'firmata', '--port', join(__dirname, 'no-such-port')], 3, 'no-such-port'],
  ])('refuses %j, and ends', async (args, status, words) => {
    const outcome = await runCommand(['serve', ...args], { env: appEnv(dataDir) })
    expect(outcome).toEqual({ status, stdout: '', stderr: expect.stringContaining(words) })
  })

  // Windows cannot send a process a signal that it may handle.
  it.skipIf(process.platform === 'win32')('ends a running test as aborted on Ctrl-C, and exits with 0', async () => {
    const { call, topics, stop } = await serve()
    await call('test.start', { serial: 'CUT-SHORT', operator: '', simulatedOperator: false })
    await expect.poll(() => topics.test.prompt).toBeTruthy()
    expect((await stop('SIGINT')).status).toBe(0)
    const { stdout } = await runCommand(['history', '--json'], { env: appEnv(dataDir) })
    expect(JSON.parse(stdout)).toMatchObject([{ serial: 'CUT-SHORT', verdict: 'aborted', endedAt: expect.any(String) }])
  })

  it.skipIf(!has('socat'))('drives the adapter that it is given, and darkens its board as it stops', async () => {
    const uno = await startUnoOnPty({ hex: PINBENCH_HEX })
    onTestFinished(() => uno.stop())
    const { call, stop } = await serve('--adapter', 'pinbench', '--port', uno.port)
    await call('led.show', { picture: Array(8).fill(0xff) })
    expect((await uno.state()).models.led.lit).toEqual(Array(8).fill(0xff))
    await stop()
    expect((await uno.state()).models.led.lit).toEqual(Array(8).fill(0))
  })
})

describe.skipIf(process.platform !== 'linux')('npm start serves the interface instead', () => {
  function start(variables) {
    const script = IS_FULL_RUN ? ['--import', 'tsx', 'scripts/start.ts'] : [bundled('scripts/start.ts')]
    const env = { ...appEnv(dataDir), ...variables, ELECTRON_OVERRIDE_DIST_PATH: dataDir }
    const child = spawn(process.execPath, script, { cwd: ROOT, env })
    onTestFinished(() => stopProcess(child))
    return child
  }

  it.each([
    ['There is no display', { DISPLAY: '', WAYLAND_DISPLAY: '' }],
    ['Electron could not start', { DISPLAY: ':none' }],
  ])('and says "%s"', async (reason, display) => {
    writeFileSync(join(dataDir, 'electron'), '#!/bin/sh\nexit 1\n', { mode: 0o755 })
    const child = start(display)
    const [line, url] = await Promise.all([printed(child, /^.*\n/), printed(child, SERVED_URL)])
    expect(line).toContain(reason)
    expect((await fetch(url)).status).toBe(200)
    await stopProcess(child)
    expect(child.exitCode).toBe(0)
  })

  it.each([
    ['Response code 403', (response) => response.writeHead(403).end()],
    ...inFullRun(['no connection to its server; behind a proxy', (response) => response.destroy()]),
  ])('and says why the download failed: %s', async (cause, answer) => {
    const mirror = createServer((_request, response) => answer(response))
    await once(mirror.listen(0, '127.0.0.1'), 'listening')
    onTestFinished(() => void mirror.close())
    const child = start({
      DISPLAY: ':none',
      npm_config_electron_mirror: `http://127.0.0.1:${mirror.address().port}/`,
      electron_config_cache: dataDir,
    })
    const [line] = await Promise.all([printed(child, /Electron could not.*\n/), printed(child, SERVED_URL)])
    expect(line).toContain(`could not be downloaded (${cause}`)
  })
})
