import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest'
import { boardProblems } from '@shared/board/check'
import type { Board } from '@shared/board/schema'
import { BOARD, eventually, NUMATO, Usb } from '../../test/adapters/usb'
import type { OpenPort } from '../adapters/link'
import { openSerialAdapter } from '../adapters/serial'
import { Bench } from '../bench/bench'
import { HardwareWatch } from '../bench/hardware-watch'
import { MS, set, wait } from '../pins/program'
import { rememberedBoard } from '../products/files'
import { ProductLibrary } from '../products/library'
import type { ServiceContext } from '../station/context'
import { setupPart } from './handlers'

let folder: string
let usb: Usb
let stops: (() => Promise<void>)[]

async function start(board: Board = BOARD, open = usb.open) {
  const bench = new Bench(board, { openAdapter: (kind, options) => openSerialAdapter(kind, options, usb.open) })
  await bench.connect({ adapter: 'sim' })
  const context = { bench, products: new ProductLibrary(bench), camera: {} } as ServiceContext
  const part = setupPart(context, new HardwareWatch(bench, usb.list), { list: usb.list, open })
  const stop = async () => {
    await part.close?.()
    await bench.disconnect()
  }
  stops.push(stop)
  return { bench, stop, call: part.handlers, state: part.topics.setup }
}

/** Connected to a Numato whose identity has been noted. */
async function startOnHardware(open?: OpenPort) {
  const fake = usb.plug(NUMATO.port, 'FIRST')
  const app = await start(BOARD, open)
  await app.bench.connect(NUMATO)
  await eventually(() => expect(readFileSync(join(folder, 'adapter.yaml'), 'utf8')).toContain('FIRST'))
  return { ...app, fake }
}

beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'pinbench-setup-'))
  vi.stubEnv('PINBENCH_DATA_DIR', folder)
  usb = new Usb()
  stops = []
})

afterEach(async () => {
  for (const stop of stops) await stop()
  vi.unstubAllEnvs()
  rmSync(folder, { recursive: true })
})

describe('boards', () => {
  it('ships examples that have no problem, and that save and open unchanged', async () => {
    const { call } = await start()
    const { examples } = await call['setup.library'](undefined)
    expect(examples.map(({ name }) => name)).toEqual([
      'Demo board',
      'Blinker at 3.3 V',
      'LED bar on a Numato',
      'Powered board',
      'Two LCD drivers',
    ])
    for (const board of examples) {
      expect(boardProblems(board)).toEqual([])
      const base64 = Buffer.from(await call['setup.formatBoard'](board)).toString('base64')
      expect(await call['setup.readBoard']({ name: 'saved.yaml', base64 })).toEqual(board)
    }
  })

  it('remembers a board only once it is applied', async () => {
    const { bench, call } = await start()
    expect(rememberedBoard().name).toBe('Demo board')
    expect(readdirSync(folder)).toEqual([])
    await call['setup.applyBoard']({ ...BOARD, name: 'no: "007" # 1' })
    expect(rememberedBoard()).toEqual(bench.board)
    expect(bench.board.name).toBe('no: "007" # 1')
  })

  it('neither applies nor saves a board that would damage a chip', async () => {
    const { bench, call } = await start()
    const board = { ...BOARD, led: BOARD.led && { ...BOARD.led, supplyVolts: 3.3 } }
    await expect(call['setup.applyBoard'](board)).rejects.toThrow('would damage')
    expect(() => call['setup.formatBoard'](board)).toThrow('would damage')
    expect(bench.board).toBe(BOARD)
    expect(readdirSync(folder)).toEqual([])
  })

  it('reports a remembered board that it cannot read, keeps its file, and offers no adapter meanwhile', async () => {
    await (await startOnHardware()).stop()
    writeFileSync(join(folder, 'board.yaml'), 'version: 2\nname: Mine\n')
    const { call, state } = await start(rememberedBoard())
    expect(state()).toMatchObject({
      lastHardware: null,
      problems: [expect.stringMatching(/board.yaml, line 1.*newer/)],
    })
    await call['setup.applyBoard'](BOARD)
    const kept = readdirSync(folder).find((name) => name.endsWith('.unread')) ?? ''
    expect(readFileSync(join(folder, kept), 'utf8')).toContain('Mine')
    expect(state()).toMatchObject({ lastHardware: NUMATO, problems: [] })
  })
})

