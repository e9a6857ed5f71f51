// Boards and plans unlike the demo's, each with the result that the datasheets make right.
import { describe, expect, it } from 'vitest'
import { boardWarnings } from '@shared/board/check'
import { findingsOf } from '@shared/board-test/run'
import { findFault } from '@shared/simulation/faults'
import { seededDraw, TYPICAL } from '../src-main/chips/draw'
import { simulateRun } from '../src-main/coverage/simulate'
import { tryFault } from '../src-main/coverage/trial'
import { bestCapabilities, calibratedAccuracy, hostTimedCapabilities } from '../src-main/pins/capabilities'
import { untestedBy, warningsOf } from '../src-main/plans/caveats'
import { generatePlan } from '../src-main/plans/plan'
import { DEMO, demoWith, listener, only, simulatedBench } from './models'
import { samples } from './samples'

const BEST = bestCapabilities(5)
const boardWith = (key, changes = {}) => only(key, demoWith(key, changes))
const planOf = (...steps) => ({ version: 1, name: 'Mine', stopOnFail: false, steps })
const runsOf = (board, capabilities = BEST) => generatePlan(board, capabilities).steps.map(({ run }) => run)
const leaning = (spreads, base = TYPICAL) => ({
  ...base,
  spread: (name, part) => spreads[name] ?? base.spread(name, part),
})

async function onDraws(board, faults, { plan = generatePlan(board), count = samples(3, 60), spreads = {} } = {}) {
  const runs = []
  for (let seed = 0; seed < count; seed++)
    runs.push(await simulateRun(board, plan, faults, { seed, draw: leaning(spreads, seededDraw(seed)) }))
  const distinct = (of) => [...new Set(runs.flatMap(of))].sort()
  return {
    runs,
    verdicts: distinct(({ verdict }) => verdict),
    places: distinct((run) => findingsOf(run).map(({ place }) => place)),
  }
}

describe('red LEDs on 5 V, whose outputs sit at 3 V', () => {
  const board = boardWith('led', { chain: 2, ledForwardVolts: 2 })

  it('pass by sight, and the run says why', async () => {
    expect(runsOf(board)).toEqual(['wiring', 'led.chain', 'led.outputs'])
    expect((await onDraws(board, [])).verdicts).toEqual(['pass'])
    expect(warningsOf(generatePlan(board), board, BEST).join()).toMatch(/may read as shorted.*judged by sight/)
  })

  it('fail with an open LED', async () => {
    expect(await onDraws(board, ['led-open:1.4'])).toMatchObject({ verdicts: ['fail'], places: ['1.4'] })
  })

  it('leave a stored plan that judges their error bits incomplete', async () => {
    expect((await onDraws(board, [], { plan: planOf({ run: 'led.detect' }) })).verdicts).toEqual(['incomplete'])
  })

  it('are not called faulty by hand either', async () => {
    const { bench } = await simulatedBench({ board })
    await expect(bench.chip('led').detect()).rejects.toThrow('a good LED may read as shorted')
  })

  it('have their error bits judged with a series resistor', () => {
    expect(runsOf(boardWith('led', { ledForwardVolts: 2, seriesOhms: 68 }))).toContain('led.detect')
  })
})

it('catches a shorted LED on a 2.3 V supply by sight alone', async () => {
  const board = boardWith('led', { chain: 1, ledSupplyVolts: 2.3, ledForwardVolts: 1.6 })
  const { runs } = await onDraws(board, ['led-short:0.3'])
  for (const { steps } of runs)
    expect(steps.slice(-2).map(({ run, outcome }) => `${run} ${outcome}`)).toEqual([
      'led.detect pass',
      'led.outputs fail',
    ])
  expect(untestedBy(['led.detect'], board, BEST)).toContain('PCA9922: shorted LEDs.')
})

it.each([
  ['led', { chain: 1, ledSupplyVolts: 2, ledForwardVolts: 3.2 }],
  ['blink', { supplyVolts: 2.7, ledForwardVolts: 3.1, levelShifter: true }],
])('never passes a %s that its supply cannot light', async (key, changes) => {
  expect((await onDraws(boardWith(key, changes), [])).verdicts).toEqual(['incomplete'])
  expect(boardWarnings(boardWith(key, changes)).join()).toContain('cannot pass')
})

it.each([
  ['unused outputs', { unusedOutputs: ['1.6', '1.7'] }],
  ['OE tied LOW', { pins: { OE: undefined } }],
])('passes a chain with %s, leaves it dark, and finds its open LED', async (_, changes) => {
  const board = boardWith('led', { chain: 2, ...changes })
  expect((await onDraws(board, [])).verdicts).toEqual(['pass'])
  expect((await onDraws(board, ['led-open:1.5'])).places).toEqual(['1.5'])
  const { bench, model } = await simulatedBench({ board, seed: 1 })
  await bench.chip('led').show([255, 255])
  await bench.session.allOff()
  expect(model('led').lit).toEqual([0, 0])
})

