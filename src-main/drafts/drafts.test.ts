import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest'
import { difference, merge } from '@shared/drafts/merge'
import { formatBoard, loadBoard } from '../board/files'
import { resourcePath } from '../files/paths'
import { startService } from '../station'

let folder, service, topics, client

async function start() {
  service = await startService({ host: 'browser' })
  topics = {}
  client = service.attach({ send: (text) => Object.assign(topics, JSON.parse(text).topics) })
}

async function restart(meanwhile = () => {}) {
  await service.close()
  meanwhile()
  await start()
}

/** Brings `topics` up to date, as a window's call does. */
async function call(name, input?) {
  const reply = await service.call(name, JSON.parse(JSON.stringify({ input })).input)
  await client.receive(JSON.stringify({ id: 0, name: 'drafts.discard', input: { productId: 1, subject: 'ccd' } }))
  if (!reply.ok) throw new Error(reply.message)
  return reply.output
}

const key = (subject, productId = 1) => ({ productId, subject })

function shown(subject) {
  const { base, value } = topics.drafts.all.find((draft) => draft.subject === subject) ?? {}
  return merge(base, value, subject === 'board' ? topics.board : topics.plan.plan)
}

function edit(subject, change, before = shown(subject).value) {
  const after = structuredClone(before)
  change(after)
  return call('drafts.edit', { ...key(subject), ...difference(before, after) })
}

const frequency = (plan) => plan.steps.find(({ run }) => run === 'lcd.frequency').limits['Frame frequency']

beforeEach(async () => {
  folder = mkdtempSync(join(tmpdir(), 'pinbench-drafts-'))
  vi.stubEnv('PINBENCH_DATA_DIR', folder)
  await start()
})
afterEach(async () => {
  await service.close()
  vi.unstubAllEnvs()
  rmSync(folder, { recursive: true })
})

