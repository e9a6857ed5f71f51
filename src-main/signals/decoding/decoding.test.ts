import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { readGlass } from '@shared/chips/pcf21xxc/text'
import { csvOf, decode, METER, recorded, sampled, startedAt, tableOf } from '../../../test/captures'
import { demoWith } from '../../../test/models'
import { samples } from '../../../test/samples'

const LED = ['SDI', 'CLK', 'LE', 'OE', 'SDO']
const exactly = (table) => csvOf(table, { hertz: 1e9 })

/** A table written a step at a time: each step is the levels that change, such as `{ CLB: 1 }`. */
function steps(start, changes, stepNs) {
  const levels = { ...start }
  const rows = [{}, ...changes, {}].map((change, step) => [
    step * stepNs,
    ...Object.values(Object.assign(levels, change)),
  ])
  return { names: Object.keys(start), rows }
}

/** Figure 7, at 10 µs a step. */
function cbus(bits) {
  const clocked = [...bits].flatMap((bit) => [{ DATA: Number(bit) }, { CLB: 1 }, { CLB: 0 }])
  const frame = [{ DLEN: 1 }, ...clocked, { DLEN: 0 }, { CLB: 1 }, { CLB: 0 }]
  return csvOf(steps({ DLEN: 0, CLB: 0, DATA: 0 }, frame, 10_000))
}

describe('a CBUS capture', () => {
  it('of the meter has 16 frames and ends showing 20481375', () => {
    const { decoding, verdict, frames } = decode(METER, 'pcf2111c')
    const [{ glass, pattern }] = decoding.picture().drivers
    expect([verdict, frames.length, readGlass(glass, pattern)]).toEqual(['clean', 16, '20481375'])
  })

  it('shows the glass as it was after any frame, in any order, and says which backplane is not known yet', () => {
    const { decoding, frames } = decode(METER, 'pcf2111c')
    const after = (frame) => decoding.picture(frames[frame]).drivers[0]
    const readings = [15, 3, 7, 1].map(after).map(({ glass, pattern }) => readGlass(glass, pattern))
    expect(readings).toEqual(['20481375', '20', '2048', '2'])
    expect(after(0).unknownBackplanes).toEqual([1])
    expect(after(1).unknownBackplanes).toEqual([])
  })

  it('recovers at the next frame, wherever it starts', () => {
    const { frames } = decode(METER, 'pcf2111c')
    const property = fc.property(fc.integer({ min: 1, max: 9600 }), (us) => {
      const cut = decode(csvOf(startedAt(tableOf(METER), us * 1000), { decimals: 6 }), 'pcf2111c')
      expect(cut.violations).toEqual([])
      expect(cut.frames).toEqual(frames.filter(({ startNs }) => startNs > us * 1000))
    })
    fc.assert(property, { seed: 1, numRuns: samples(15, 60) })
  })

  it.each([
    ['leading-zero', '1'.repeat(34)],
    ['bit-count', '0'.repeat(33)],
  ])('says that the %s test refused a frame', (rule, bits) => {
    expect(decode(cbus(bits), 'pcf2111c')).toMatchObject({
      verdict: 'violations',
      frames: [{ kind: 'refused', failedTest: rule }],
      violations: [{ rule }],
    })
  })

  it('suggests the part that its frames would fit', () => {
    expect(decode(cbus('0'.repeat(22)), 'pcf2111c').notes.join()).toContain('PCF2100C')
    expect(decode(cbus(`01${'0'.repeat(19)}1`), 'pcf2100c').frames).toMatchObject([{ backplane: 1, segments: '00001' }])
  })

  it('has a driver for each DLEN channel', () => {
    const { names, rows } = tableOf(METER)
    const split = rows.map(([ns, dlen, ...rest]) => (ns < 5.15e6 ? [ns, dlen, ...rest, 0] : [ns, 0, ...rest, dlen]))
    const { frames } = decode(csvOf({ names: [...names, 'DLEN2'], rows: split }), 'pcf2111c')
    expect(frames.map(({ driver }) => driver).join('')).toBe('0000000011111111')
  })

  it('that was sampled too slowly is neither a pass nor a violation', () => {
    const result = decode(csvOf(sampled(tableOf(METER), 100e3), { hertz: 100e3 }), 'pcf2111c')
    expect(result).toMatchObject({ verdict: 'inconclusive', violations: [] })
    expect(result.notes.join()).toContain('sample faster')
  })

  it('with nothing in it says so, and names the signal that never moved', () => {
    const result = decode(METER.replace(/^([\d.]+),1/gm, '$1,0'), 'pcf2111c')
    expect(result).toMatchObject({ verdict: 'empty', headline: 'Nothing was decoded.' })
    expect(result.notes[0]).toMatch(/^DLEN never changed/)
  })

  it('counts every violation, and lists a bounded number of each rule', () => {
    const rows = Array.from({ length: 24_001 }, (_, row) => [row * 2000, 0, row % 2, 0])
    const result = decode(csvOf({ names: ['DLEN', 'CLB', 'DATA'], rows }, { hertz: 1e6 }), 'pcf2111c')
    expect([result.violationCount, result.violations.length]).toEqual([2 * 11_999, 2 * 10_000])
    expect(result.notes.join()).toContain('first 10000 of each rule')
  })
})