it('sends the probe to the SDI after a break, whichever way it floats', async () => {
  for (const floatsHigh of [false, true]) {
    const run = await simulateRun(DEMO, generatePlan(DEMO), ['chain-break:3'], {
      draw: { ...TYPICAL, either: () => floatsHigh },
    })
    expect(findingsOf(run)).toMatchObject([{ place: '3', chip: 'PCA9922 #3', pin: 'pin 2 (SDI)' }])
  }
})

it('warns of a board at its maxima', () => {
  const warnings = boardWarnings(boardWith('led', { package: 'HVQFN20', supplyVolts: 4.6, rextOhms: 297 })).join()
  expect(warnings).toMatch(/5 V logic is past the highest V\(IH\).*4\.9 V.*can reach 66 mA/)
})

it('derates a package for a hot room, as table 7 does', async () => {
  await expect(
    simulatedBench({ board: { ...boardWith('led', { package: 'TSSOP16' }), ambientCelsius: 85 } }),
  ).rejects.toThrow('its limit is 0.25 W at 85 °C')
})

describe('a PCA9901', () => {
  const white = boardWith('blink', { supplyVolts: 3.3, ledForwardVolts: 3, levelShifter: true })

  it('with a white LED on 3.3 V is judged by sight', async () => {
    const count = samples(10, 200)
    expect((await onDraws(white, [], { count })).verdicts).toEqual(['pass'])
    expect((await onDraws(white, ['blink-open'], { count })).verdicts).toEqual(['fail'])
  })

  it('leaves a stored plan that judges that LED by voltage incomplete', async () => {
    const plan = planOf({ run: 'blink.led' }, { run: 'blink.sequence' })
    for (const faults of [[], ['blink-open']])
      expect((await onDraws(white, faults, { plan })).verdicts).toEqual(['incomplete'])
  })

  it.each([-1, 1])(
    'stores what it is trained, whether it rounds or truncates (%d), on a 5 % oscillator',
    async (truncates) => {
      for (const oscillator of [-0.5, 0, 0.5]) {
        const draw = leaning({ 'PCA9901 counters truncate': truncates, 'PCA9901 oscillator': oscillator })
        const { steps } = await simulateRun(DEMO, planOf({ run: 'blink.sequence' }), [], { draw })
        const offSteps = steps[0].measurements
          .filter(({ name }) => name.startsWith('OFF'))
          .map(({ value }) => value / 20 / (1 + oscillator / 10))
        expect([steps[0].outcome, offSteps.map((count) => count.toFixed(1))]).toEqual(['pass', ['3.0', '2.0', '4.0']])
      }
    },
  )

  it("lists its counters' bits as untested", () => {
    expect(untestedBy(runsOf(DEMO), DEMO, BEST)).toContain('PCA9901: each single bit of the ON and OFF counters.')
  })
})

describe('a TDA9962', () => {
  it.each(['stuck-low:STDBY', 'stuck-high:STDBY', 'stuck-low:ADC_OE', 'stuck-high:ADC_OE'])(
    'hides %s behind a level shifter',
    async (name) => {
      const outcomes = []
      for (const levelShifter of [false, true]) {
        const board = boardWith('ccd', { levelShifter, pins: { ADC_OE: 'D2' } })
        outcomes.push(
          (await tryFault({ board, plan: generatePlan(board), capabilities: BEST }, findFault(board, name))).outcome,
        )
      }
      expect(outcomes).toEqual(['located', 'missed'])
    },
  )

  it.each(['msb-first', 'lsb-first'])('wrongly declared %s is sent no test mode', async (bitOrder) => {
    const board = boardWith('ccd', { bitOrder })
    const { bench, rules } = await simulatedBench({ board, faults: ['ccd-bit-order'] })
    expect((await bench.chip('ccd').sweep()).advice).toContain('other order')
    await expect(bench.chip('ccd').set({ gainCode: 0x0f })).rejects.toThrow('other order')
    const heard = listener()
    const { verdict } = await simulateRun(board, generatePlan(board), ['ccd-bit-order'], { observer: heard.observer })
    expect([verdict, [...rules(), ...heard.rules()]]).toEqual(['incomplete', []])
    expect(heard.frames.length).toBeGreaterThan(0)
  })

  it('is not failed by a gain limit of 3 % on USB at 4.77 V, and passes it once the adapter is calibrated', async () => {
    const plan = planOf({ run: 'ccd.dac', limits: { 'Gain error': { min: -3, max: 3 } } })
    const draw = leaning({ 'adapter gain': (5 / 4.77 - 1) / 0.05 })
    const calibrated = { ...BEST, analog: calibratedAccuracy(5) }
    expect((await simulateRun(DEMO, plan, [], { draw })).verdict).toBe('incomplete')
    expect((await simulateRun(DEMO, plan, [], { draw, capabilities: calibrated })).verdict).toBe('pass')
  })
})

