import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterEach, beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest'
import { parse } from 'yaml'
import { wiringChanges } from '@shared/board/wiring-changes'
import { boardWith } from '../../test/adapters/boards'
import { FakeNumato } from '../../test/adapters/fake-numato'
import { ROOT } from '../../test/needs'
import { openSerialAdapter } from '../adapters/serial'
import { Bench } from '../bench/bench'
import { rememberedBoard } from './files'
import { ProductLibrary } from './library'
import { productsFor } from './match'

const RELEASED = join(ROOT, 'test', 'fixtures', 'version-1')
const SIGN = { ...boardWith('numato8', 'led'), name: 'Sign' }
const METER = { ...boardWith('numato8', 'lcd'), name: 'Meter' }
const PLAN = { version: 1, name: 'Short', serialPattern: 'S-\\d+', stopOnFail: false, steps: [{ run: 'led.chain' }] }

let folder
const textOf = (...path) => readFileSync(join(folder, ...path), 'utf8')

beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'pinbench-products-'))
  vi.stubEnv('PINBENCH_DATA_DIR', folder)
})

afterEach(() => {
  vi.unstubAllEnvs()
  rmSync(folder, { recursive: true })
})

/** As the app starts. */
function start(fake?) {
  const bench = new Bench(rememberedBoard(), {
    openAdapter: (kind, options) => openSerialAdapter(kind, options, fake.openPort),
  })
  onTestFinished(() => bench.close())
  const library = new ProductLibrary(bench)
  return { bench, library, names: () => library.state().all.map(({ name }) => name) }
}

async function withTwo(fake?) {
  const app = start(fake)
  await app.library.apply(SIGN)
  await app.library.plan.replace(PLAN)
  return { ...app, meter: await app.library.add('Meter', METER) }
}

describe('the stored library', () => {
  it('has the released board and plan as its first entry, and leaves their files as they were', async () => {
    cpSync(RELEASED, folder, { recursive: true })
    const { library } = start()
    await library.choose(await library.add('Meter', METER), true)

    const again = start()
    expect(again.bench.board).toEqual(METER)
    expect(again.library.plan.state().generated).toBe(true)
    await again.library.choose(1, true)
    expect(again.bench.board).toMatchObject(parse(textOf('board.yaml')))
    expect(again.library.plan.state().plan).toEqual(parse(textOf('current-plan.yaml')).plan)
    for (const file of ['board.yaml', 'current-plan.yaml'])
      expect(textOf(file)).toBe(readFileSync(join(RELEASED, file), 'utf8'))
  })

  it('writes nothing until there is something to keep, and then keeps the demo board too', async () => {
    const { library } = start()
    expect([library.problems(), readdirSync(folder)]).toEqual([[], []])
    await library.add('Meter', METER)
    expect(start().names()).toEqual(['Demo board', 'Meter'])
    expect(parse(textOf('library.yaml'))).toEqual({ version: 1, current: 1 })
  })

  it('applies a board and a plan to the current product alone', async () => {
    const { library, meter } = await withTwo()
    const first = [textOf('board.yaml'), textOf('current-plan.yaml')]
    await Promise.all([library.choose(meter, true), library.apply({ ...METER, name: 'Meter B' })])
    await library.plan.replace({ ...PLAN, serialPattern: 'M' })
    expect([textOf('board.yaml'), textOf('current-plan.yaml')]).toEqual(first)
    expect(start().library.state()).toMatchObject({
      currentId: meter,
      all: [{}, { name: 'Meter B', serialPattern: 'M' }],
    })
  })

  it('copies, renames and removes, refusing a name twice and the product on the bench', async () => {
    const { bench, library, meter } = await withTwo()
    const copy = await library.add('Sign 2')
    await expect(library.add('METER')).rejects.toThrow('Another product is called "METER"')
    await expect(library.apply(METER)).rejects.toThrow('Another product is called "Meter"')
    await expect(library.remove(1)).rejects.toThrow('"Sign" is on the bench')
    await library.choose(copy, false)
    expect(library.plan.own).toEqual({ ...PLAN, name: 'Sign 2', serialPattern: undefined })
    await library.rename(copy, 'Door')
    await library.rename(meter, 'Gauge')
    await library.remove(1)
    expect([bench.board.name, start().names()]).toEqual(['Door', ['Gauge', 'Door']])
    const aside = readdirSync(join(folder, 'products')).find((name) => name.startsWith('removed'))
    expect(textOf('products', aside, 'current-plan.yaml')).toContain('Short')
  })

  it.each(['version: 2\nshelves: []\n', 'current: ['])('never writes over a library file of %j', async (contents) => {
    const { meter } = await withTwo()
    writeFileSync(join(folder, 'library.yaml'), contents)
    const { library, names } = start()
    expect([names(), library.boardProblem]).toEqual([['Sign', 'Meter'], expect.stringContaining('cannot tell')])
    await library.choose(meter, true)
    await library.add('Third')
    expect(library.boardProblem).toBeNull()
    expect(library.problems()).toEqual([expect.stringContaining('library.yaml, line 1')])
    expect(textOf('library.yaml')).toBe(contents)
  })

  it('lists a product whose board is damaged, and does not put it on the bench', async () => {
    const { meter } = await withTwo()
    writeFileSync(join(folder, 'products', `${meter}`, 'board.yaml'), 'version: 2')
    const { bench, library } = start()
    expect(library.state().all[1].problem).toContain('newer')
    await expect(library.choose(meter, true)).rejects.toThrow('could not be read')
    await expect(library.rename(meter, 'Other')).rejects.toThrow('could not be read')
    expect(bench.board).toEqual(SIGN)
  })
})

