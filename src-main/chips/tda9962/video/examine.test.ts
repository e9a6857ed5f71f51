import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { gaussian, seededRandom } from '@shared/simulation/random'
import { decode } from '../../../../test/captures'
import { samples } from '../../../../test/samples'
import { TraceBuilder } from '../../../signals/capture'
import { bitFaultsOf } from './bits'
import { countsOf } from './statistics'

const LINE = 700
const ADC = Array.from({ length: 12 }, (_, bit) => `ADC${bit}`)
const ramp = (x) => 4200 * x

/** Lines of 30 black pixels and then the scene. */
function codesOf(scene, { lines = 4, black = 50, noise = 1.6, seed = 1, spoil = (code) => code } = {}) {
  const random = seededRandom(seed)
  return Uint16Array.from({ length: lines * LINE }, (_, pixel) => {
    const light = pixel % LINE < 30 ? 0 : scene(((pixel % LINE) - 30) / (LINE - 30))
    return spoil(Math.max(0, Math.min(4095, Math.round(black + light + noise * gaussian(random)))))
  })
}

/** At 20 MHz, with the outputs `delayNs` after the rising edge, and first any serial words with VSYNC tied to SEN. */
function video(codes, { delayNs = 10, clpob = 1, blank = false, words = [], hertz = 1e9 } = {}) {
  const names = ['PCLK', ...ADC, 'CLPOB', 'BLK', ...(words.length ? ['SEN', 'SCLK', 'SDATA'] : [])]
  const builder = new TraceBuilder(names)
  names.forEach((name, channel) => builder.startAt(channel, Number(name === 'SEN' || (name === 'CLPOB' && !clpob))))
  const changes = []
  const set = (ns, name, level) =>
    changes.push([(Math.ceil((ns * hertz) / 1e9) * 1e9) / hertz, names.indexOf(name), level])
  let ns = 0
  for (const word of [...words, ...words.slice(-1)]) {
    set((ns += 100), 'SEN', 0)
    for (let bit = 15; bit >= 0; bit--) {
      set((ns += 100), 'SCLK', 0)
      set(ns, 'SDATA', (word >> bit) & 1)
      set((ns += 100), 'SCLK', 1)
    }
    set((ns += 100), 'SEN', 1)
    set((ns += 100), 'SCLK', 0)
  }
  codes.forEach((code, pixel) => {
    const isBlank = blank && pixel % LINE > LINE - 20
    set((ns += 50), 'PCLK', 1)
    set(ns + 25, 'PCLK', 0)
    ADC.forEach((name, bit) => set(ns + delayNs + (bit % 3), name, isBlank ? 0 : (code >> bit) & 1))
    set(ns + delayNs, 'CLPOB', pixel % LINE < 30 ? clpob : 1 - clpob)
    set(ns + delayNs, 'BLK', Number(isBlank))
  })
  for (const [at, channel, level] of changes.sort((a, b) => a[0] - b[0])) builder.set(channel, level, at)
  const sampling = { periodNs: 1e9 / hertz, basis: 'declared' }
  return decode({ trace: builder.finish(0, ns + 50), sampling, starts: 'anywhere', notes: [] }, 'tda9962')
}

const faultsOf = (codes) => bitFaultsOf(codes, countsOf(codes))

