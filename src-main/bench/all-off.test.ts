import { describe, expect, it } from 'vitest'
import { findingsOf } from '@shared/board-test/run'
import { BenchError } from '@shared/errors'
import { faultySignals, singleFaults } from '@shared/simulation/faults'
import { lightAll, litChips } from '../../test/lit'
import { DEMO, demoWith, simulatedBench } from '../../test/models'
import { IS_FULL_RUN } from '../../test/samples'
import { poweredBoard } from '../../test/supply/rig'
import { runPlan } from '../board-test/runner'
import { SimulatedAdapter } from '../simulation'
import { Bench } from './bench'
import { changeOver } from './changeover'

const HARDWARE = { adapter: 'pinbench', port: 'test' }
const QUESTION = { run: 'prompt', prompt: 'Is the label on?' }
const YES = { yes: true, wrong: [] }
const planOf = (...steps) => ({ version: 1, name: 'Test', stopOnFail: false, steps })
const statesOf = ({ chips }) => Object.fromEntries(chips.map(({ chip, state }) => [chip, state]))

/** Everything is lit first, and the faults come afterwards: the hardest order. */
async function litBench({ faults = [], ...options } = {}) {
  const rig = await simulatedBench(options)
  await lightAll(rig.bench)
  rig.bench.setFaults(faults)
  return rig
}

/** Its "hardware" is a simulated board, which outlasts a connection. */
async function litHardware() {
  const adapter = new SimulatedAdapter(DEMO)
  const bench = new Bench(DEMO, { openAdapter: async () => adapter })
  await bench.connect(HARDWARE)
  await lightAll(bench)
  return { bench, adapter }
}

const refuse = () => Promise.reject(new BenchError('link', 'No answer.'))

describe('on a good board', () => {
  it('darkens every chip within the datasheets, and claims only what it sensed', async () => {
    const { bench, violations } = await litBench()
    expect(litChips(bench.rig.models())).toEqual(['led', 'lcd', 'blink', 'ccd'])
    const report = await bench.session.allOff()
    expect([litChips(bench.rig.models()), violations, bench.state().leftOn]).toEqual([[], [], null])
    expect(statesOf(report)).toEqual({ led: 'sent', lcd: 'sent', blink: 'off', ccd: 'off' })
    expect(report).toMatchObject({ isOff: true, message: expect.stringContaining('the PCA9922 or the PCF21xxC') })
  })

  it('darkens the chips that a running test has not used', async () => {
    const { bench, model } = await litBench()
    let off
    const operator = async () => ((off = bench.session.allOff()), YES)
    const { verdict } = await runPlan(bench.session, planOf({ run: 'led.outputs' }), { operator })
    expect([verdict, (await off).isOff, litChips(bench.rig.models())]).toEqual(['aborted', true, []])
    expect(model('blink').mode).toBe('shutdown')
  })

  it('keeps the picture, for when the LEDs are enabled again', async () => {
    const { bench, model } = await litBench()
    await bench.session.allOff()
    expect(model('led').latches).toEqual(Array(8).fill(0))
    await bench.chip('led').enable(true)
    expect(model('led').lit).toEqual(Array(8).fill(0xff))
  })

  it('neither wakes the TDA9962 nor enables its outputs, even for a moment, but a board test does', async () => {
    const board = demoWith('ccd', { pins: { ADC_OE: 'D13' } })
    const { bench, model } = await simulatedBench({ board })
    await bench.chip('ccd').standby(true)
    await bench.chip('ccd').outputs(false)
    const mark = bench.rig.recorder().mark()
    await bench.session.allOff()
    const { signals, codes } = bench.rig.recorder().snapshot(mark)
    expect([...codes].map((code) => signals[code >> 1].name).filter((name) => /STDBY|ADC_OE/.test(name))).toEqual([])
    const asleep = { standby: true, outputsEnabled: false }
    expect([model('ccd').settings, bench.chipState('ccd').settings]).toMatchObject([asleep, asleep])
    await bench.session.lease('A test', async () => expect(model('ccd').settings.standby).toBe(false))
  })
})

