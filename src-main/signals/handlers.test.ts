import { afterEach, describe, expect, it } from 'vitest'
import { fixture, METER } from '../../test/captures'
import { DEMO } from '../../test/models'
import { Bench } from '../bench/bench'
import { SimulatedAdapter } from '../simulation'
import { signalsPart } from './handlers'

const parts = []
afterEach(() => Promise.all(parts.splice(0).map((part) => part.close())))

/** The API on the built worker. */
async function signals(options = {}, target = { adapter: 'sim' }) {
  const bench = new Bench(DEMO, options)
  await bench.connect(target)
  const part = signalsPart({ bench })
  parts.push(part, bench)
  const call = (name, input = {}) => part.handlers[`signals.${name}`](input)
  async function upload(name, text, bytes = text.length) {
    const id = await call('beginImport', { name, bytes })
    await call('importChunk', { id, base64: Buffer.from(text).toString('base64') })
    return id
  }
  return { bench, call, upload, topic: part.topics.signals, offerFile: part.offerFile }
}

describe('an import', () => {
  it('past the size limit is refused before any of it is sent', async () => {
    const { call, topic } = await signals()
    await expect(call('beginImport', { name: 'huge.csv', bytes: 1e9 + 1 })).rejects.toThrow('limit of 1 GB')
    expect(topic().progress).toBeNull()
  })

  it('shows its progress, and is refused if the file turns out shorter', async () => {
    const { call, upload, topic } = await signals()
    const id = await upload('meter.csv', METER, 2 * METER.length)
    expect(topic().progress).toEqual({ label: 'Reading meter.csv', fraction: 0.5 })
    expect(() => call('endImport', { id })).toThrow('changed while it was being read')
  })

  it('from the disk reads the file that was offered, once', async () => {
    const { call, offerFile } = await signals()
    const begin = () => call('beginImport', { name: 'meter.csv', bytes: METER.length })
    offerFile(fixture('pcf2111-meter.csv'))
    const id = await begin()
    await call('importOffered', { id })
    await call('endImport', { id })
    expect(await call('summary')).toMatchObject({ title: 'meter.csv', report: { frameCount: 16 } })
    await expect(call('importOffered', { id: await begin() })).rejects.toThrow('No file has been chosen')
  })

  it('from the disk names a folder as such, and ends', async () => {
    const { call, offerFile, topic } = await signals()
    offerFile(fixture('version-1'))
    const id = await call('beginImport', { name: 'version-1', bytes: 0 })
    await expect(call('importOffered', { id })).rejects.toThrow('Cannot read version-1: it is a folder.')
    expect(topic().progress).toBeNull()
  })

  it('gives way to a newer one', async () => {
    const { call, upload } = await signals()
    const [older, newer] = [await upload('older.csv', METER), await upload('newer.csv', METER)]
    await expect(call('importChunk', { id: older, base64: '' })).rejects.toMatchObject({ kind: 'aborted' })
    await call('endImport', { id: newer })
    expect(await call('summary')).toMatchObject({ title: 'newer.csv', report: { frameCount: 16 } })
  })

  it('that is cancelled while it is decoded leaves the last capture open', async () => {
    const { call, upload, topic } = await signals()
    await call('endImport', { id: await upload('meter.csv', METER) })
    const id = await upload('long.csv', `; Samplerate: 1 MHz\nDLEN,CLB,DATA\n${'0,0,1\n0,0,0\n'.repeat(2e6)}`)
    const ending = call('endImport', { id })
    call('cancel')
    await expect(ending).rejects.toMatchObject({ kind: 'aborted' })
    expect([(await call('summary')).title, topic()]).toEqual(['meter.csv', { revision: 1, progress: null }])
  })
})

describe("the bench's activity", () => {
  it('says when its oldest edges are gone, and recovers from the cut', async () => {
    const { bench, call } = await signals({ maxEdges: 4096 })
    for (let count = 0; count < 40; count++) await bench.chip('lcd').show(0, `${count}`)
    await call('openBench')
    const { report } = await call('summary')
    expect(report).toMatchObject({ verdict: 'clean', notes: [expect.stringContaining('earlier ones are gone')] })
  })

  it('on hardware has its frames, but no times and no margins', async () => {
    const openAdapter = async () => new SimulatedAdapter(DEMO)
    const { bench, call } = await signals({ openAdapter }, { adapter: 'pinbench', port: 'none' })
    await bench.chip('lcd').show(0, '7')
    await call('openBench')
    const { period, report } = await call('summary')
    expect([period.ns, report.verdict, report.frameCount]).toEqual([null, 'untimed', 2])
    expect(report.margins.filter(({ checkable }) => checkable)).toEqual([])
  })
})
