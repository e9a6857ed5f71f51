import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { abortedError } from '@shared/errors'
import { WAVE } from '@shared/signals/api'
import { csvOf, decode, METER, meterWithShortLow, read, sampled, tableOf, tableOfTrace } from '../../../test/captures'
import { DEMO, simulatedBench } from '../../../test/models'
import { Workspace } from './workspace'

function importInto(workspace, text, name = 'meter.csv') {
  workspace.beginImport(1, name)
  workspace.importChunk(1, Buffer.from(text).toString('base64'))
  workspace.endImport(1, DEMO)
  return workspace
}
const imported = (text) => importInto(new Workspace(() => {}), text)

function exported(workspace, format) {
  workspace.beginExport(2, format)
  let text = ''
  for (let chunk; (chunk = workspace.exportChunk(2));) text += chunk
  return text
}

async function benchWorkspace(changes = {}, starts = 'at-power-on') {
  const { bench } = await simulatedBench()
  await bench.chip('led').show([1, 2, 3, 4, 5, 6, 7, 8])
  await bench.chip('lcd').show(0, '42')
  const workspace = new Workspace(() => {})
  const capture = { trace: { ...bench.rig.recorder().snapshot(), ...changes }, starts, notes: [] }
  workspace.open({ origin: 'bench', title: 'Bench', capture, board: DEMO })
  return workspace
}

describe('the workspace', () => {
  it('keeps the last capture when an import is broken or cancelled, or a setting is refused', () => {
    let isCancelled = false
    const workspace = new Workspace(() => {
      if (isCancelled) throw abortedError()
    })
    const { report } = importInto(workspace, METER).summary()
    expect(() => importInto(workspace, 'Time [s],A\n0,1\nx,1\n', 'bad.csv')).toThrow('bad.csv, line 3')
    expect(() => workspace.configure({ sampleRate: 'fast' })).toThrow('sample rate')
    isCancelled = true
    expect(() => importInto(workspace, meterWithShortLow(1), 'other.csv')).toThrow('Stopped')
    expect(workspace.summary()).toMatchObject({ title: 'meter.csv', settings: {}, report })
  })

  it('asks for the part and the channels when the names do not tell', () => {
    const workspace = imported(METER.replace('DLEN,CLB,DATA', 'D0,D1,D2'))
    expect(workspace.summary()).toMatchObject({ report: null, problem: expect.stringContaining('Choose the part') })
    workspace.configure({ part: 'pcf2111c', map: { DLEN: 'D0', CLB: 'D1', DATA: 'D2' } })
    expect(workspace.summary()).toMatchObject({ report: { frameCount: 16 }, problem: null })
  })

  it('keeps the part and the map for the next file with the same channels, and exports by the mapped names', () => {
    const unnamed = (text, names = 'CLB,D1,D2') => text.replace('DLEN,CLB,DATA', names)
    const workspace = imported(unnamed(METER))
    const probing = { part: 'pcf2111c', map: { DLEN: 'CLB', CLB: 'D1', DATA: 'D2' } }
    workspace.configure({ ...probing, sampleRate: '100 kHz' })
    const second = importInto(workspace, unnamed(meterWithShortLow(1)), 'second.csv').summary()
    expect([second.settings, second.report.verdict]).toEqual([probing, 'violations'])
    expect(tableOfTrace(read(exported(workspace, 'vcd')).trace).names).toEqual(['DLEN', 'CLB', 'DATA'])

    workspace.configure({ ...probing, map: { DLEN: '', CLB: 'D1' } })
    expect(tableOfTrace(read(exported(workspace, 'vcd')).trace).names).toEqual(['CLB_unassigned', 'CLB', 'D2'])
    expect(importInto(workspace, unnamed(METER, 'A,B,C')).summary()).toMatchObject({ part: null, assignments: [] })
  })

  it('pages and searches the frames, keeping their numbers', () => {
    const workspace = imported(METER)
    const numbers = (...query) => workspace.frames(...query).rows.map(({ index }) => index)
    expect(numbers('', 14, 5)).toEqual([14, 15])
    expect(numbers(' af  bp2 ', 1, 2)).toEqual([6, 8])
    expect(workspace.frames('.*', 0, 5)).toEqual({ total: 0, rows: [] })
  })

  it("decodes the bench's last active chip first, and any other on request", async () => {
    const workspace = await benchWorkspace()
    expect(workspace.summary()).toMatchObject({ part: 'pcf2111c', period: { basis: 'exact' } })
    workspace.configure({ part: 'pca9922' })
    expect(workspace.picture(null)).toMatchObject({ latches: [1, 2, 3, 4, 5, 6, 7, 8], enabled: true })
  })
})