describe('on a faulty board', () => {
  it('empties the latches when OE is stuck LOW', async () => {
    const { bench } = await litBench({ faults: ['stuck-low:OE'] })
    expect([(await bench.session.allOff()).isOff, litChips(bench.rig.models())]).toEqual([true, []])
  })

  it('zeroes the DAC of a chip that takes its words in the other order', async () => {
    const { bench } = await litBench({ faults: ['ccd-bit-order'] })
    expect([(await bench.session.allOff()).isOff, litChips(bench.rig.models())]).toEqual([true, []])
  })

  it.each([
    [['stuck-high:CTRL'], { blink: 'on' }, "The PCA9901's LEDOUT is still on: CTRL does not read as driven."],
    [['open:SCLK'], { ccd: 'on' }, "The TDA9962's OFDOUT still reads 1.00 V"],
    [['stuck-low:DLEN'], { lcd: 'doubtful' }, 'The LCD may not be blank: DLEN does not read as driven.'],
    [['stuck-low:OE', 'stuck-low:LE'], { led: 'doubtful' }, 'The LEDs may still be lit: OE and LE do not'],
    [['stuck-low:OE', 'open:CLK'], { led: 'doubtful' }, 'since OE cannot blank them'],
  ])('names what %j leaves on, until the fault is mended', async (faults, states, words) => {
    const { bench } = await litBench({ faults })
    const report = await bench.session.allOff()
    expect([report.isOff, statesOf(report)]).toMatchObject([false, states])
    expect(litChips(bench.rig.models())).toEqual(Object.keys(states))
    expect(bench.state().leftOn).toContain(words)
    bench.setFaults([])
    await bench.session.tryPinsAgain()
    expect([(await bench.session.allOff()).isOff, bench.state().leftOn]).toEqual([true, null])
    expect(litChips(bench.rig.models())).toEqual([])
  })

  it('sees a sequence that goes on running, though the LED is dark at first', async () => {
    const { bench } = await simulatedBench({ seed: 2 })
    await bench.chip('blink').train([{ onMs: 10, offMs: 400 }])
    await bench.chip('blink').run()
    bench.setFaults(['stuck-high:CTRL'])
    expect(statesOf(await bench.session.allOff()).blink).toBe('on')
  })

  // A write-only chip cannot tell of a cut line or a shorted output, and the report says that it was not sensed.
  it('never confirms a lit chip, misses a shorted line or sends a test mode over one', async () => {
    const faults = singleFaults(DEMO).filter(
      (fault, index) => IS_FULL_RUN || (faultySignals(fault).length && index % 2),
    )
    for (const [seed, { name }] of faults.entries()) {
      const { bench, violations } = await litBench({ seed, faults: [name] })
      const states = statesOf(await bench.session.allOff())
      const isShortedLine = /^(stuck-\w+|bridge):(?!.*BP1)/.test(name)
      // The model of a dead chip keeps its last state, though its pins carry nothing.
      const isDead = /^no-board|^ccd-(no-supply|.*(VCC|GND|TEST|DCLPC))/.test(name)
      for (const chip of isDead ? [] : litChips(bench.rig.models()))
        expect(isShortedLine ? ['on', 'doubtful'] : ['on', 'doubtful', 'sent'], name).toContain(states[chip])
      if (isShortedLine)
        expect(
          violations.map(({ rule }) => rule),
          name,
        ).not.toContain('test-mode')
    }
  })
})

describe('a failure to make the outputs safe', () => {
  it('keeps no other chip lit', async () => {
    const { bench, adapter } = await litHardware()
    bench.chip('led').off = refuse
    await expect(bench.session.allOff()).rejects.toThrow('No answer.')
    expect([litChips(adapter.board), bench.state().leftOn]).toEqual([[], expect.stringContaining('No answer.')])
  })

  it.each([
    ['a change to simulation', (bench) => bench.connect({ adapter: 'sim' })],
    ['closing', (bench) => bench.disconnect()],
    ['a board that is wired alike', (bench) => bench.setBoard({ ...DEMO, name: 'Other' })],
    ['a board that is wired otherwise', (bench) => changeOver(bench, { ...DEMO, lcd: undefined }, () => undefined)],
  ])('is told after %s', async (_, change) => {
    const { bench, adapter } = await litHardware()
    adapter.run = adapter.setFloating = refuse
    await change(bench)
    const told = expect.stringContaining('The outputs may still be on. No answer.')
    expect([bench.state().leftOn, bench.unsafe.message]).toEqual([told, told])
  })

  it('ends a board test as an error, also between two steps', async () => {
    const { bench, adapter } = await litHardware()
    const operator = async () => {
      adapter.run = () => (delete adapter.run, refuse())
      return null
    }
    const run = await runPlan(bench.session, planOf({ run: 'led.outputs' }, { run: 'ccd.dac' }), { operator })
    expect([run.verdict, ...run.steps.map(({ outcome }) => outcome)]).toEqual([
      'error',
      'incomplete',
      'incomplete',
      'error',
    ])
  })
})

it.each(['stuck-high:SDATA', 'stuck-low:OE', 'bridge:LE,OE', 'stuck-high:CTRL'])(
  'finds %s, which begins during a test, with a supply as without one',
  async (fault) => {
    const found = async (supply, steps) => {
      const bench = new Bench(poweredBoard(), { supplyFor: () => supply })
      await bench.connect({ adapter: 'sim' })
      const operator = async () => (bench.setFaults([fault]), YES)
      const run = await runPlan(bench.session, planOf(...steps), { operator })
      await bench.close()
      return [run.verdict, findingsOf(run).map(({ summary }) => summary)]
    }
    for (const steps of [[QUESTION], [{ run: 'wiring' }, QUESTION, { run: 'ccd.vsync' }]]) {
      const without = await found(undefined, steps)
      expect([without[0], await found('sim', steps)]).toEqual(['fail', without])
    }
  },
)
