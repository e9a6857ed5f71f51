// One contract for every supply, and then what is each one's own.
import { execFile } from 'node:child_process'
import { promisify } from 'node:util'
import { afterAll, describe, expect, it, vi } from 'vitest'
import { TYPICAL } from '../../src-main/chips/draw'
import { openSupply, parseAddress } from '../../src-main/supply'
import { settledCurrent } from '../../src-main/supply/readings'
import { SimulatedSupply } from '../../src-main/supply/simulated'
import { onPty } from '../adapters/pty'
import { has } from '../needs'
import { directPort, FakeKorad } from './fake-korad'
import { startFakeRigol } from './fake-rigol'
import { steadyLoad } from './output'

// The tests run side by side, as they mostly wait for a supply.
const stops = []
afterAll(async () => {
  for (const stop of stops.reverse()) await stop()
})

async function opened(address, options = {}) {
  const supply = await openSupply(address, { lagMs: 0, ...options })
  stops.push(() => supply.close())
  return supply
}

async function rigol(load = steadyLoad(0), options = {}) {
  const fake = await startFakeRigol(load, options)
  stops.push(fake.stop)
  return fake
}

const korad = (fake) => opened('korad:fake', { openPort: directPort(fake) })

const koradLike = (options) => (load) => korad(new FakeKorad(load, options))

async function koradOnPty(load) {
  const pty = await onPty(new FakeKorad(load))
  stops.push(pty.stop)
  return opened(`korad:${pty.port}`)
}

describe.concurrent.for([
  ['The simulated supply', true, async (load) => new SimulatedSupply(() => load, TYPICAL)],
  ['A Rigol', true, async (load) => opened((await rigol(load)).address)],
  ['A Korad', has('socat'), koradOnPty],
  ['A KA3005PS', true, koradLike({ name: 'KORAD KA3005PS V1.5 SN:00000001', needsNewline: true })],
  [
    'A LABPS3005DN',
    true,
    koradLike({ name: 'QJE3005PV1.0', needsNewline: true, dropsUnfinished: true, hasStatusDigits: true }),
  ],
])('%s', ([, isThere, start]) => {
  it.skipIf(!isThere)('reads back what is set, switches, measures, and tells when it is in its limit', async () => {
    const load = steadyLoad(123)
    const supply = await start(load)
    await supply.set({ volts: 3.3, limitMa: 250 })
    expect(await supply.setting()).toEqual({ volts: 3.3, limitMa: 250 })
    expect(await supply.state()).toBe('off')
    expect(await supply.switchOn()).toBe('on')
    expect(await Promise.all([supply.volts(), supply.milliamps(), supply.state()])).toEqual([3.3, 123, 'on'])
    load.milliamps = Infinity
    expect(await Promise.all([supply.state(), supply.milliamps(), supply.volts()])).toEqual(['limited', 250, 0])
    expect(await supply.switchOff()).toBe(true)
    expect(await supply.milliamps()).toBe(0)
  })
})

