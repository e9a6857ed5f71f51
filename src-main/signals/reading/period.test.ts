import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { csvOf, decode, METER, meterWithShortLow, recorded, sampled, tableOf } from '../../../test/captures'
import { samples } from '../../../test/samples'
import { parseSampleRate } from './period'

const RATES = [20e3, 25e3, 50e3, 100e3, 200e3, 250e3, 500e3, 1e6, 2e6, 3e6, 4e6, 6e6, 6.25e6, 8e6, 10e6, 12e6, 12.5e6]
RATES.push(16e6, 20e6, 24e6, 25e6, 48e6, 50e6, 100e6, 200e6, 500e6)

const BUSES = {
  'the meter': { part: 'pcf2111c', enoughHertz: 200e3, table: async () => tableOf(METER) },
  CBUS: {
    part: 'pcf2111c',
    enoughHertz: 250e3,
    table: () => recorded((bench) => bench.chip('lcd').show(0, '12345678'), ['DLEN', 'CLB', 'DATA']),
  },
  PCA9922: {
    part: 'pca9922',
    enoughHertz: 12e6,
    table: () => recorded((bench) => bench.chip('led').detect(), ['SDI', 'CLK', 'LE', 'OE', 'SDO']),
  },
  PCA9901: {
    part: 'pca9901',
    enoughHertz: 100e3,
    table: () =>
      recorded(
        async (bench) => {
          await bench.chip('blink').train([{ onMs: 5, offMs: 20 }])
          await bench.chip('blink').once()
        },
        ['CTRL'],
      ),
  },
  TDA9962: {
    part: 'tda9962',
    enoughHertz: 12e6,
    table: () =>
      recorded(
        (bench) => bench.chip('ccd').set({ gainCode: 170, dacCode: 77, clampCode: 9 }),
        ['SEN', 'SCLK', 'SDATA', 'VSYNC'],
      ),
  },
}

describe('a good bus', () => {
  it.each(Object.keys(BUSES))('is never flagged at any usual rate, declared or not: %s', async (name) => {
    const { part, enoughHertz, table } = BUSES[name]
    const { names, rows } = await table()
    // An analyser runs for a while before and after.
    const idle = [[0, ...rows[0].slice(1)], ...rows.map(([ns, ...levels]) => [ns + 200e3, ...levels])]
    const exact = { names, rows: [...idle, [idle.at(-1)[0] + 200e3, ...idle.at(-1).slice(1)]] }
    const contentOf = ({ frames }) => frames.map((frame) => [frame.kind, frame.segments, frame.outputs, frame.data])
    const expected = contentOf(decode(csvOf(exact, { hertz: 1e9 }), part))
    expect(expected.length).toBeGreaterThan(1)

    const clocks = fc.tuple(fc.integer({ min: 0, max: 99 }), fc.integer({ min: 0, max: 300 }), fc.boolean())
    for (const hertz of RATES) {
      const property = fc.property(clocks, ([phase, slowPpm, declared]) => {
        const seen = sampled(exact, hertz, phase / 100, 1 + slowPpm / 1e6)
        const result = decode(csvOf(seen, { hertz: declared ? hertz : 0 }), part)
        expect(result.violations, `${hertz} Hz`).toEqual([])
        if (hertz >= enoughHertz) expect(contentOf(result), `${hertz} Hz`).toEqual(expected)
      })
      fc.assert(property, { seed: hertz, numRuns: samples(1, 4) })
    }
  })

  it.each(Object.keys(BUSES))('is never flagged for the digits that its times have lost: %s', async (name) => {
    const { names, rows } = await BUSES[name].table()
    const late = { names, rows: [[0, ...rows[0].slice(1)], ...rows.map(([ns, ...levels]) => [ns + 200e3, ...levels])] }
    const seen = sampled(late, 24e6, 0.3, 1.0003)
    const property = fc.property(
      fc.integer({ min: 2, max: 7 }),
      fc.boolean(),
      fc.boolean(),
      (digits, isFixed, declared) => {
        const cut = (time) => (isFixed ? Number(time).toFixed(digits + 2) : Number(time).toExponential(digits - 1))
        const file = csvOf(seen, { hertz: declared ? 24e6 : 0 }).replace(/^[\d.]+/gm, cut)
        expect(decode(file, BUSES[name].part).violations.slice(0, 1)).toEqual([])
      },
    )
    fc.assert(property, { seed: 18, numRuns: samples(6, 80), endOnFailure: true })
  })

  it('is not flagged when a 5 µs LOW is sampled as 4 µs and written to the microsecond, but shown as doubtful', () => {
    const { names, rows } = tableOf(METER)
    const faster = { names, rows: rows.map(([ns, ...levels]) => [(ns * 5) / 6, ...levels]) }
    const result = decode(csvOf(sampled(faster, 500e3), { decimals: 6 }), 'pcf2111c')
    expect(result.period).toMatchObject({ ns: 2000, basis: 'grid' })
    expect(result.violations).toEqual([])
    expect(result.doubts[0]).toMatchObject({ rule: 'tWL', measuredNs: 4000 })
  })

  it('is not even doubtful when it is right at a limit, at a rate whose period is no whole number', () => {
    const { names, rows } = tableOf(METER)
    const faster = { names, rows: rows.map(([ns, ...levels]) => [(ns * 5) / 6 + (ns > 7e5 ? 41.7 : 0), ...levels]) }
    const result = decode(csvOf(sampled(faster, 24e6), { hertz: 24e6 }), 'pcf2111c')
    expect(result.margins.find(({ rule }) => rule === 'tWL')).toMatchObject({ doubtful: 0, worst: { marginNs: 0 } })
  })
})