describe('a tile', () => {
  it('has the true level wherever it is not busy, and no more points than its pixels can show', () => {
    const workspace = imported(METER)
    const { rows } = tableOf(METER)
    const stretch = fc.tuple(
      fc.integer({ min: 0, max: 9e6 }),
      fc.integer({ min: 1e3, max: 2e7 }),
      fc.integer({ min: 1, max: 900 }),
    )
    const property = fc.property(stretch, ([fromNs, spanNs, pixels]) => {
      const { waves } = workspace.tile(fromNs, fromNs + spanNs, pixels)
      waves.forEach((wave, channel) => {
        expect(wave.length).toBeLessThanOrEqual(4 * pixels + 6)
        const stateAt = (ns) => wave[wave.findLastIndex((time, at) => at % 2 === 0 && time <= ns) + 1]
        const shown = rows.filter(([ns]) => ns >= fromNs && ns <= fromNs + spanNs)
        expect(shown.filter((row) => ![WAVE.busy, row[channel + 1]].includes(stateAt(row[0])))).toEqual([])
      })
    })
    fc.assert(property, { seed: 2, numRuns: 40 })
  })

  it('never loses a lone pulse, a frame or a violation, however far out it is zoomed', () => {
    const tile = imported(meterWithShortLow(2)).tile(-1e9, 1e9, 100)
    expect(tile.waves[1]).toEqual([-1e9, 0, 30_000, WAVE.busy, expect.any(Number), 0])
    expect(tile).toMatchObject({ frames: [{ count: 16 }], marks: [{ rule: 'tWL' }] })
  })
})

describe('an export', () => {
  it('of a 24 MHz capture reads back the same, from ticks that PulseView can afford', () => {
    const csv = csvOf(sampled(tableOf(METER), 24e6, 0, 1.013), { hertz: 24e6 })
    const vcd = exported(imported(csv), 'vcd')
    expect(vcd).toContain('$timescale 1 ns')
    const lengths = (file) => decode(file, 'pcf2111c').frames.map(({ startNs, endNs }) => Math.round(endNs - startNs))
    expect(lengths(vcd)).toEqual(lengths(csv))
    expect(decode(vcd, 'pcf2111c').period.description).toContain('24 MHz')
  })

  it.each(['at-power-on', 'between-frames', 'anywhere'])(
    'of a simulated trace that starts %s says so',
    async (starts) => {
      const capture = read(exported(await benchWorkspace({}, starts), 'vcd'))
      expect(capture).toMatchObject({ starts, sampling: undefined, trace: { timeBase: 'simulated' } })
    },
  )

  it('of nominal times claims no time, margin or pass', async () => {
    const workspace = await benchWorkspace({ timeBase: 'nominal' }, 'between-frames')
    const { period, verdict, margins } = decode(exported(workspace, 'vcd'), 'pcf2111c', { sampleRate: '1 MHz' })
    expect([period.ns, verdict, margins.filter(({ worst }) => worst)]).toEqual([null, 'untimed', []])
    expect(exported(workspace, 'csv')).not.toContain('[s]')
  })

  it('of the frames keeps hex words as text', () => {
    expect(exported(imported(METER), 'csv').split('\r\n').slice(0, 3)).toEqual([
      '\uFEFFframe,start [s],end [s],kind,summary,driver,backplane,segments',
      expect.stringMatching(/^1,0\.000024,[\d.]+,load,BP2 0000000F,0,2,0000000F$/),
      expect.stringMatching(/^2,0\.000666,[\d.]+,load,BP1 00000001,0,1,'00000001$/),
    ])
  })
})
