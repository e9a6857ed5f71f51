// What a faulty board's record says: which steps are blamed, which faults are named, and which values are readings.
import { describe, expect, it } from 'vitest'
import { blamedSteps } from '@shared/board-test/explained'
import { findingsOf } from '@shared/board-test/run'
import { demoBoard, loadBoard } from '../board/files'
import { TYPICAL } from '../chips/draw'
import { simulateRun } from '../coverage/simulate'
import { resourcePath } from '../files/paths'
import { bestBenchFor } from '../supply/supply-capabilities'

const BOARD = { ...loadBoard(resourcePath('boards', 'powered.yaml')), lcd: { ...demoBoard().lcd } }
const testWith = (draw, runs, faults) =>
  simulateRun(BOARD, { version: 1, name: 'Plan', stopOnFail: false, steps: runs.map((run) => ({ run })) }, faults, {
    capabilities: bestBenchFor(BOARD),
    draw,
  })
const test = (runs, ...faults) => testWith(TYPICAL, runs, faults)
/** One chip's current, where -1 is the datasheet's least. */
const weak = (chip, spread) => ({
  ...TYPICAL,
  spread: (name, part) => (/^led .*current/.test(name) && part === chip ? spread : 0),
})
const placesOf = (run) => findingsOf(run).map(({ place }) => place)
const blamedIn = (run) => blamedSteps(run).map((step) => step.run)

const WITH_DETECTION = ['led.detect', 'led.current', 'led.outputs']
const BY_SIGHT = ['led.current', 'led.outputs']

describe('one fault', () => {
  it.each([
    [WITH_DETECTION, 'led-open:2.5', '2.5', 'led.detect'],
    [WITH_DETECTION, 'led-missing:2.R_EXT', '2', 'led.outputs'],
    [BY_SIGHT, 'led-open:2.5', '2.5', 'led.outputs'],
    [['led.current'], 'led-open:2.5', '2', 'led.current'],
    [['blink.led', 'blink.sequence', 'blink.current'], 'blink-short', 'LEDOUT', 'blink.led'],
    [['power.idle', 'led.outputs'], 'led-stuck-low:2.5', '2.5', 'led.outputs'],
  ])('under %j, %s fails the board, and counts against one step', async (runs, fault, place, blamed) => {
    const run = await testWith(weak(2, -0.9), runs, [fault])
    expect([run.verdict, placesOf(run), blamedIn(run)]).toEqual(['fail', [place], [blamed]])
  })

  it('leaves the LED current to be read from the LEDs that are sound', async () => {
    const { outcome, measurements } = (await test(WITH_DETECTION, 'led-open:2.5')).steps[1]
    // The datasheet's 19.5 mA at 910 Ω.
    expect([outcome, ...measurements.map(({ value }) => value)]).toEqual([
      'pass',
      expect.closeTo(19.5, 0),
      expect.closeTo(19.5, 0),
    ])
  })
})

it.each([
  [WITH_DETECTION, 'led-value:2.R_EXT,2', ['2.5', '2'], ['led.detect', 'led.current']],
  [['led.detect', 'blink.current'], 'blink-open', ['2.5', 'ISET'], ['led.detect', 'blink.current']],
  [['ccd.standby', 'led.detect'], 'ccd-open:STDBY', ['STDBY', '2.5'], ['ccd.standby', 'led.detect']],
])('under %j, names %s beside an open LED', async (runs, fault, places, blamed) => {
  const run = await test(runs, 'led-open:2.5', fault)
  expect([placesOf(run), blamedIn(run)]).toEqual([places, blamed])
})

it.each([
  [WITH_DETECTION, 2, ['2.5', '2']],
  [BY_SIGHT, 0, ['0', '2.5']],
])('under %j, names chip %i, whose current is a fifth too low, beside an open LED', async (runs, chip, places) => {
  expect(placesOf(await testWith(weak(chip, -1.8), runs, ['led-open:2.5']))).toEqual(places)
})

describe('a part that does not work at all', () => {
  it.each([
    ['lcd.frequency', 'lcd-missing:RO'],
    ['blink.led', 'blink-open'],
    ['blink.led', 'blink-short'],
    ['blink.current', 'blink-open'],
    ['ccd.dac', 'open:SCLK'],
    ['ccd.standby', 'ccd-open:STDBY'],
    ['led.current', 'stuck-high:OE'],
  ])('fails %s with %s, and gives no reading', async (step, fault) => {
    const run = await test([step], fault)
    expect([run.steps[0].outcome, run.steps[0].measurements]).toEqual(['fail', []])
    expect(placesOf(run)).not.toEqual([])
  })

  it('does not bring down the LED current that is read from the other chips', async () => {
    const [{ outcome, measurements }] = (await test(['led.current'], 'led-missing:1.R_EXT')).steps
    expect([outcome, measurements[0].value]).toEqual(['fail', expect.closeTo(19.5, 0)])
  })
})
