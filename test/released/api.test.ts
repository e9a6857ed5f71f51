// A program that was written against a release's API keeps working.
import { readFileSync } from 'node:fs'
import { expect, it } from 'vitest'
import type { ApiClient } from '../api-client'
import { ROOT } from '../needs'
import { IS_FULL_RUN } from '../samples'
import { whileServing } from './checkout'
import { fixtureOf, inUsersFolder, recorded, RELEASES } from './release'
import { breaks, readShape } from './shape'

const APIS = Object.fromEntries(RELEASES.map((release) => [release, recorded(release, 'api.yaml')]))
const released = (names) => [...new Set(Object.values(APIS).flatMap((api) => Object.keys(names(api))))]
const file = (name) => ({ name, base64: readFileSync(fixtureOf('1.0', 'files', name), 'base64') })

/** With the demo board on the simulated adapter, and the first release's records. */
const onDemoBoard = (work: (api: ApiClient) => Promise<void>) =>
  inUsersFolder('1.0', (folder) =>
    whileServing(ROOT, folder, async (api) => {
      await api.output('bench.connect', { adapter: 'sim' })
      await api.output('setup.applyBoard', await api.output('setup.readBoard', file('demo.yaml')))
      await work(api)
    }),
  )

it.runIf(IS_FULL_RUN)('declares every released method, topic and field', async () => {
  const { apiShapes } = await import('./api-types')
  const now = apiShapes(ROOT)
  const found = RELEASES.flatMap((release) =>
    (['input', 'output'] as const)
      .flatMap((role) => breaks(readShape(APIS[release][role]), now[role], role))
      .map((each) => `${release}: ${each}`),
  )
  // Only a board that ties OE LOW lacks its pin, and 1.0 could not describe one. And a method that is new breaks no caller.
  const harmless = [/^1\.0: .*\.led\.pins\.OE may now be absent$/, /: \.methods\.\w+\.\w+ must now be given$/]
  expect(found.filter((each) => !harmless.some((pattern) => pattern.test(each)))).toEqual([])
})

