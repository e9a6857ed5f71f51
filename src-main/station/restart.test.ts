// The bench comes back on what the user chose, or says what is missing and tests nothing.
import { once } from 'node:events'
import { mkdirSync, readdirSync, readFileSync, truncateSync, writeFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { join } from 'node:path'
import { beforeEach, describe, expect, it } from 'vitest'
import { parse } from 'yaml'
import { BOARD, eventually, NUMATO, Usb } from '../../test/adapters/usb'
import { ROOT } from '../../test/needs'
import { startStation, useDataFolder } from '../../test/station'
import { loadBoard } from '../board/files'

const PLAN = { version: 1, name: 'Short', steps: [{ run: 'led.chain' }, { run: 'led.detect' }] }
const REWIRED = { ...BOARD, led: { ...BOARD.led, pins: { ...BOARD.led.pins, CLK: 'IO3' } } }
const START = { serial: 'A-1', operator: '', simulatedOperator: false }

let folder, usb
const start = (options = {}) => startStation({ ports: usb, ...options })
const textOf = (...path) => readFileSync(join(folder, ...path), 'utf8')

beforeEach(() => {
  folder = useDataFolder()
  usb = new Usb()
})

/** Sets a station up, and closes it. */
async function leave(prepare = async (app) => void app) {
  const app = await start()
  await app.call('setup.applyBoard', BOARD)
  await app.call('plan.update', { plan: PLAN })
  await prepare(app)
  await app.close()
}

async function leaveOnHardware(prepare = async (app) => void app) {
  usb.plug(NUMATO.port, 'FIRST')
  await leave(async (app) => {
    await app.call('bench.connect', NUMATO)
    await prepare(app)
  })
  usb.pull(NUMATO.port)
}

async function expectNoTest(app, reason) {
  await expect(app.call('test.start', START)).rejects.toThrow(reason)
  expect(app.topics().test.run).toBeNull()
}

describe('the adapter', () => {
  it('is the same after a restart, on whichever port, so that a bad board fails', async () => {
    await leaveOnHardware()
    usb.plug('/dev/ttyACM3', 'FIRST').board.setFaults(['led-open:1.3'])
    const app = await start()
    expect(await app.test('A-1')).toMatchObject({ verdict: 'fail', simulated: false })
  })

  it('is named when it is gone, is not mistaken for another, and is connected when it is back', async () => {
    await leaveOnHardware()
    const stranger = usb.plug(NUMATO.port, 'ANOTHER')
    const app = await start()
    expect(app.topics().setup.problems).toEqual([expect.stringContaining(`on ${NUMATO.port} is missing`)])
    await expectNoTest(app, /adapter/)
    usb.plug('/dev/ttyACM1', 'FIRST')
    await eventually(() => expect(app.bench.rig?.simulated).toBe(false))
    expect([app.topics().setup.problems, stranger.commands]).toEqual([[], []])
  })

  it('stays off once the user has switched to simulation', async () => {
    await leaveOnHardware((app) => app.call('bench.connect', { adapter: 'sim' }))
    usb.plug(NUMATO.port, 'FIRST')
    const app = await start()
    expect([app.bench.rig.simulated, app.topics().setup.lastHardware]).toEqual([true, NUMATO])
  })

  it('is not forgotten for a simulation that the command line asked for', async () => {
    await leaveOnHardware()
    const simulating = await start({ target: { adapter: 'sim' } })
    await simulating.call('setup.applyBoard', BOARD)
    await simulating.close()
    usb.plug(NUMATO.port, 'FIRST')
    expect((await start()).bench.rig.simulated).toBe(false)
  })

  it('drives nothing until the user has checked wiring that changed since it was connected', async () => {
    await leaveOnHardware((app) => app.call('setup.applyBoard', REWIRED))
    const fake = usb.plug(NUMATO.port, 'FIRST')
    const app = await start()
    expect([app.topics().setup.problems, fake.commands]).toEqual([[expect.stringContaining('is wired for')], []])
    await expectNoTest(app, /adapter/)
  })

  it('is no longer awaited once the board is wired otherwise', async () => {
    await leaveOnHardware()
    const app = await start()
    await app.call('setup.applyBoard', REWIRED)
    const fake = usb.plug(NUMATO.port, 'FIRST')
    await usb.looked()
    expect([app.bench.rig, fake.commands]).toEqual([undefined, []])
  })

  it('keeps its USB identity when the ports cannot be listed', async () => {
    await leaveOnHardware(async (app) => {
      await eventually(() => expect(textOf('adapter.yaml')).toContain('FIRST'))
      usb.cannotList = true
      await app.call('bench.connect', NUMATO)
    })
    expect(parse(textOf('adapter.yaml')).usb.serialNumber).toBe('FIRST')
  })

  it('is not replaced by the simulation when its file is damaged', async () => {
    await leaveOnHardware()
    truncateSync(join(folder, 'adapter.yaml'), 20)
    const app = await start()
    expect(app.topics().setup.problems).toEqual([expect.stringContaining('remembered adapter could not be read')])
    await expectNoTest(app, /adapter/)
  })

  it('is not connected for a powered board while the choice of supply is damaged', async () => {
    await leaveOnHardware((app) => app.call('setup.applyBoard', { ...BOARD, power: { volts: 5, limitMa: 900 } }))
    writeFileSync(join(folder, 'supply.yaml'), 'version: 1\nadd')
    const fake = usb.plug(NUMATO.port, 'FIRST')
    const app = await start()
    await expect(app.call('bench.connect', NUMATO)).rejects.toThrow('remembered supply could not be read')
    expect(fake.commands).toEqual([])
  })
})

describe('a damaged file', () => {
  it.each([
    ['current-plan.yaml', '{ "version": 1, "plan": { "ver', ['plan.update', { plan: PLAN }]],
    ['board.yaml', '', ['setup.applyBoard', BOARD]],
    ['board.yaml', 'version: 2\n', ['setup.applyBoard', BOARD]],
    ['camera.yaml', 'version: 1\nkind: snapsh', ['camera.choose', { kind: 'none' }]],
  ])('%s holding %j stops every test until it is replaced, and is kept', async (name, text, replacing) => {
    await leave()
    writeFileSync(join(folder, name), text)
    const app = await start()
    expect(app.topics().setup.problems).toEqual([expect.stringContaining(name)])
    await expectNoTest(app, name)
    await app.call(...replacing)
    expect(await app.test('A-1')).toMatchObject({ verdict: 'pass', plan: { name: 'Short' } })
    expect(textOf(readdirSync(folder).find((each) => each.endsWith('.unread')))).toBe(text)
  })

  it("of a board keeps the demo board's wiring off the adapter", async () => {
    await leaveOnHardware()
    writeFileSync(join(folder, 'board.yaml'), '')
    const fake = usb.plug(NUMATO.port, 'FIRST')
    await expect((await start()).call('bench.connect', NUMATO)).rejects.toThrow('board could not be read')
    expect(fake.commands).toEqual([])
  })

  it("of another product's plan stops a scan, which may be one of that product's serials", async () => {
    await leave(async (app) => {
      const id = await app.call('products.add', { name: 'Other' })
      await app.call('products.setPattern', { id, serialPattern: 'B-\\d+' })
    })
    writeFileSync(join(folder, 'products', '2', 'current-plan.yaml'), '')
    const app = await start()
    await expect(app.call('products.match', { serial: 'B-1' })).rejects.toThrow('Other: The test plan could not be')
    await expectNoTest(app, 'Other: The test plan')
  })

  it('of the library stops every test until a product is chosen', async () => {
    await leave(async (app) => app.call('products.choose', { id: await app.call('products.add', { name: 'Other' }) }))
    writeFileSync(join(folder, 'library.yaml'), '')
    const app = await start()
    await expectNoTest(app, 'cannot tell which product')
    await app.call('products.choose', { id: 2 })
    expect((await app.test('A-1')).board.name).toBe('Other')
  })
})

describe('the camera of a taught board', () => {
  const taught = () => loadBoard(join(ROOT, 'test', 'fixtures', 'release-1.1', 'data', 'board.yaml'))

  it('must give a picture before a test begins', async () => {
    const server = createServer((_request, response) => response.writeHead(503).end()).listen(0, '127.0.0.1')
    await once(server, 'listening')
    const app = await start({ board: taught() })
    await app.call('camera.choose', { kind: 'snapshot', address: `http://127.0.0.1:${server.address().port}/` })
    await expectNoTest(app, /status 503.*choose no camera/).finally(() => server.close())
  })
})

describe('a change', () => {
  it("from a second program is refused, and neither loses the first's nor tests without it", async () => {
    await leave()
    const [first, second] = [await start(), await start()]
    await first.call('setup.applyBoard', { ...BOARD, led: { ...BOARD.led, rextOhms: 2000 } })
    await expect(second.call('products.rename', { id: 1, name: 'New' })).rejects.toThrow('by another program')
    expect(parse(textOf('board.yaml'))).toMatchObject({ name: BOARD.name, led: { rextOhms: 2000 } })
    expect(second.bench.board.name).toBe(BOARD.name)
    await expectNoTest(second, 'by another program')
  })

  it.each([
    ['camera.yaml', 'camera.choose', { kind: 'sim' }],
    ['library.yaml', 'products.choose', { id: 2 }],
    ['board.yaml', 'setup.applyBoard', { ...BOARD, name: 'New' }],
    ['board.yaml', 'products.rename', { id: 1, name: 'New' }],
    ['current-plan.yaml', 'plan.generate', undefined],
  ])('that cannot be written to %s has no effect: %s', async (name, method, input) => {
    await leave((app) => app.call('products.add', { name: 'Other' }))
    const app = await start()
    const choices = () => ['camera', 'products', 'board', 'plan'].map((topic) => app.topics()[topic])
    const before = choices()
    // Permissions do not stop root, but a folder in the temporary file's place does.
    mkdirSync(join(folder, `${name}.${process.pid}.tmp`))
    await expect(app.call(method, input)).rejects.toThrow('Cannot write')
    expect(choices()).toEqual(before)
  })
})

describe("a product's serial pattern", () => {
  it.each([
    (app) => app.call('products.setPattern', { id: 1, serialPattern: 'A-\\d' }),
    (app) => app.call('plan.update', { plan: { ...app.topics().plan.plan, serialPattern: 'A-\\d' } }),
  ])('leaves the plan following the board', async (givePattern) => {
    const app = await start()
    await app.call('setup.applyBoard', BOARD)
    await givePattern(app)
    await app.call('setup.applyBoard', { ...BOARD, power: { volts: 5, limitMa: 900 } })
    const { plan, generated } = app.topics().plan
    expect([generated, plan.serialPattern]).toEqual([true, 'A-\\d'])
    expect(plan.steps.map(({ run }) => run)).toContain('led.current')
  })

  it('outlasts a generated plan, a plan file without one, and a restart', async () => {
    await leave(async (app) => {
      await app.call('plan.update', { plan: { ...PLAN, serialPattern: 'B-\\d' } })
      await app.call('plan.generate')
      await app.call('plan.open', { fileName: 'p.yaml', base64: btoa(JSON.stringify(PLAN)) })
    })
    await expectNoTest(await start(), 'does not match')
  })
})
