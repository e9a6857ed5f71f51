// What other systems need, as far as it can be tried on this one.
import { execFile, spawnSync } from 'node:child_process'
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { afterEach, describe, expect, it, onTestFinished, vi } from 'vitest'
import { parse } from 'yaml'
import afterPack from '../scripts/after-pack.mjs'
import { Connection } from '../src-main/history/sqlite/connection'
import { loadAdvice } from '../src-main/history/sqlite/sqlite'
import { onPty } from './adapters/pty'
import { bundled } from './bundled'
import { cliInScratch } from './cli'
import { scratchPath } from './history/scratch'
import { CLI, has, ROOT } from './needs'

const { folder, options } = cliInScratch()
afterEach(() => vi.unstubAllEnvs())

describe('when libsql does not load', () => {
  it('says so plainly and exits with 3, while the chips can still be driven', () => {
    const preload = join(folder, 'no-addons.cjs')
    writeFileSync(
      preload,
      "process.dlopen = () => { throw new Error('The module could not be found.\\r\\nindex.node') }",
    )
    const pinbench = (...args) =>
      spawnSync(process.execPath, ['-r', preload, CLI, ...args], { ...options, encoding: 'utf8' })
    expect(pinbench('run', '--serial', 'A')).toMatchObject({
      status: 3,
      stderr: expect.stringMatching(/^pinbench: No board can be tested.*\(The module could not be found\.\)\n$/),
    })
    expect(pinbench('led', 'detect').status).toBe(0)
  })

  it('names what Windows lacks', () => {
    expect(loadAdvice({ platform: 'win32', arch: 'x64' })).toContain('Visual C++ runtime')
    expect(loadAdvice({ platform: 'win32', arch: 'arm64' })).toContain('x64 build of Node')
  })
})

describe('a Windows package', () => {
  const pack = () => afterPack({ electronPlatformName: 'win32', appOutDir: folder })

  it("gets the Visual C++ runtime beside libsql's binary", () => {
    const libsql = join(folder, 'resources/app.asar.unpacked/node_modules/@libsql/win32-x64-msvc')
    mkdirSync(libsql, { recursive: true })
    writeFileSync(join(folder, 'runtime'), 'MZ')
    vi.stubEnv('PINBENCH_VCRUNTIME', join(folder, 'runtime'))
    pack()
    expect(readFileSync(join(libsql, 'vcruntime140.dll'), 'utf8')).toBe('MZ')
  })

  it('is not built without it', () => {
    vi.stubEnv('PINBENCH_VCRUNTIME', '')
    vi.stubEnv('ProgramFiles(x86)', folder)
    expect(pack).toThrow('set PINBENCH_VCRUNTIME')
  })
})

describe('a macOS package', () => {
  const read = (path) => readFileSync(join(ROOT, path), 'utf8')
  const granted = (path) => [...read(path).matchAll(/<key>(.*)<\/key>\s*<true\/>/g)].map(([, key]) => key)
  const { mac } = parse(read('electron-builder.yml'))

  it.each(['entitlements', 'entitlementsInherit'])("adds the camera to electron-builder's own %s", (field) => {
    const usual = granted('node_modules/app-builder-lib/templates/entitlements.mac.plist')
    expect(granted(mac[field])).toEqual([...usual, 'com.apple.security.device.camera'])
  })

  it('says why it needs the local network', () => {
    expect(mac.extendInfo.NSLocalNetworkUsageDescription).toContain('supply')
  })
})

it.skipIf(!has('socat'))('hears a serial port with no timer to wake it, which Node 26 makes hard', async () => {
  const echo = { send() {}, receive: (bytes) => setTimeout(echo.send, 10, bytes) }
  const pty = await onPty(echo)
  onTestFinished(pty.stop)
  const program = bundled(join(__dirname, 'serial-echo.ts'))
  expect((await promisify(execFile)(process.execPath, [program, pty.port])).stdout).toBe('20')
})

it("has SQLite flush the drive's own cache, which macOS otherwise leaves", () => {
  const connection = new Connection(scratchPath())
  expect(connection.all('PRAGMA fullfsync')).toEqual([{ fullfsync: 1 }])
  connection.close()
})
