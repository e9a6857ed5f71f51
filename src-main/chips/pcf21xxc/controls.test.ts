import { describe, expect, it } from 'vitest'
import { glassSegments, isOn, usedOutputs } from '@shared/chips/pcf21xxc/glass'
import { readGlass, textPattern } from '@shared/chips/pcf21xxc/text'
import { DEMO, demoWith, simulatedBench } from '../../../test/models'
import { codedPatterns } from './glass-check'
import { builtInGlass, withPart } from './glass-files'

const METER = DEMO.lcd.glassMaps.meter

describe('text on the meter glass', () => {
  it('puts a 7 in the last digit as a and b on BP2 and c on BP1, from S17', () => {
    expect(textPattern(METER, '7')).toEqual({ bp1: 1 << 17, bp2: (1 << 18) | (1 << 19) })
  })

  it('lights S4 and S28 for a colon after digit 4', () => {
    expect(textPattern(METER, '    :    ')).toEqual({ bp1: (1 << 3) | (1 << 27), bp2: 0 })
  })

  it.each([
    ['123456789', '8 digits'],
    ['WAX', 'cannot show "W"'],
    ['1.234', 'after digit 4, 6, 7'],
  ])('refuses %s', (text, why) => {
    expect(() => textPattern(METER, text)).toThrow(why)
  })
})

describe('on the simulated board', () => {
  it.each(['pcf2100c', 'pcf2111c', 'pcf2112c'])('shows text on a %s within the datasheet', async (part) => {
    const board = { ...DEMO, lcd: withPart(DEMO.lcd, 0, part) }
    const { bench, model, violations } = await simulatedBench({ board })
    await bench.chip('lcd').show(0, '-42.5')
    expect(readGlass(board.lcd.glassMaps[board.lcd.drivers[0].glass], model('lcd').drivers[0].visible)).toBe('-42.5')
    expect(await bench.chip('lcd').measure()).toBeCloseTo(part === 'pcf2112c' ? 35 : 75, 2)
    expect(violations).toEqual([])
  })

  it('addresses each driver by its own DLEN', async () => {
    const board = demoWith('lcd', { drivers: [...DEMO.lcd.drivers, ...DEMO.lcd.drivers], pins: { DLEN2: 'D13' } })
    const { bench, model, violations } = await simulatedBench({ board, faults: ['lcd-open:1.S1'] })
    await bench.chip('lcd').segments(0, { bp1: 1, bp2: 2 })
    await bench.chip('lcd').segments(1, { bp1: 5, bp2: 6 })
    expect(model('lcd').drivers.map(({ visible }) => visible)).toEqual([
      { bp1: 1, bp2: 2 },
      { bp1: 4, bp2: 6 },
    ])
    expect(violations).toEqual([])
  })

  it('refuses a 21st segment on a PCF2100C before any pin moves', async () => {
    const { bench, edgeCount } = await simulatedBench({ board: { ...DEMO, lcd: withPart(DEMO.lcd, 0, 'pcf2100c') } })
    await expect(bench.chip('lcd').segments(0, { bp1: 1, bp2: 0x100000 })).rejects.toThrow('0 to FFFFF')
    expect(edgeCount()).toBe(0)
  })
})

describe('coded patterns', () => {
  it('needs three for the meter glass', () => {
    expect(codedPatterns(METER)).toHaveLength(3)
  })

  it.each(['meter', 'static-4'])('make any two outputs of %s differ at least once', (name) => {
    const glass = builtInGlass(name)
    const [patterns, segments] = [codedPatterns(glass), glassSegments(glass)]
    const codeOf = (output) =>
      patterns.flatMap((pattern) => [1, 2].map((backplane) => isOn(pattern, { output, backplane }))).join()
    expect(new Set(usedOutputs(glass).map(codeOf)).size).toBe(new Set(segments.map(({ output }) => output)).size)
  })
})