describe('a short CLB LOW', () => {
  it.each([1, 2, 3, 4])('of %i µs in the meter trace is tWL at the edge that ends it', (lowUs) => {
    const { violations, period } = decode(meterWithShortLow(lowUs), 'pcf2111c')
    expect(period).toMatchObject({ ns: 1000, basis: 'digits' })
    expect(violations.filter(({ rule }) => rule === 'tWL')).toMatchObject([
      { signal: 'CLB', timeNs: 84_000, measuredNs: lowUs * 1000, limitNs: 5000 },
    ])
  })

  it.each([1, 2, 3, 4])('of %i µs is flagged too when all that follows it comes earlier', (lowUs) => {
    const { names, rows } = tableOf(METER)
    const moved = rows.map(([ns, ...levels]) => [ns >= 84_000 ? ns - 6000 + lowUs * 1000 : ns, ...levels])
    const { violations } = decode(csvOf({ names, rows: moved }, { decimals: 6 }), 'pcf2111c')
    expect(violations).toMatchObject([{ rule: 'tWL', timeNs: 78_000 + lowUs * 1000 }])
  })

  it('is doubtful, then not checkable, as the given sample period grows', () => {
    const at = (sampleRate) => decode(meterWithShortLow(4), 'pcf2111c', { sampleRate })
    expect(at('500 kHz')).toMatchObject({ violations: [], doubts: [{ rule: 'tWL', timeNs: 84_000 }] })
    expect(at('6 us').margins.find(({ rule }) => rule === 'tWL')).toMatchObject({ checkable: false, worst: null })
  })
})

describe('a rule that is missed nearly every time', () => {
  it('is inconclusive, although each miss is under a sample period', () => {
    const { names, rows } = tableOf(METER)
    const faster = rows.map(([ns, ...levels]) => [(ns * 2) / 3, ...levels])
    const result = decode(csvOf({ names, rows: faster }, { hertz: 250e3 }), 'pcf2111c')
    expect(result).toMatchObject({ verdict: 'inconclusive', violations: [] })
    expect(result.notes.join()).toMatch(/tWL is missed in \d+ of/)
  })
})

describe('a declared rate', () => {
  const { names, rows } = tableOf(METER)
  const twiceAsFast = csvOf({ names, rows: rows.map(([ns, ...levels]) => [ns / 2, ...levels]) })

  it.each(['4e+06Hz', '4000 kS/s', '4.0E6', '4MSa/s'])('is read from %s', (rate) => {
    const { period, verdict } = decode(`#Sample rate: ${rate}\n${twiceAsFast}`, 'pcf2111c')
    expect([period.ns, period.basis, verdict]).toEqual([250, 'declared', 'violations'])
  })

  it.each(['4 Hz', '100 kHz'])('of %s is not believed against the times, and the report says so', (rate) => {
    const { verdict, notes } = decode(`; Samplerate: ${rate}\n${twiceAsFast}`, 'pcf2111c')
    expect([verdict, notes[0]]).toEqual([
      'violations',
      expect.stringContaining(`declares ${rate}, which its own times`),
    ])
  })

  it('is not believed when it is faster than the rows', () => {
    const every = Array.from({ length: 40 }, (_, row) => [row * 4000, Number(row % 8 === 3)])
    const { period, notes } = decode(csvOf({ names: ['CTRL'], rows: every }, { hertz: 1e8 }), 'pca9901')
    expect([period.ns, notes.join()]).toEqual([4000, expect.stringContaining('contradict')])
  })

  it('is not believed in a VCD either', () => {
    const vcd = '$comment Samplerate: 1 kHz $end $timescale 1us $end $var wire 1 ! CTRL $end $enddefinitions $end'
    const { period, notes } = decode(`${vcd} #0 0! #300 1! #321 0! #9000`, 'pca9901')
    expect([period.ns, notes.join()]).toEqual([1000, expect.stringContaining('contradict')])
  })
})

describe('the sample period', () => {
  it('is found at 16 MHz, where a time on half a nanosecond is rounded either way', () => {
    const { names, rows } = sampled(tableOf(METER), 16e6, 0.3, 1.0137)
    const rounded = rows.map(([ns, ...levels], row) => [(row % 3 ? Math.floor : Math.ceil)(ns + 62.5), ...levels])
    expect(decode(csvOf({ names, rows: rounded }), 'pcf2111c').period).toMatchObject({ ns: 62.5, basis: 'grid' })
  })

  it('is found from times that were rounded to the nanosecond', () => {
    const { period } = decode(csvOf(sampled(tableOf(METER), 24e6, 0.3, 1.0137)), 'pcf2111c')
    expect(period.description).toContain('24 MHz')
  })

  it('is the spacing of the rows when every sample has one', () => {
    const rows = Array.from({ length: 40 }, (_, row) => [row * 7000, Number(row % 8 === 3)])
    expect(decode(csvOf({ names: ['CTRL'], rows }), 'pca9901').period).toMatchObject({ ns: 7000, basis: 'rows' })
  })

  it.each([
    ['24 MHz', 1000 / 24],
    ['12,5mhz', 80],
    ['500 kS/s', 2000],
    ['1000000', 1000],
    ['1 µs', 1000],
    ['62.5ns', 62.5],
  ])('can be typed as %s', (written, ns) => expect(parseSampleRate(written)).toBeCloseTo(ns, 9))

  it.each(['24', '0 MHz', 'fast', '1,000 kHz', '-1 us'])('is refused as %s', (written) =>
    expect(() => parseSampleRate(written)).toThrow(/such as "24 MHz"/),
  )
})
