import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { dissipationWatts, outputCurrentMa } from '@shared/chips/pca9922/facts'
import { ledAt } from '@shared/chips/pca9922/matrix'
import { DEMO, demoWith, simulatedBench } from '../../../test/models'
import { samples } from '../../../test/samples'
import { scrollAnimation } from './animations'

const PICTURE = [1, 2, 4, 8, 16, 32, 64, 129]

describe('error detection', () => {
  it('finds exactly the faulty LEDs, on any chain, either error sense and either capture timing', async () => {
    const led = fc.tuple(fc.nat(255), fc.nat(7), fc.constantFrom('open', 'short'))
    const chain = fc.oneof(fc.constantFrom(1, 256), fc.integer({ min: 2, max: 20 }))
    const finds = fc.asyncProperty(
      chain,
      fc.boolean(),
      fc.nat(),
      fc.array(led, { maxLength: 6 }),
      async (chain, invertedErrors, seed, leds) => {
        const faults = leds.map(([chip, channel, kind]) => `led-${kind}:${chip % chain}.${channel}`)
        const { bench, violations } = await simulatedBench({
          board: demoWith('led', { chain, invertedErrors }),
          faults,
          seed,
        })
        const detection = await bench.chip('led').detect()
        expect(detection).toMatchObject({ trusted: true, chain: { chips: chain } })
        expect(new Set(detection.faults.map(({ chip, channel }) => `${chip}.${channel}`))).toEqual(
          new Set(faults.map((fault) => fault.split(':')[1])),
        )
        expect(violations).toEqual([])
      },
    )
    await fc.assert(finds, { seed: 9922, numRuns: samples(12, 60) })
  })

  it.each([true, false])('restores the picture, with the outputs enabled: %s', async (enabled) => {
    const { bench, model } = await simulatedBench()
    await bench.chip('led').show(PICTURE)
    await bench.chip('led').enable(enabled)
    await bench.chip('led').detect()
    expect(model('led')).toMatchObject({ latches: PICTURE, enabled, errorMode: false })
  })

  const stuck = ['SDI', 'CLK', 'LE', 'OE', 'SDO'].flatMap((signal) => [`stuck-low:${signal}`, `stuck-high:${signal}`])
  it.each([
    ...stuck,
    'chain-break:0',
    'chain-break:7',
    'bridge:SDI,SDO',
    'bridge:CLK,LE',
    'bridge:LE,OE',
    'bridge:OE,SDO',
  ])('never reads %s as a good board', async (fault) => {
    for (const invertedErrors of [false, true]) {
      const { bench } = await simulatedBench({ board: demoWith('led', { invertedErrors }), faults: [fault] })
      expect(await bench.chip('led').detect()).toMatchObject({ trusted: false, faults: [] })
    }
  })
})

describe('pictures', () => {
  it('walks every frame, at the rate asked', async () => {
    const { bench, frames } = await simulatedBench({ board: demoWith('led', { chain: 2 }) })
    await bench.chip('led').walkFrames(18, 50)
    const latches = frames.filter(({ kind }) => kind === 'latch')
    expect(latches.map(({ outputs }) => outputs).join(' ')).toBe(
      '0100 0200 0400 0800 1000 2000 4000 8000 0001 0002 0004 0008 0010 0020 0040 0080 0100 0200',
    )
    expect(latches[17].endNs - latches[0].endNs).toBe(17 * 20e6)
  })

  it('refuses a picture of the wrong length before any pin moves', async () => {
    const { bench, edgeCount } = await simulatedBench()
    await expect(bench.chip('led').show([1, 2])).rejects.toThrow('8 bytes, not 2')
    expect(edgeCount()).toBe(0)
  })

  it('scrolls text in from the right', () => {
    expect(scrollAnimation(DEMO.led, 'L')(7)).toEqual([1, 1, 1, 1, 1, 1, 0b11111, 0])
  })

  it('turns every second row round in a serpentine layout', () => {
    const layout = { chain: 4, chipsPerRow: 2, led0: 'left', serpentine: true }
    expect([ledAt(layout, 0, 0), ledAt(layout, 0, 1)]).toEqual([
      { chip: 0, channel: 0 },
      { chip: 3, channel: 7 },
    ])
  })
})

it('estimates current and dissipation from the points of table 9', () => {
  expect(outputCurrentMa(910)).toBeCloseTo(19.5, 0)
  expect(outputCurrentMa(470)).toBeCloseTo(38.1, 0)
  // 8 × 19.5 mA × 2 V, and 3.6 mA at 5 V.
  expect(dissipationWatts(DEMO.led)).toBeCloseTo(0.33, 2)
})

it('claims no more than it proved, since a chip with no R_EXT reports no fault', async () => {
  const { bench } = await simulatedBench({ faults: ['led-missing:3.R_EXT'] })
  expect((await bench.chip('led').detect()).message).toBe('No open or short was found in 64 LEDs.')
})