describe.concurrent('a Rigol', () => {
  it('keeps to its channel, and gives the front panel back', async () => {
    const fake = await rigol(steadyLoad(10), { channel: 2 })
    const supply = await opened(fake.address)
    await supply.set({ volts: 5, limitMa: 100 })
    await (await opened(`rigol://127.0.0.1:${fake.port}/3`)).state()
    await supply.switchOn()
    expect(fake.outputs.map(({ isOn, volts }) => [isOn, volts]).join(' ')).toBe('false,12 true,5 false,12')
    await supply.close()
    await vi.waitFor(() => expect(fake.heard.at(-1)).toBe('SYST:LOCAL'), 60_000)
    expect(fake.unknown).toEqual([])
  })

  it('is refused where it lacks the channel, is another instrument, or is silent', async () => {
    const single = await rigol(undefined, { channels: 1, name: 'RIGOL TECHNOLOGIES,DP811A,1,1' })
    await expect(openSupply(`${single.address}/2`)).rejects.toThrow('has no channel 2')
    const scope = await rigol(undefined, { name: 'RIGOL TECHNOLOGIES,DS1054Z,1,1' })
    await expect(openSupply(scope.address)).rejects.toThrow('calls itself "RIGOL TECHNOLOGIES,DS1054Z')
    expect(scope.heard).toEqual(['*IDN?'])
    scope.isSilent = true
    await expect(openSupply(scope.address)).rejects.toThrow('does not answer')
  })

  it.each([
    ['DP811A', 1, 10],
    ['DP821A', 2, 10],
    ['DP831A', 1, 10],
    ['DP831A', 2, 5],
    ['DP832', 3, 5],
  ])('%s reads the current of channel %d to %d mA', async (model, channel, offsetMa) => {
    const fake = await rigol(undefined, { name: `RIGOL TECHNOLOGIES,${model},1,1`, channel })
    expect((await opened(fake.address)).meter.offsetMa).toBe(offsetMa)
  })

  it.each([
    ['DP811A', 1, 1],
    ['DP832', 3, 3],
  ])('%s is not asked about tracking, which channel %d lacks', async (model, channel, channels) => {
    const fake = await rigol(undefined, { name: `RIGOL TECHNOLOGIES,${model},1,1`, channel, channels })
    await (await opened(fake.address)).set({ volts: 5, limitMa: 100 })
    expect([fake.output.volts, fake.unknown]).toEqual([5, []])
  })

  it('is read only once its lagging meter has caught up', async () => {
    const load = steadyLoad(20)
    const supply = await opened((await rigol(load, { lagMs: 90 })).address, { lagMs: 60 })
    await supply.set({ volts: 5, limitMa: 500 })
    await supply.switchOn()
    await vi.waitFor(async () => expect(await supply.milliamps()).toBe(20), 60_000)
    load.milliamps = 176
    await supply.state()
    expect(await settledCurrent(supply, new AbortController().signal)).toEqual({ milliamps: 176, wanderMa: 0 })
  })

  it.skipIf(!has('sigrok-cli'))('that is faked is found, set and read by sigrok', async () => {
    const fake = await rigol(steadyLoad(123))
    const device = ['-d', `scpi-pps:conn=tcp-raw/127.0.0.1/${fake.port}`]
    const sigrok = async (...more) =>
      (await promisify(execFile)('sigrok-cli', [...device, ...more], { timeout: 60_000 })).stdout
    expect(await sigrok('--scan')).toContain('Rigol DP832')
    await sigrok('-g', '1', '--config', 'voltage_target=3.3:current_limit=0.25:enabled=on', '--set')
    expect(fake.output).toMatchObject({ volts: 3.3, amps: 0.25, isOn: true })
    expect(Number(await sigrok('-g', '1', '--get', 'current'))).toBeCloseTo(0.123)
    expect(await sigrok('-g', '1', '--get', 'regulation')).toContain('CV')
  })
})

describe.concurrent('a Korad', () => {
  it.each([
    ['TENMA 72-2540 V2.1', 80],
    ['S-LS-31 V2.0', 80],
    ['VELLEMANLABPS3005DV2.0', 80],
    ['VELLEMANPS3005DV1.3', 530],
  ])('called %s is left %d ms after a command', async (name, pauseMs) => {
    const fake = new FakeKorad(steadyLoad(0), { name })
    const supply = await korad(fake)
    await supply.switchOff()
    await supply.volts()
    expect(supply.description).toBe(name)
    expect(fake.heard.map(({ command }) => command)).toEqual(['*IDN?', 'OUT0', 'STATUS?', 'VOUT1?'])
    for (const at of [1, 2, 3]) expect(fake.heard[at].atMs - fake.heard[at - 1].atMs).toBeGreaterThanOrEqual(pauseMs)
  })

  it.each(['Grbl 1.1', 'KORAD KA9999X V1.0'])('is refused if it calls itself %s', async (name) => {
    await expect(korad(new FakeKorad(steadyLoad(0), { name }))).rejects.toThrow(`calls itself "${name}"`)
  })
})

it('reads addresses', () => {
  expect(parseAddress('rigol://psu.example')).toEqual({ kind: 'rigol', host: 'psu.example', port: 5555, channel: 1 })
  expect(parseAddress('rigol://[::1]:5025/3')).toEqual({ kind: 'rigol', host: '::1', port: 5025, channel: 3 })
  expect(parseAddress('korad:COM4')).toEqual({ kind: 'korad', path: 'COM4' })
  for (const bad of ['', 'korad:', 'rigol://', 'rigol://a:70000', 'rigol://a/4', 'http://a'])
    expect(() => parseAddress(bad)).toThrow('A supply is rigol://HOST:PORT')
})
