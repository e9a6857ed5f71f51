import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest'
import { z } from 'zod'
import { log, logPath } from '../files/log'
import { startService } from '.'
import { dispatcher } from './dispatch'
import { Hub } from './hub'

let folder
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'pinbench-service-'))
  vi.stubEnv('PINBENCH_DATA_DIR', folder)
})
afterEach(() => {
  vi.useRealTimers()
  vi.unstubAllEnvs()
  rmSync(folder, { recursive: true })
})

describe('the service', () => {
  let service
  beforeEach(async () => void (service = await startService({ host: 'browser' })))
  afterEach(() => service.close())

  it('refuses input out of range, with the range, before any pin moves', async () => {
    const edges = () => service.bench.rig.recorder().snapshot()
    const before = JSON.stringify({ ...edges(), endNs: 0 })
    expect(await service.call('ccd.set', { dacCode: 256 })).toEqual({
      ok: false,
      kind: 'input',
      message: expect.stringMatching(/0 to 255, not 256\.$/),
    })
    expect(JSON.stringify({ ...edges(), endNs: 0 })).toBe(before)
  })

  it('turns the outputs off while coverage is measured, and can cancel that', async () => {
    const measuring = service.call('coverage.run', undefined)
    expect(await service.call('coverage.run', undefined)).toMatchObject({ ok: false, kind: 'unsupported' })
    expect(await service.call('bench.allOff', undefined)).toMatchObject({ ok: true })
    await service.call('coverage.cancel', undefined)
    expect(await measuring).toMatchObject({ ok: false, kind: 'aborted' })
  })

  it('names the field that has the wrong type', async () => {
    expect((await service.call('led.enable', { enabled: 'yes' })).message).toMatch(/^enabled: must be yes or no/)
  })

  it.each(['led.paint', 'constructor', '__proto__'])('has no method %s', async (name) => {
    expect(await service.call(name, undefined)).toMatchObject({
      kind: 'input',
      message: `There is no method "${name}".`,
    })
  })

  it('darkens the board as it closes', async () => {
    await service.call('led.show', { picture: Array(8).fill(0xff) })
    const board = service.bench.rig.models()
    expect(board.model('led').state().lit).toEqual(Array(8).fill(0xff))
    await service.close()
    expect(board.model('led').state().lit).toEqual(Array(8).fill(0))
  })

  it('puts the adapter, the faults, the board and what went wrong into the diagnostics', async () => {
    await service.call('bench.setFaults', { faults: ['led-open:2.5'] })
    await service.call('led.enable', {})
    const { output } = await service.call('app.diagnostics', undefined)
    for (const part of [
      process.versions.node,
      folder,
      'sim, connected',
      'led-open:2.5',
      'chain: 8',
      'led.enable failed',
    ])
      expect(output).toContain(part)
  })
})

describe('a handler that has a bug', () => {
  it('gives the window a plain message, and the log the stack', async () => {
    const call = dispatcher({ divide: { input: z.undefined() } }, { divide: () => 1n / 0n })
    const reply = await call('divide', undefined)
    expect(reply).toMatchObject({ ok: false, kind: 'internal' })
    expect(reply.message).not.toContain('service.test.ts')
    expect(readFileSync(logPath(), 'utf8')).toContain('service.test.ts')
  })
})

describe('the hub', () => {
  function rig(topics = {}) {
    vi.useFakeTimers()
    const state = { count: 0, isBehind: false }
    const hub = new Hub(async () => ({ ok: true, output: ++state.count }), {
      count: () => state.count,
      name: () => 'demo',
      ...topics,
    })
    const sent = []
    const client = hub.attach({ send: (text) => sent.push(JSON.parse(text)), isBehind: () => state.isBehind })
    return { state, client, take: () => sent.splice(0) }
  }

  it('sends a new window every topic, and then only what changes', () => {
    const { state, take } = rig()
    expect(take()).toEqual([{ topics: { count: 0, name: 'demo' } }])
    vi.advanceTimersByTime(300)
    expect(take()).toEqual([])
    state.count = 7
    vi.advanceTimersByTime(30)
    expect(take()).toEqual([{ topics: { count: 7 } }])
  })

  it("sends a call's effect before its reply", async () => {
    const { client, take } = rig()
    take()
    await client.receive('{"id":4,"name":"count"}')
    expect(take()).toEqual([{ topics: { count: 1 } }, { id: 4, reply: { ok: true, output: 1 } }])
  })

  it('gives a window that fell behind the newest value alone', () => {
    const { state, take } = rig()
    take()
    state.isBehind = true
    for (; state.count < 100; state.count++) vi.advanceTimersByTime(30)
    state.isBehind = false
    vi.advanceTimersByTime(30)
    expect(take()).toEqual([{ topics: { count: 100 } }])
  })

  it('writes a frozen topic out only once', () => {
    const toJSON = vi.fn(() => 'large')
    const large = Object.freeze({ toJSON })
    const { take } = rig({ large: () => large })
    vi.advanceTimersByTime(300)
    expect(take()).toEqual([{ topics: { count: 0, name: 'demo', large: 'large' } }])
    expect(toJSON).toHaveBeenCalledOnce()
  })

  it('goes on when one topic cannot be read, and logs that once', () => {
    const { take } = rig({ broken: () => JSON.parse('{') })
    vi.advanceTimersByTime(300)
    expect(take()).toEqual([{ topics: { count: 0, name: 'demo' } }])
    expect(readFileSync(logPath(), 'utf8').match(/the topic broken/g)).toHaveLength(1)
  })

  it('takes no call from a window that has left, and stops polling', async () => {
    const { state, client } = rig()
    client.detach()
    await client.receive('{"id":1,"name":"count"}')
    expect([state.count, vi.getTimerCount()]).toEqual([0, 0])
  })
})

describe('the log', () => {
  it('stays at two files of about 1 MB, and keeps the newest entry', () => {
    for (let entry = 0; entry < 1000; entry++) log(`entry ${entry} ${'x'.repeat(10_000)}`)
    expect(readdirSync(folder)).toEqual(['pinbench.log', 'pinbench.log.old'])
    for (const file of readdirSync(folder)) expect(statSync(join(folder, file)).size).toBeLessThan(1_010_000)
    expect(readFileSync(logPath(), 'utf8')).toContain('entry 999')
  })

  it('does not stop the bench when it cannot be written', async () => {
    writeFileSync(join(folder, 'file'), '')
    vi.stubEnv('PINBENCH_DATA_DIR', join(folder, 'file', 'data'))
    const service = await startService({ host: 'browser' })
    expect((await service.call('app.diagnostics', undefined)).output).toContain('The log cannot be read')
    await service.close()
  })
})