/** `ok` makes a call that must succeed. `refused` makes one that only its handler can refuse with that kind of error. */
async function callEveryMethod({ ok, refused, topics }) {
  for (const name of ['app.diagnostics', 'setup.ports', 'setup.library', 'supply.find']) await ok(name)
  await ok('app.logError', { message: 'A test' })
  await ok('bench.disconnect')
  await refused('link', 'setup.flash', { port: 'absent', clockMhz: 8 })
  await ok('bench.connect', { adapter: 'sim' })
  await ok('bench.setFaults', { faults: [] })
  await ok('bench.calibrate', { volts: 5, meterPercent: 0.2 })
  await ok('setup.formatGlass', await ok('setup.readGlass', file('own.glass.yaml')))

  await ok('led.show', { picture: [1, 0, 0, 0, 0, 0, 0, 0] })
  await ok('led.enable', { enabled: true })
  await ok('led.walk', { fps: 10 })
  await ok('led.scroll', { text: 'A', fps: 10 })
  await ok('lcd.show', { driver: 0, text: '1' })
  await ok('lcd.segments', { driver: 0, pattern: { bp1: 1, bp2: 0 } })
  await ok('lcd.walk', { driver: 0, stepMs: 500 })
  for (const name of ['led.stop', 'led.detect', 'lcd.stop', 'lcd.measure']) await ok(name)
  await ok('blink.train', { elements: [{ onMs: 5, offMs: 20 }] })
  for (const name of ['once', 'run', 'stop', 'history', 'reset']) await ok(`blink.${name}`)
  await ok('blink.bypass', { brightnessPercent: 100 })
  await ok('ccd.set', { gainCode: 96, dacCode: 1, clampCode: 64 })
  await ok('ccd.standby', { standby: false })
  await refused('unsupported', 'ccd.outputs', { enabled: true })
  await ok('ccd.exportVideo', { scene: 'dark', peakMv: 100 })
  for (const name of ['ccd.measure', 'ccd.sweep', 'bench.allOff']) await ok(name)

  await ok('signals.openBench', { part: 'pca9922' })
  await ok('signals.openStep', { run: 2, step: 2 })
  const capture = readFileSync(fixtureOf('1.0', '..', 'sigrok-meter.vcd'))
  await refused('aborted', 'signals.importOffered', { id: 0 })
  const id = await ok('signals.beginImport', { name: 'a.vcd', bytes: capture.length })
  await ok('signals.importChunk', { id, base64: capture.toString('base64') })
  await ok('signals.endImport', { id })
  await ok('signals.configure', { part: 'pcf2111c' })
  await ok('signals.summary')
  await ok('signals.tile', { fromNs: 0, toNs: 1000, pixels: 10 })
  await ok('signals.frames', { search: '', offset: 0, limit: 1 })
  await ok('signals.marks', { offset: 0, limit: 1 })
  await ok('signals.picture', { frame: 0 })
  await ok('signals.exportChunk', { id: await ok('signals.beginExport', { format: 'csv' }) })
  await ok('signals.cancel')

  const scope = { simulated: true }
  await ok('history.trend', { series: (await ok('history.catalog')).series[0].id })
  for (const name of ['history.search', 'history.exportList']) await ok(name, { filter: scope })
  for (const name of ['history.statistics', 'history.drifts']) await ok(name, scope)
  await ok('history.summary', { scope, format: 'html' })
  await ok('history.record', { id: 2 })
  await ok('history.report', { id: 2, format: 'xml' })
  await ok('history.addRepair', { run: { id: 2 }, repair: { action: 'scrapped' } })
  await ok('history.story', { id: 2, everywhere: false })
  await ok('sync.choose', { address: null })
  await ok('sync.now')

  await ok('camera.choose', { kind: 'sim' })
  await ok('camera.preview')
  await ok('camera.choose', { kind: 'none' })
  await ok('camera.frame', { number: 0, problem: 'None was asked for.' })
  await refused('unsupported', 'camera.teach')
  await ok('supply.choose', { address: null })
  await refused('unsupported', 'supply.switchOn')

  const board = await ok('setup.readBoard', file('blinker.yaml'))
  await ok('setup.formatBoard', board)
  await ok('setup.applyBoard', board)
  await ok('products.amend', board)
  const product = { id: await ok('products.add', { name: 'Second', board }) }
  await ok('products.rename', { ...product, name: 'Third' })
  await ok('products.remove', product)
  await ok('products.choose', { id: topics.products.currentId })
  await ok('products.match', { serial: 'PB-0001' })

  await ok('plan.open', { fileName: 'a.yaml', base64: file('blinker.plan.yaml').base64 })
  await ok('plan.update', { plan: { version: 1, name: 'Wiring', steps: [{ run: 'wiring' }] } })
  for (const name of ['plan.export', 'coverage.run', 'coverage.cancel', 'plan.generate']) await ok(name)
  await ok('test.start', { serial: 'PB-0001', operator: '', simulatedOperator: false })
  await ok('test.answer', { promptId: 0, yes: true, wrong: [] })
  await ok('test.abort')
}

it('sends every released topic, and serves every released method', () =>
  onDemoBoard(async ({ topics, call }) => {
    expect(Object.keys(topics)).toEqual(expect.arrayContaining(released((api) => api.output.topics)))
    const uncalled = new Set(released((api) => api.input.methods))
    async function expecting(expected, name, input) {
      uncalled.delete(name)
      const reply = await call(name, input)
      expect.soft(reply, `${name}: ${reply.message}`).toMatchObject(expected)
      return reply.output
    }
    await callEveryMethod({
      topics,
      ok: (name, input) => expecting({ ok: true }, name, input),
      refused: (kind, name, input) => expecting({ ok: false, kind }, name, input),
    })
    expect([...uncalled]).toEqual([])
  }))

it('takes the ends of the released ranges', () =>
  onDemoBoard(async ({ output, topics }) => {
    for (const fps of [0.1, 1000]) await output('led.scroll', { text: 'A'.repeat(200), fps })
    await output('led.show', { picture: [0, 1, 2, 3, 4, 5, 6, 255] })
    await output('lcd.segments', { driver: 0, pattern: { bp1: 0xffffffff, bp2: 0 } })
    await output('blink.train', { elements: [255, 1].map((onMs) => ({ onMs, offMs: 20 })) })
    await output('ccd.set', { gainCode: 383, dacCode: 255, clampCode: 127 })
    expect(topics).toMatchObject({
      led: { picture: [0, 1, 2, 3, 4, 5, 6, 255], enabled: true },
      lcd: { patterns: [{ bp1: 0xffffffff, bp2: 0 }] },
      blink: { elements: [{ onMs: 255 }, { onMs: 1 }] },
      ccd: { settings: { gainCode: 383, dacCode: 255, clampCode: 127 } },
    })
  }))
