import { describe, expect, it } from 'vitest'
import { DEMO, demoWith } from '../../test/models'
import { seededDraw, TYPICAL } from '../chips/draw'
import { SimulatedBoard } from './board'

const SEEDS = Array.from({ length: 24 }, (_, seed) => seed)
const MS = 1e6

/** Drives a board edge by edge, with no driver of ours. */
function pins(config, faults = [], draw = TYPICAL) {
  const board = new SimulatedBoard(config, { faults, draw })
  const pen = {
    board,
    wait: (ns) => (board.advanceTo(board.nowNs + ns), pen),
    set: (signal, level) => (board.drive(board.indexOf(signal), level), pen.wait(5000)),
    level: (signal) => board.level(board.indexOf(signal)),
    volts: (signal) => board.volts(board.indexOf(signal)),
    clock: () => pen.set('CLK', 1).set('CLK', 0),
    shift: (bits) => [...bits].reduce((_, bit) => pen.set('SDI', Number(bit)).clock(), pen),
    latch: () => pen.set('LE', 1).set('LE', 0),
    lit: () => board.model('led').state().lit,
  }
  return pen
}
const overSeeds = (read) => [...new Set(SEEDS.map((seed) => read(seededDraw(seed))))].sort()

describe("a PCA9922's error bit (§7.2)", () => {
  /** Of LED7, which comes out first on a chip that is not one bit late. */
  function errorBit(changes, faults, draw) {
    const notLate = { ...draw, spread: (name, part) => (name.includes('late') ? 0 : draw.spread(name, part)) }
    const pen = pins(demoWith('led', { chain: 1, ...changes }), faults, notLate)
    for (const [oe, le] of ['10', '00', '10', '11', '10']) pen.set('OE', Number(oe)).set('LE', Number(le)).clock()
    return pen
      .shift('11111111')
      .latch()
      .set('OE', 0)
      .clock()
      .clock()
      .set('CLK', 1)
      .set('OE', 1)
      .set('CLK', 0)
      .level('SDO')
  }

  it.each([
    ['2 V on the output', {}, [], [0]],
    ['3 V on it, from a good red LED', { ledForwardVolts: 2 }, [], [1]],
    ['2.5 V on it, inside the threshold band', { ledForwardVolts: 2.5 }, [], [0, 1]],
    ['1.7 V on it, from that red LED and 68 Ω', { ledForwardVolts: 2, seriesOhms: 68 }, [], [0]],
    ['a short on a 5 V supply', {}, ['led-short:0.7'], [1]],
    ['a short on a 2.3 V supply', { ledSupplyVolts: 2.3, ledForwardVolts: 1.6 }, ['led-short:0.7'], [0]],
    ['an open LED', {}, ['led-open:0.7'], [1]],
    ['an output shorted to ground', {}, ['led-stuck-low:0.7'], [1]],
    ['an LED that the supply cannot light', { ledSupplyVolts: 2, ledForwardVolts: 3.2 }, [], [1]],
  ])('with %s', (_, changes, faults, bits) => {
    expect(overSeeds((draw) => errorBit(changes, faults, draw))).toEqual(bits)
  })
})

describe('a cut line', () => {
  const litAfterOnes = (fault) => (draw) =>
    pins(demoWith('led', { chain: 1 }), [fault], draw)
      .shift('10101010')
      .latch()
      .set('OE', 0)
      .lit()[0]

  it('floats to either level where the chip has no pull', () => {
    expect(overSeeds(litAfterOnes('open:SDI'))).toEqual([0, 255])
  })

  it("goes to the chip's own pull on OE (table 3)", () => {
    expect(overSeeds(litAfterOnes('open:OE'))).toEqual([0])
  })

  it('still reads back as driven', () => {
    expect(pins(DEMO, ['open:CLK']).set('CLK', 1).level('CLK')).toBe(1)
  })
})

describe('a short', () => {
  it('between two outputs that disagree reads as either level, on both alike', () => {
    const levels = overSeeds((draw) => {
      const pen = pins(DEMO, ['bridge:SDI,CLK'], draw).set('SDI', 1)
      return `${pen.level('SDI')}${pen.level('CLK')}`
    })
    expect(levels).toEqual(['00', '11'])
  })

  it.each([
    ['a plain wire', DEMO, 0],
    ['a level shifter', demoWith('ccd', { levelShifter: true }), 1],
    ['a series resistor', { ...DEMO, adapter: { ...DEMO.adapter, seriesOhms: 220 } }, 1],
  ])('to ground, through %s', (_, config, level) => {
    expect(pins(config, ['stuck-low:STDBY']).set('STDBY', 1).level('STDBY')).toBe(level)
  })

  it('between two LED outputs lights both LEDs', () => {
    const pen = pins(demoWith('led', { chain: 1 }), ['led-bridge:0.1,0.2'])
    expect(pen.shift('00000010').latch().set('OE', 0).lit()).toEqual([0b110])
  })
})

it('keeps what the chain holds when a fault comes and goes', () => {
  const pen = pins(demoWith('led', { chain: 3 }))
    .shift('00000001' + '00000010' + '00000100')
    .latch()
    .set('OE', 0)
  pen.board.setFaults(['led-open:1.OE'])
  expect(pen.lit()).toEqual([4, 0, 1])
  pen.board.setFaults([])
  expect(pen.lit()).toEqual([4, 2, 1])
})

describe("the PCA9901's LEDOUT, lit in bypass", () => {
  it.each([
    [[], 2, true],
    [['blink-open'], 5, false],
    [['blink-short'], 0, false],
    [['blink-open:LEDOUT'], 0, false],
    [['blink-value:RSET,0.1'], 0, false],
  ])('with %j is at %d V', (faults, volts, lit) => {
    const pen = pins(DEMO, faults)
    for (const pulses of [2, 3]) {
      for (let pulse = 0; pulse < pulses; pulse++) pen.set('CTRL', 1).set('CTRL', 0)
      pen.wait(2 * MS)
    }
    expect(pen.set('CTRL', 1).wait(MS).volts('LEDOUT')).toBeCloseTo(volts, 2)
    expect(pen.board.model('blink').state().lit).toBe(lit)
  })
})