describe('a PCA9922 capture', () => {
  const board = demoWith('led', { chain: 3 })
  const shown = () => recorded((bench) => bench.chip('led').show([0x01, 0x80, 0x5a]), LED, { board })
  const detected = (faults, seed = undefined) =>
    recorded((bench) => bench.chip('led').detect(), LED, { board, faults, seed })
  const lastCapture = (table) => decode(exactly(table), 'pca9922').frames.findLast(({ kind }) => kind === 'capture')

  it('has its chain length inferred, unless one is given, and says which', async () => {
    const csv = exactly(await shown())
    const [inferred, given] = [decode(csv, 'pca9922'), decode(csv, 'pca9922', { chain: 2 })]
    expect(inferred.frames).toMatchObject([{ kind: 'shift' }, { kind: 'latch', outputs: '01805A' }])
    expect(inferred.notes).toEqual(['A chain of 3 chips, inferred from the bits between latches.'])
    expect([given.frames[1].outputs, given.notes]).toEqual(['0180', ['A chain of 2 chips, as given.']])
  })

  it('shows no picture for data that was shifted in before it began', async () => {
    const { decoding, frames } = decode(exactly(startedAt(await shown(), 12_000)), 'pca9922', { chain: 3 })
    expect(frames.map(({ kind }) => kind)).toEqual(['shift', 'partial'])
    expect(decoding.picture().latches).toBeNull()
  })

  it.each([1, 2, 3, 4, 5, 6])('names the LEDs that SDO reported, on either kind of silicon (part %i)', async (seed) => {
    expect(lastCapture(await detected(['led-open:0.0', 'led-short:1.5'], seed)).faults).toEqual([
      { chip: 0, channel: 0 },
      { chip: 1, channel: 5 },
    ])
    expect(lastCapture(await detected([], seed)).faults).toEqual([])
  })

  it.each(['stuck-low:SDO', 'stuck-high:SDO', 'chain-break:1'])('vouches for no LED with %s', async (fault) => {
    const { faults, summary } = lastCapture(await detected([fault]))
    expect(faults).toBeUndefined()
    expect(summary).toMatch(/says nothing|stuck SDO/)
  })

  it.each([
    ['10100101111100001100', 'Shift 20 bits A5F0C'],
    ['110011', 'Shift 6 bits 33'],
    ['11000011'.repeat(70), `Shift 560 bits ${'C3'.repeat(70)}`],
  ])('shows every bit of a shift (%#)', (bits, summary) => {
    const clocked = [...bits].flatMap((bit) => [{ SER: Number(bit), CLK: 0 }, { CLK: 1 }])
    const table = steps({ CLK: 0, SER: 0, RCK: 0 }, [...clocked, { CLK: 0 }, { RCK: 1 }, { RCK: 0 }], 1000)
    const { summaries } = decode(csvOf(table), 'pca9922')
    expect([summaries[0], summaries.join().includes('…')]).toEqual([summary, false])
  })

  it('reads edges that share a sample as a good sender made them', () => {
    const clock = (change) => [{ ...change, CLK: 1 }, { CLK: 0 }]
    const sequence = (latch) => [1, 0, 1, 1, 1].flatMap((OE, index) => clock({ OE, LE: Number(latch && index === 3) }))
    const byte = [1, 1, 0, 1, 0, 0, 0, 0].flatMap((SDI) => clock({ SDI }))
    const changes = [
      ...sequence(true),
      ...byte,
      { LE: 1 },
      { LE: 0 },
      ...clock({ OE: 0 }),
      ...clock({}),
      ...clock({ OE: 1 }),
    ]
    const table = steps({ CLK: 0, SDI: 0, LE: 0, OE: 1 }, [...changes, ...byte, ...sequence(false)], 1000)
    const { frames, decoding } = decode(csvOf(table), 'pca9922')
    expect(frames.map(({ kind }) => kind)).toEqual(['enter', 'shift', 'latch', 'capture', 'shift', 'exit'])
    expect([frames[2].outputs, decoding.marks]).toEqual(['D0', []])
  })
})

