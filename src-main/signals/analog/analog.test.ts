import fc from 'fast-check'
import { strToU8, zipSync } from 'fflate'
import { describe, expect, it } from 'vitest'
import { csvOf, decode, read } from '../../../test/captures'
import { samples } from '../../../test/samples'
import { LAYOUTS, oneChannel, scoped, TRANSFER, withSideSettings } from '../../../test/scope'
import { mergeCaptures } from '../reading/merge'
import { envelopeOf } from '../viewing/envelope'
import { captureVcd } from '../viewing/export'

const SENT = decode(csvOf(TRANSFER), 'pcf2111c').summaries
const GOOD = { verdict: 'clean', summaries: SENT, violations: [] }
const seen = (options, settings = {}, table = TRANSFER, part = 'pcf2111c') =>
  decode(LAYOUTS.plain(scoped(table, options)), part, settings)
const rulesOf = ({ violations }) => [...new Set(violations.map(({ rule, signal }) => `${signal} ${rule}`))].sort()
const on = (signal, change) => (volts, ns, name) => (name === signal ? change(volts, ns) : volts)
const during = (fromUs, toUs, level) => (volts, ns) => (ns >= fromUs * 1000 && ns < toUs * 1000 ? level : volts)
const slower = (factor) => ({ ...TRANSFER, rows: TRANSFER.rows.map(([ns, ...levels]) => [ns * factor, ...levels]) })

describe("a scope's file", () => {
  const scope = scoped(TRANSFER, { ringing: 0.15 })
  const files = (write) => scope.names.map((name, index) => ({ name: `${name}.csv`, capture: read(write(index)) }))

  it.each(Object.keys(LAYOUTS))('is read with %s', (layout) => {
    expect(decode(LAYOUTS[layout](scope), 'pcf2111c')).toMatchObject({ ...GOOD, period: { ns: 400 } })
  })

  it('may be one for each channel, named by its settings or by the file', () => {
    const bySettings = files((index) => withSideSettings(oneChannel(scope, index, `CH${index + 1}`)))
    expect(
      decode(mergeCaptures(bySettings), 'pcf2111c', { map: { DLEN: 'CH1', CLB: '2', DATA: 'ch3' } }),
    ).toMatchObject(GOOD)
    expect(
      decode(mergeCaptures(files((index) => LAYOUTS.plain(oneChannel(scope, index, 'Ampl')))), 'pcf2111c'),
    ).toMatchObject(GOOD)
  })

  it('is refused beside a file of another acquisition', () => {
    const other = scoped(TRANSFER, { startNs: -300_000 })
    const mixed = files((index) => LAYOUTS.plain(oneChannel(index ? scope : other, index, 'Ampl')))
    expect(() => mergeCaptures(mixed)).toThrow(/not from one acquisition: DLEN.csv from -300 µs/)
  })

  it('may be a sigrok session in several parts', () => {
    const parts = scope.volts.flatMap((volts, index) =>
      [volts.slice(0, 1000), volts.slice(1000)].map((part, number) => [
        `analog-1-${index + 1}-${number + 1}`,
        new Uint8Array(Float32Array.from(part).buffer),
      ]),
    )
    const metadata = strToU8(
      `samplerate=2.5 MHz\n${scope.names.map((name, index) => `analog${index + 1}=${name}`).join('\n')}`,
    )
    expect(decode(zipSync({ metadata, ...Object.fromEntries(parts) }), 'pcf2111c')).toMatchObject(GOOD)
  })

  it('may have uneven times, and is then as coarse as its longest step across an edge', () => {
    const thinned = LAYOUTS.plain(scope)
      .split('\n')
      .filter((_, line) => line % 7 !== 3)
    expect(decode(thinned.join('\n'), 'pcf2111c')).toMatchObject({ ...GOOD, period: { ns: 800 } })
  })

  it('does not believe a last voltage that has lost its exponent', () => {
    const { analog, notes } = read('Time (s),A (V)\n0.001,4.0000e-02\n0.002,8.0000e-02\n0.003,8.00')
    expect([analog[0].samples.length, notes[0]]).toEqual([2, expect.stringContaining('line 4, is cut short')])
  })

  it('is exported as a VCD that is no finer than its samples', () => {
    const { decoding, period } = decode(LAYOUTS.plain(scope), 'pcf2111c')
    expect(decode([...captureVcd(decoding.digitising.capture, period)].join(''), 'pcf2111c')).toMatchObject({
      ...GOOD,
      period: { ns: 400, basis: 'declared' },
    })
  })

  it('keeps a spike of one sample in view at any zoom', () => {
    const spiked = scoped(TRANSFER, { change: on('DLEN', during(500.2, 500.6, 9)), noiseSteps: 0 })
    const [analog] = read(LAYOUTS.plain(spiked)).analog
    for (const pixels of [1, 3, 100, 5000]) {
      const envelope = envelopeOf(analog, -5000, 1.4e6, 1.4e6 / pixels)
      expect(Math.max(...envelope.filter((_, index) => index % 3 === 2))).toBe(9)
      expect(envelope.length / 3).toBeLessThan(2 * pixels + 2)
    }
  })
})