describe('a draft', () => {
  it('survives a restart with what could not be read in it, and is not used until it is applied', async () => {
    await edit('board', (board) => (board.led.chain = '007 abc'))
    await edit('plan', (plan) => (frequency(plan).min = 80.5))
    await call('drafts.edit', { ...key('lcd'), place: '0', base: {}, value: { seen: { 'S1/BP1': null } } })
    await call('operator.set', { simulated: false })
    await call('operator.set', { name: 'Łucja' })
    await restart()
    expect([shown('board').value.led.chain, topics.board.led.chain]).toEqual(['007 abc', 8])
    expect(topics.drafts.all[2].value).toEqual({ seen: { 'S1/BP1': null } })
    expect(topics.operator).toEqual({ name: 'Łucja', simulated: false })
    expect(topics.plan.generated).toBe(true)

    await expect(call('drafts.apply', key('board'))).rejects.toThrow('Chain length must be')
    await call('drafts.apply', key('plan'))
    expect(frequency(topics.plan.plan).min).toBe(80.5)
    expect(topics.drafts.all.map(({ subject }) => subject)).toEqual(['board', 'lcd'])
  })

  it('keeps a rename that was made meanwhile, even one that is still under way', async () => {
    await edit('board', (board) => (board.led.chain = 2))
    await Promise.all([call('products.rename', { id: 1, name: 'Sign' }), call('drafts.apply', key('board'))])
    expect([topics.board.name, topics.board.led.chain, topics.drafts.all]).toEqual(['Sign', 2, []])
  })

  it.each([
    ['mine', 'Typed'],
    ['theirs', 'Renamed'],
  ])('is refused while it has a conflict, until %s is kept', async (keep, name) => {
    await edit('board', (board) => (board.name = 'Typed'))
    await call('products.rename', { id: 1, name: 'Renamed' })
    await edit('board', (board) => (board.led.chain = 2))
    await restart()
    expect(shown('board').conflicts).toEqual([{ path: ['name'], mine: 'Typed', theirs: 'Renamed' }])
    await expect(call('drafts.apply', key('board'))).rejects.toThrow('changed elsewhere')
    await call('drafts.resolve', { ...key('board'), keep })
    await call('drafts.apply', key('board'))
    expect([topics.board.name, topics.board.led.chain]).toEqual([name, 2])
  })

  it('takes the edits of two windows that have not seen each other’s', async () => {
    const seen = topics.board
    await edit('board', (board) => (board.led.chain = 2), seen)
    await edit('board', (board) => (board.led.rextOhms = 1000), seen)
    expect(shown('board').value.led).toMatchObject({ chain: 2, rextOhms: 1000 })
  })

  it('ends when it is typed back, and when it is applied in another spelling', async () => {
    await edit('board', (board) => (board.name = 'Other'))
    await edit('board', (board) => (board.name = 'Demo board'))
    expect(topics.drafts.all).toEqual([])
    await edit('board', (board) => (board.name = ' Other '))
    await call('drafts.apply', key('board'))
    expect([topics.board.name, topics.drafts.all]).toEqual(['Other', []])
  })

  it('of a plan takes up the steps and the serial pattern that the product gains', async () => {
    await edit('plan', (plan) => (frequency(plan).min = 80.5))
    await call('setup.applyBoard', { ...topics.board, power: { volts: 5, limitMa: 2000, regulator: 'linear' } })
    await call('drafts.edit', { ...key('product'), base: {}, value: { serialPattern: 'PB-\\d+' } })
    await call('drafts.apply', key('product'))
    expect(topics.plan.generated).toBe(true)
    await call('drafts.apply', key('plan'))
    expect(topics.plan.plan.steps.map(({ run }) => run)).toContain('led.current')
    expect([frequency(topics.plan.plan).min, topics.products.all[0].serialPattern]).toEqual([80.5, 'PB-\\d+'])
  })

  it('stays with its product, and is never applied to the one that follows', async () => {
    const id = await call('products.add', { name: 'Twin' })
    await edit('board', (board) => (board.led.chain = 2))
    const switching = call('products.choose', { id })
    await expect(call('drafts.apply', key('board'))).rejects.toThrow('Another product is on the bench')
    await switching
    expect(topics.board).toMatchObject({ name: 'Twin', led: { chain: 8 } })
    await restart()
    await call('products.choose', { id: 1 })
    expect(shown('board').value.led.chain).toBe(2)
  })

  it('is answered before anything is written, so that typing never holds up a test', async () => {
    await service.call('drafts.edit', { ...key('board'), base: { name: 'Demo board' }, value: { name: 'X' } })
    const written = () => readFileSync(join(folder, 'drafts', '1.json'), 'utf8')
    expect(written).toThrow('ENOENT')
    await service.close()
    expect(JSON.parse(written())).toMatchObject({ version: 1, drafts: [{ value: { name: 'X' } }] })
  })

  it('is refused past the size that its file may have, and keeps what it had', async () => {
    await edit('board', (board) => (board.name = 'Kept'))
    await expect(edit('board', (board) => (board.name = 'x'.repeat(1e6)))).rejects.toThrow('1 MB')
    expect(shown('board').value.name).toBe('Kept')
  })

  it.each([
    ['{"version":1,"dra', /could not be read.*JSON/],
    ['{"version":2,"edits":[]}', /newer Pinbench/],
  ])('says that %s cannot be read, and never destroys it', async (text, problem) => {
    await restart(() => {
      mkdirSync(join(folder, 'drafts'))
      writeFileSync(join(folder, 'drafts', '1.json'), text)
    })
    expect(topics.drafts.problems).toEqual([expect.stringMatching(problem)])
    await edit('board', (board) => (board.name = 'New'))
    await restart()
    expect([shown('board').value.name, topics.drafts.problems]).toEqual(['New', []])
    const files = readdirSync(join(folder, 'drafts')).map((name) => readFileSync(join(folder, 'drafts', name), 'utf8'))
    expect(files).toContain(text)
  })

  it('says so when it cannot be written', async () => {
    writeFileSync(join(folder, 'drafts'), '')
    await edit('board', (board) => (board.name = 'New'))
    await vi.waitFor(
      () => expect(topics.drafts.problems[0]).toMatch(/will be lost when Pinbench stops.*Cannot write/),
      10_000,
    )
    expect(shown('board').value.name).toBe('New')
  })
})

describe('a current limit that a good board would exceed', () => {
  const powered = loadBoard(resourcePath('boards', 'powered.yaml'))
  // One chip takes up to 6 mA (table 9), and one LED 19.6 mA at 910 Ω.
  const low = {
    version: 1,
    name: 'Low',
    adapter: powered.adapter,
    led: { ...powered.led, chain: 1 },
    power: { volts: 5, limitMa: 20 },
  }

  it('opens from a file with a warning, is refused in a draft, and passes at the limit that is asked for', async () => {
    await restart(() => writeFileSync(join(folder, 'board.yaml'), formatBoard(low)))
    expect(topics.board.power.limitMa).toBe(20)
    const leastMa = Number(/limitMa\): must be at least (\d+) mA/.exec(topics.plan.warnings.join())[1])
    expect(leastMa).toBeGreaterThan(25.6)

    await edit('board', (board) => (board.power.limitMa = leastMa - 1))
    await expect(call('drafts.apply', key('board'))).rejects.toThrow(`at least ${leastMa} mA`)
    await edit('board', (board) => (board.power.limitMa = leastMa))
    await call('drafts.apply', key('board'))
    await call('test.start', { serial: 'A', operator: '', simulatedOperator: true })
    await vi.waitFor(() => expect(topics.test.running).toBe(false), 30_000)
    expect(topics.test.run.verdict).toBe('pass')
  })
})
