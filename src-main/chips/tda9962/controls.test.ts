import { describe, expect, it } from 'vitest'
import { gainCodeFor, gainDb } from '@shared/chips/tda9962/facts'
import { DEFAULT_POLARITY } from '@shared/chips/tda9962/registers'
import { fullScaleMv, videoLine } from '@shared/chips/tda9962/video'
import { seededRandom } from '@shared/simulation/random'
import { DEMO, demoWith, simulatedBench } from '../../../test/models'
import { tenBitAccuracy } from '../../pins/capabilities'
import { sendWord } from './driver'
import { analyseSweep, sweepProgram } from './sweep'

describe('writing', () => {
  const boards = {
    wired: DEMO,
    tied: demoWith('ccd', { pins: { VSYNC: undefined } }),
    reversed: demoWith('ccd', { bitOrder: 'lsb-first' }),
  }
  it.each(Object.keys(boards))('loads all five registers on a %s board, at either VSYNC polarity', async (name) => {
    const { bench, model, violations } = await simulatedBench({ board: boards[name] })
    await bench.chip('ccd').set({ gainCode: 300, dacCode: 51, clampCode: 127, polarity: DEFAULT_POLARITY })
    expect(model('ccd')).toMatchObject({ registers: [300, 51, 127, 0x2ff, 0x80], ofdoutVolts: 0.2 })
    await bench.chip('ccd').set({ dacCode: 255, polarity: { ...DEFAULT_POLARITY, vsyncFalling: true } })
    expect([model('ccd').registers, violations]).toEqual([[300, 255, 127, 0x3ff, 0x80], []])
  })

  it('keeps the gain at 24 dB when the range is narrowed under it', async () => {
    const { bench, model } = await simulatedBench()
    await bench.chip('ccd').set({ gainCode: 300 })
    await bench.chip('ccd').set({ range36Db: false })
    expect(model('ccd').settings).toMatchObject({ gainCode: 255, range36Db: false })
  })

  it('reaches standby with STDBY inverted too', async () => {
    const { bench, model } = await simulatedBench()
    await bench.chip('ccd').standby(true)
    expect(model('ccd').settings.standby).toBe(true)
    await bench.chip('ccd').set({ polarity: { ...DEFAULT_POLARITY, standbyActiveHigh: false } })
    await bench.chip('ccd').standby(true)
    expect([model('ccd').settings.standby, bench.chip('ccd').state().standbyPin]).toEqual([true, 0])
  })

  it('sends no test-mode address, and nothing at all if one value is out of range', async () => {
    expect(() => sendWord(DEMO.ccd, { address: 5, data: 0 })).toThrow('from 0 to 4')
    const { bench, edgeCount } = await simulatedBench()
    await expect(bench.chip('ccd').set({ gainCode: 1, clampCode: 128 })).rejects.toThrow('from 0 to 127')
    expect(edgeCount()).toBe(0)
  })
})

describe('the DAC sweep', () => {
  const sweepOf = (volts) =>
    analyseSweep(
      Array.from({ length: 256 }, (_, code) => Math.max(0, volts(code))),
      tenBitAccuracy(5),
    )

  it('recovers a known offset and gain, also when the low codes clip at 0 V', () => {
    expect(sweepOf((code) => (0.9 * code) / 255 - 0.05)).toMatchObject({
      offsetMv: { value: expect.closeTo(-50) },
      gainErrorPercent: { value: expect.closeTo(-10) },
      linearityMv: { value: expect.closeTo(0) },
      advice: null,
    })
  })

  it('measures a step backwards', () => {
    expect(sweepOf((code) => (code < 128 ? code : code - 6) / 255).backwardStepMv.value).toBeCloseTo(5000 / 255)
  })

  it('points to the bit order when the chip reads words the other way round', async () => {
    const { bench } = await simulatedBench({ board: demoWith('ccd', { bitOrder: 'lsb-first' }) })
    const { volts } = await bench.session.operate((play) => play(sweepProgram(DEMO.ccd)))
    expect(analyseSweep(volts, tenBitAccuracy(5)).advice).toContain('bitOrder')
  })
})

describe('the video model (table 6, figures 7 and 8)', () => {
  const line = (input) => [
    ...videoLine({ scene: 'dark', peakMv: 0, gainCode: 0, clampCode: 127, ...input }, seededRandom(1)),
  ]

  it('spans 1.9 to 37.9 dB, with full scale from 800 mV down to 50 mV at code 255', () => {
    expect([gainDb(0), gainDb(383), gainCodeFor(25.9), fullScaleMv(0)]).toEqual([1.9, 37.9, 255, 800])
    expect(fullScaleMv(255)).toBeCloseTo(50, -0.5)
  })

  it.each([
    [0, 1.4],
    [96, 2.3],
    [255, (125e-6 / 50e-3) * 4095],
  ])('at gain code %d has %f LSB of noise', (gainCode, lsb) => {
    const codes = line({ gainCode })
    const rms = Math.sqrt(codes.reduce((sum, code) => sum + (code - 127) ** 2, 0) / codes.length)
    expect(rms / lsb).toBeCloseTo(1, 0.8)
  })

  it('keeps 40 pixels optically black, and clips at 12 bits', () => {
    const codes = line({ scene: 'grey', peakMv: 200, gainCode: 255 })
    expect([codes.length, Math.max(...codes.slice(0, 40)) < 200, codes[40], Math.max(...codes)]).toEqual([
      1024,
      true,
      4095,
      4095,
    ])
  })
})