describe('a switch on hardware', () => {
  async function connected() {
    const fake = new FakeNumato(SIGN, { channels: 8 })
    const app = await withTwo(fake)
    await app.bench.connect({ adapter: 'numato', port: 'fake' })
    return { ...app, fake }
  }

  it('waits for a yes to other wiring, then sends the old board nothing, and drives no pin', async () => {
    const { bench, library, fake, meter } = await connected()
    await bench.chip('led').show([1, 2])
    expect(await library.choose(meter, false)).toMatchObject({ switched: false })
    expect([bench.board.name, bench.state().connection.status]).toEqual(['Sign', 'connected'])
    await library.choose(meter, true)
    expect([bench.board.name, bench.state().connection.status, fake.outputs]).toEqual(['Meter', 'disconnected', 0])
    expect(fake.board.model('led').state().latches).toEqual([1, 2])
  })

  it('stays connected for a product that is wired alike', async () => {
    const { bench, library } = await connected()
    const longer = await library.add('Long sign', { ...SIGN, led: { ...SIGN.led, chain: 4 } })
    expect(await library.choose(longer, false)).toEqual({ switched: true, wiringChanges: [] })
    expect([bench.session.board.led.chain, bench.rig.simulated]).toEqual([4, false])
  })

  it('is refused while a test has the pins', async () => {
    const { bench, library, meter } = await connected()
    await bench.session.lease('A board test', () => expect(library.choose(meter, true)).rejects.toThrow('has the pins'))
    expect([bench.board.name, library.state().currentId]).toEqual(['Sign', 1])
  })

  it('counts a pin, a supply and a level shifter as wiring', () => {
    const pins = { ...SIGN.led.pins, CLK: 'IO3', SDO: undefined }
    expect(wiringChanges(SIGN, { ...SIGN, led: { ...SIGN.led, pins, supplyVolts: 3.3, levelShifter: true } })).toEqual([
      'PCA9922: 3.3 V behind a level shifter (was 5 V)',
      'CLK: on IO3 (was on IO1)',
      'No longer connected: SDO',
    ])
  })
})

describe('a scanned serial', () => {
  const among = (patterns, currentId = 0) => ({
    all: patterns.map((serialPattern, id) => ({ id, name: `P${id}`, serialPattern })),
    currentId,
  })

  it('belongs to every product whose pattern matches the whole of it', () => {
    const products = among(['A\\d', 'A\\d+|B', '.2'])
    expect([' A12\r\n', 'A2', 'B'].map((serial) => productsFor(serial, products))).toEqual([[1], [0, 1, 2], [1]])
  })

  it('falls to the current product only if that has no pattern', () => {
    expect(['X', 'A'].map((serial) => productsFor(serial, among([null, 'A'])))).toEqual([[0], [1]])
    expect(() => productsFor('X', among([null, 'A'], 1))).toThrow(`"X" matches no product's pattern. P1 takes A`)
  })

  it('is refused, naming the product, when patterns backtrack without end', () => {
    const products = among(['B', ...new Array(199).fill('(a+)+')])
    expect(() => productsFor(`${'a'.repeat(60)}!`, products)).toThrow('pattern of "P1" takes too long')
  })
})