describe('the adapter', () => {
  it('can be switched with the simulation again and again, and each starts clean', async () => {
    const { bench, fake } = await startOnHardware()
    for (let round = 1; round <= 5; round++) {
      await bench.chip('led').show([round, 0])
      expect(fake.seen().frames.at(-1)).toMatchObject({ kind: 'latch', outputs: `0${round}00` })
      expect((await bench.chip('led').detect()).faults).toEqual([])
      await bench.connect({ adapter: 'sim' })
      expect(fake.seen().pins).toMatchObject({ OE: 1 })
      expect(bench.state()).toMatchObject({ faults: [], busy: null })
      bench.setFaults([`led-open:1.${round}`])
      expect((await bench.chip('led').detect()).faults).toEqual([{ chip: 1, channel: round }])
      await bench.connect(NUMATO)
    }
    expect(fake.offences).toEqual([])
  })

  it('is remembered and followed to its new port, but not opened while the bench simulates', async () => {
    await (await startOnHardware()).stop()
    usb.pull(NUMATO.port)
    usb.plug(NUMATO.port, 'ANOTHER')
    const { bench, state } = await start()
    await eventually(() => expect(state().lastHardware).toBeNull())
    usb.plug('/dev/ttyACM1', 'FIRST')
    await eventually(() => expect(state().lastHardware).toEqual({ adapter: 'numato', port: '/dev/ttyACM1' }))
    expect(usb.opened).toEqual([NUMATO.port])
    expect(bench.rig?.simulated).toBe(true)
  })

  it('is reported, not guessed at, when its file cannot be read', async () => {
    writeFileSync(join(folder, 'adapter.yaml'), 'version: 1\nadapter: ftdi\nport: COM3\n')
    const { state } = await start()
    expect(state()).toMatchObject({ lastHardware: null, problems: [expect.stringContaining('line 2: adapter')] })
  })

  it('is found again by USB identity after a lost link, with its pins set up and no test resumed', async () => {
    const { bench, state, fake } = await startOnHardware()
    const test = bench.session.lease('A test', ({ play }) => play([set('OE', 0), wait(30_000 * MS), set('LE', 1)]))
    await eventually(() => expect(fake.seen().pins).toMatchObject({ OE: 0 }))
    usb.pull(NUMATO.port)
    await expect(test).rejects.toMatchObject({ kind: 'link' })
    expect(state().recovery).toEqual({ status: 'searching', cause: expect.stringContaining('Lost the adapter') })

    const stranger = usb.plug(NUMATO.port, 'ANOTHER')
    const returned = usb.plug('/dev/ttyACM1', 'FIRST')
    await eventually(() => expect(state().recovery?.status).toBe('reconnected'))
    expect(bench.state()).toMatchObject({
      busy: null,
      connection: { status: 'connected', target: { port: '/dev/ttyACM1' } },
    })
    expect(returned.outputs).toBe(0b1000_0111)
    expect(returned.seen()).toMatchObject({ edges: [], pins: { OE: 1 } })
    expect(stranger.commands).toEqual([])
  })

  it('is tried again when it is back but not yet ready', async () => {
    const { state } = await startOnHardware()
    usb.pull(NUMATO.port)
    usb.plug(NUMATO.port, 'FIRST')
    const holder = await usb.open({ path: NUMATO.port, baudRate: 9600, onData: vi.fn(), onGone: vi.fn() })
    await usb.looked()
    expect(state().recovery?.status).toBe('searching')
    await holder.close()
    await eventually(() => expect(state().recovery?.status).toBe('reconnected'))
  })

  it('is left alone once the user has switched to simulation', async () => {
    const { bench, state } = await startOnHardware()
    usb.pull(NUMATO.port)
    await bench.connect({ adapter: 'sim' })
    const returned = usb.plug(NUMATO.port, 'FIRST')
    await usb.looked()
    expect(returned.commands).toEqual([])
    expect(state().recovery).toBeNull()
  })

  it('is darkened and released before its port is flashed, but not during a test', async () => {
    const { bench, call, state, fake } = await startOnHardware(async (request) => {
      await (await usb.open(request)).close()
      throw new Error(`Opened while ${state().flashing?.stage}, with OE at ${fake.seen().pins.OE}`)
    })
    const test = bench.session.lease('A test', ({ play }) => play([set('OE', 0), wait(200 * MS)]))
    await expect(call['setup.flash'](NUMATO)).rejects.toThrow('A test has the pins')
    await test
    await expect(call['setup.flash'](NUMATO)).rejects.toThrow('Opened while finding, with OE at 1')
    expect(state().flashing).toBeNull()
  })
})