describe('an LCD driver', () => {
  const frequency = (limit) => planOf({ run: 'lcd.frequency', limits: limit && { 'Frame frequency': limit } })

  it('with a tenfold capacitor reads 7.5 Hz, at the OSC pin', async () => {
    const { steps } = await simulateRun(DEMO, frequency(), ['lcd-value:CO,10'])
    expect(steps[0].measurements[0].value).toBeCloseTo(7.5)
    expect(steps[0].findings).toMatchObject([{ pin: 'pin 3 (OSC)', summary: 'The frame frequency is too low' }])
  })

  it('is held to the frequency of its own oscillator', async () => {
    const board = boardWith('lcd', { oscillatorPf: 1360 })
    const { steps } = await simulateRun(board, frequency(), [])
    expect(steps[0]).toMatchObject({ outcome: 'pass', measurements: [{ limit: { min: 30, max: 50 } }] })
  })

  it('with a bridge and an open joint side by side has no sound pin named', async () => {
    const { verdicts, places } = await onDraws(boardWith('lcd'), ['lcd-bridge:S16,S17', 'lcd-open:S17'])
    expect([verdicts, places]).toEqual([['fail'], ['S16,S17']])
  })

  it('fails with BP1 still, under a limit that has no minimum and is warned of', async () => {
    expect((await simulateRun(DEMO, frequency({ max: 90 }), ['stuck-low:BP1'])).verdict).toBe('fail')
    expect(warningsOf(frequency({ max: 90 }), DEMO, BEST)).toContainEqual(
      expect.stringContaining('(at most 90 Hz) are wider'),
    )
  })

  it('passes on an adapter that cannot time it, with its frequency listed as untested', async () => {
    const [board, capabilities] = [boardWith('lcd'), hostTimedCapabilities(5)]
    expect((await simulateRun(board, generatePlan(board, capabilities), [], { capabilities })).verdict).toBe('pass')
    expect(untestedBy(runsOf(board, capabilities), board, capabilities)[0]).toMatch(
      /^PCF21xxC: the frame frequency.*cannot time/,
    )
  })
})

describe("a plan's own steps and limits", () => {
  it('fail OE held LOW, by sight alone', async () => {
    expect(await onDraws(DEMO, ['stuck-low:OE'], { plan: planOf({ run: 'led.outputs' }) })).toMatchObject({
      verdicts: ['fail'],
      places: ['OE'],
    })
  })

  it.each([
    ['lcd.frequency', 'Frame frequency', { min: 80, max: 100 }, 'The frame frequency is too low'],
    ['lcd.frequency', 'Frame frequency', { min: 60, max: 70 }, 'The frame frequency is too high'],
    ['blink.led', 'LEDOUT lit', { min: 2.3, max: 3 }, 'LEDOUT is too low with the LED lit'],
    ['blink.led', 'LEDOUT lit', { min: 1, max: 1.7 }, 'LEDOUT is too high with the LED lit'],
    ['ccd.dac', 'Offset', { min: 20, max: 60 }, 'OFDOUT sits too low'],
    ['ccd.dac', 'Offset', { min: -60, max: -20 }, 'OFDOUT sits too high'],
  ])('have the finding of %s follow "%s" at %j', async (run, name, limit, summary) => {
    expect(findingsOf(await simulateRun(DEMO, planOf({ run, limits: { [name]: limit } }), []))).toMatchObject([
      { summary },
    ])
  })

  it('fail a short that the adapter met, though no step looks for it', async () => {
    const run = await simulateRun(DEMO, planOf({ run: 'led.chain' }), ['stuck-low:OE'])
    expect([run.verdict, findingsOf(run)]).toMatchObject(['fail', [{ place: 'OE', summary: 'OE is held LOW' }]])
  })

  it.each(['blink-open', 'blink-short'])('cannot pass %s under any limit', async (fault) => {
    const plan = planOf({ run: 'blink.led', limits: { 'LEDOUT lit': { min: -1, max: 9 } } })
    expect((await simulateRun(DEMO, plan, [fault])).verdict).toBe('fail')
  })
})