describe('a good bus on a scope', () => {
  it('has no violation, whatever its levels, noise, ringing and sample rate', () => {
    const scopes = fc.record({
      high: fc.constantFrom(2.5, 3, 3.3, 5),
      low: fc.constantFrom(-0.1, 0, 0.3),
      stepVolts: fc.constantFrom(0.002, 0.02, 0.04, 0.08),
      noiseSteps: fc.constantFrom(0, 0.4, 1),
      ringing: fc.constantFrom(0, 0.1, 0.3),
      ringNs: fc.constantFrom(150, 700, 1500),
      edgeNs: fc.constantFrom(10, 300, 900),
      periodNs: fc.constantFrom(100, 160, 333, 500),
      seed: fc.nat(),
    })
    const property = fc.property(scopes, (options) => {
      expect(seen(options, { supplyVolts: options.high })).toMatchObject(GOOD)
    })
    fc.assert(property, { seed: 3, numRuns: samples(10, 150), endOnFailure: true })
  })

  it('is not flagged right at a limit, where its edges are faster than the samples', () => {
    for (const periodNs of [310, 470, 730, 910])
      for (const edgeNs of [20, 200])
        expect(seen({ periodNs, edgeNs, high: 5 }, {}, slower(5 / 6)).violations).toEqual([])
  })

  it('is not disturbed by spikes on a line that is idle', () => {
    const crosstalk = on('DATA', (_, ns) => (ns % 12_000 < 400 ? 0.4 : 0))
    expect(seen({ change: crosstalk, stepVolts: 0.01 })).toMatchObject({
      verdict: 'clean',
      summaries: ['BP2 00000000'],
    })
  })

  it('has each edge where the line between two samples meets V(IH) or V(IL)', () => {
    const { trace } = seen({ high: 4, edgeNs: 4000, noiseSteps: 0, stepVolts: 0.001 }).decoding.digitising.capture
    const dlen = TRANSFER.rows.filter((row, index) => index && row[1] !== TRANSFER.rows[index - 1][1])
    const [riseNs, fallNs] = trace.timesNs.filter((_, edge) => trace.codes[edge] >> 1 === 0)
    expect(riseNs - dlen[0][0]).toBeCloseTo(2000, -1)
    expect(fallNs - dlen[1][0]).toBeCloseTo(3200, -1)
  })
})

describe('what only a scope can see', () => {
  it.each([
    ['a HIGH that never reaches V(IH)', { change: on('CLB', (volts) => volts / 2) }, ['CLB VIH']],
    ['a LOW above V(IL)', { change: on('DATA', (volts) => Math.max(volts, 1.1)) }, ['DATA VIL']],
    ['a HIGH past the maximum at any supply', { change: on('DLEN', (volts) => volts * 2.2) }, ['DLEN VI']],
    ['a LOW below ground', { change: on('DLEN', (volts) => volts - 0.9) }, ['DLEN VI']],
    ['a spike past the maximum', { change: on('DLEN', during(300, 301, 8)) }, ['DLEN VI']],
    ['a runt from LOW', { change: on('CLB', during(10, 12, 1.4)) }, ['CLB runt']],
    ['a runt from HIGH', { change: on('DLEN', during(200, 201, 1.3)) }, ['DLEN runt']],
  ])('finds %s, and still shows what was sent', (_, options, rules) => {
    const result = seen(options)
    expect([rulesOf(result), result.summaries]).toEqual([rules, SENT])
  })

  it('holds the time from V(IL) to V(IH) against the 10 µs of the PCF21xxC', () => {
    const slopes = (edgeNs) => seen({ high: 4, edgeNs, periodNs: 2000 }, {}, slower(10))
    expect(rulesOf(slopes(28_000))).toEqual([])
    expect(rulesOf(slopes(48_000))).toEqual(expect.arrayContaining(['CLB tf', 'CLB tr']))
  })

  it('finds fault by the supply only when it is given', () => {
    const table = { ...TRANSFER, names: ['LE', 'CLK', 'SDI'] }
    const levelRules = (high, supplyVolts) =>
      rulesOf(seen({ high }, { supplyVolts }, table, 'pca9922')).filter((rule) => rule.startsWith('CLK V'))
    expect([levelRules(3.2, undefined), levelRules(5, undefined)]).toEqual([[], []])
    expect([levelRules(3.2, 5), levelRules(5, 3.3)]).toEqual([['CLK VIH'], ['CLK VI']])
  })

  it.each([0.1, 10])(
    'takes levels that are %d times the right ones for a wrong probe factor, and passes nothing',
    (factor) => {
      const result = seen({ high: 5 * factor, stepVolts: 0.04 * factor })
      expect(result).toMatchObject({ verdict: 'inconclusive', violations: [], summaries: SENT })
      expect(result.notes.join()).toContain('Check the probe factor')
    },
  )

  it('notes a clipped trace, and does not blame the board for the HIGH that it hides', () => {
    expect(seen({ clip: 2.8 })).toMatchObject({
      ...GOOD,
      notes: expect.arrayContaining([expect.stringContaining('CLB is clipped at 2.8 V')]),
    })
    expect(seen({ clip: 1.6 })).toMatchObject({ verdict: 'inconclusive', violations: [] })
  })

  it('does not pass a line whose pulses stay below V(IL)', () => {
    expect(seen({ change: on('DATA', (volts) => volts * 0.22) }).verdict).toBe('inconclusive')
  })

  it('takes a threshold in place of the levels', () => {
    expect(seen({ high: 1.2 }, { threshold: 0.6 })).toMatchObject(GOOD)
  })
})