describe('a PCA9901 capture', () => {
  it('invents no violation wherever it starts, and finds the commands that follow', async () => {
    const table = await recorded(
      async (bench) => {
        await bench.chip('blink').train([
          { onMs: 1, offMs: 20 },
          { onMs: 4, offMs: 40 },
        ])
        await bench.chip('blink').once()
        await bench.chip('blink').reset()
      },
      ['CTRL'],
    )
    const lastRiseNs = table.rows.findLast(([, level]) => level)[0]
    // After RUN ONCE's last pulse, nothing tells its sync edge from a bad command.
    const beforeSync = table.rows.length - 6
    for (const [edgeNs] of table.rows.filter(([ns], row) => ns < lastRiseNs && row !== beforeSync)) {
      const { violations, frames } = decode(exactly(startedAt(table, edgeNs + 5000)), 'pca9901')
      expect(violations, `from ${edgeNs} ns`).toEqual([])
      expect(frames.at(-1).kind).toBe('reset')
    }
  })

  it('passes over dimming that was under way, but flags a command whose pulses are too long', () => {
    const pulses = (count, highNs, cycleNs) =>
      Array.from({ length: 2 * count }, (_, edge) => [
        1e6 + (edge >> 1) * cycleNs + (edge % 2) * highNs,
        1 - (edge % 2),
      ])
    const of = (rows) => decode(exactly({ names: ['CTRL'], rows: [[0, 0], ...rows] }), 'pca9901')
    expect(of(pulses(20, 300e3, 10e6))).toMatchObject({ violations: [], verdict: 'empty' })
    expect(of(pulses(2, 60e3, 90e3)).violations[1]).toMatchObject({ rule: 'tWH(CTRL)', measuredNs: 60e3 })
  })
})

describe('a TDA9962 capture', () => {
  it('without VSYNC is decoded as tied to SEN, and says so', async () => {
    const board = demoWith('ccd', { pins: { VSYNC: undefined } })
    const table = await recorded((bench) => bench.chip('ccd').set({ dacCode: 200 }), ['SEN', 'SCLK', 'SDATA'], {
      board,
    })
    const { decoding, notes } = decode(exactly(table), 'tda9962')
    expect(decoding.picture().state.registers[1]).toBe(200)
    expect(notes.join()).toContain('tied to SEN')
  })

  it.each([
    ['its 16th rising clock edge', [{ SCLK: 1, SEN: 1 }, { SCLK: 0 }]],
    ['the falling edge after that', [{ SCLK: 1 }, { SCLK: 0, SEN: 1 }]],
    ['a 17th rising edge', [{ SCLK: 1 }, { SCLK: 0 }, { SCLK: 1, SEN: 1 }, { SCLK: 0 }]],
  ])('takes a word whose SEN rises in the sample of %s', (_, ending) => {
    const bits = [...'000100001010010'].flatMap((bit) => [{ SDATA: Number(bit), SCLK: 1 }, { SCLK: 0 }])
    const table = steps({ SCLK: 0, SEN: 1, SDATA: 0 }, [{ SEN: 0 }, ...bits, { SDATA: 1 }, ...ending], 1000)
    const { frames, decoding } = decode(csvOf(table), 'tda9962')
    expect([frames, decoding.marks]).toMatchObject([[{ address: 1, data: 0xa5 }], []])
  })
})