describe("a capture of the TDA9962's video", () => {
  it.each([-1, 12, 24])('is read where the outputs rest, when they change %i ns after the clock', (delayNs) => {
    const codes = codesOf(ramp)
    const result = video(codes, { delayNs })
    expect(result).toMatchObject({ verdict: 'clean', video: { findings: [], unjudged: [], pixelHertz: 20e6 } })
    expect(codes.join()).toContain(result.video.line.join())
    expect(result.video.line).toHaveLength(LINE)
  })

  it('gives the black level, noise and clipping, with CLPOB active LOW and blanked pixels left out', () => {
    const { video: found } = video(
      codesOf(() => 5000, { noise: 3, lines: 8 }),
      { clpob: 0, blank: true },
    )
    expect(found.blackLevel).toBeCloseTo(50, 0)
    expect(Math.abs(found.noiseLsb - 3)).toBeLessThan(0.5)
    expect(found.clippedPercent).toEqual({ black: expect.closeTo(0, 1), white: expect.closeTo(96.5, 0) })
  })

  it('holds black against the clamp code of the serial bus', () => {
    const clamped = (code) => video(codesOf(ramp), { words: [0x2000 | code] })
    expect(clamped(50)).toMatchObject({ verdict: 'clean', video: { clampCode: 50, findings: [] } })
    expect(clamped(100)).toMatchObject({ verdict: 'inconclusive', video: { findings: [{ kind: 'black-level' }] } })
  })

  it('names a stuck output by its package pin', () => {
    const result = video(codesOf(ramp, { spoil: (code) => code & ~32 }))
    expect(result).toMatchObject({
      verdict: 'violations',
      video: { findings: [{ place: 'ADC5', message: 'ADC5 (pin 30) is stuck LOW' }] },
    })
  })

  it('finds a missing code where its neighbours are common', () => {
    const gentle = (x) => 40 * x
    expect(video(codesOf(gentle, { lines: 12, spoil: (code) => (code === 71 ? 72 : code) }))).toMatchObject({
      verdict: 'violations',
      video: { missingCodes: [71] },
    })
    expect(video(codesOf(gentle, { lines: 12 })).video.findings).toEqual([])
  })

  it('neither passes nor blames the bits of a flat scene', () => {
    const result = video(codesOf(() => 0, { black: 64 }))
    expect(result).toMatchObject({ verdict: 'inconclusive', video: { findings: [] } })
    expect(result.notes[0]).toMatch(/too flat to judge .*ADC11/)
  })

  it('trusts no code that was sampled too slowly', () => {
    expect(video(codesOf(ramp), { hertz: 24e6 })).toMatchObject({ verdict: 'inconclusive', video: { findings: [] } })
  })
})

describe('the twelve outputs', () => {
  it.each([...ADC.keys()])('show bit %i stuck either way, and bridged to the next, in a ramp', (bit) => {
    const spoiled = (spoil) => faultsOf(codesOf(ramp, { spoil }))
    const pair = 3 << bit
    expect(spoiled((code) => code & ~(1 << bit))).toEqual({ stuck: [{ bit, level: 0 }], bridges: [], unjudged: [] })
    expect(spoiled((code) => code | (1 << bit))).toEqual({ stuck: [{ bit, level: 1 }], bridges: [], unjudged: [] })
    if (bit === 11) return
    const bridged = { stuck: [], bridges: [[bit, bit + 1]], unjudged: [] }
    expect(spoiled((code) => ((code & pair) === pair ? code : code & ~pair))).toEqual(bridged)
    expect(spoiled((code) => (code & pair ? code | pair : code))).toEqual(bridged)
  })

  it('of a good chip are never blamed, whatever the scene', () => {
    const shapes = fc.constantFrom(
      () => 1,
      (x) => x,
      (x) => Math.floor(x * 8) / 8,
      (x) => Math.floor(x * 16) / 16,
      (x) => Math.floor(x * 20) % 2,
      (x) => Math.exp(-(((x - 0.5) / 0.05) ** 2)),
    )
    const peaks = fc.oneof(fc.integer({ min: 0, max: 5000 }), fc.constantFrom(256, 1024, 2048, 4096))
    const options = fc.record({
      black: fc.oneof(fc.nat(127), fc.constantFrom(0, 32, 64)),
      noise: fc.constantFrom(1.4, 2.3, 4, 10),
      seed: fc.nat(),
    })
    const property = fc.property(shapes, peaks, options, (shape, peak, more) => {
      expect(faultsOf(codesOf((x) => peak * shape(x), more))).toMatchObject({ stuck: [], bridges: [] })
    })
    fc.assert(property, { seed: 2, numRuns: samples(40, 1000), endOnFailure: true })
  })
})
