import { describe, expect, it } from 'vitest'
import { BenchError } from '@shared/errors'
import { DEMO, demoWith, simulatedBench } from '../../test/models'
import { judge } from '../plans/limits'
import { simulatedOperator } from '../plans/operator'
import { generatePlan } from '../plans/plan'
import { testBoard } from './board-test'
import { runPlan } from './runner'

const planOf = (steps, more = {}) => ({ version: 1, name: 'Test', stopOnFail: false, steps, ...more })
const outcomes = ({ steps }) => steps.map(({ outcome }) => outcome)
const nobody = async () => null

async function run(plan, { operator = undefined, ...options } = {}) {
  const rig = await simulatedBench(options)
  const { session, board } = rig.bench
  return {
    ...rig,
    ...(await runPlan(session, plan, { operator: operator?.(rig) ?? simulatedOperator(board, session.rig.models) })),
  }
}

function expectSafe({ model }) {
  expect([
    model('led').enabled,
    model('lcd').drivers[0].visible,
    model('blink').mode,
    model('ccd').ofdoutVolts ?? 0,
  ]).toEqual([false, { bp1: 0, bp2: 0 }, 'shutdown', 0])
}

describe('verdicts', () => {
  it('passes a good board within every datasheet limit, and leaves it safe', async () => {
    const result = await run(generatePlan(DEMO))
    expect([result.verdict, result.violations]).toEqual(['pass', []])
    expectSafe(result)
  })

  it('is incomplete when nobody answers, and still runs the automatic steps', async () => {
    const result = await run(planOf([{ run: 'led.outputs' }, { run: 'lcd.segments' }, { run: 'ccd.dac' }]), {
      operator: () => nobody,
    })
    expect([result.verdict, ...outcomes(result)]).toEqual(['incomplete', 'incomplete', 'incomplete', 'pass'])
    expectSafe(result)
  })

  it('never passes a TDA9962 that nothing could measure', async () => {
    const board = demoWith('ccd', { pins: { OFDOUT: undefined } })
    const { verdict, steps } = await run(generatePlan(board), { board })
    expect([verdict, steps.at(-1).notes]).toEqual(['incomplete', ['OFDOUT is not wired to the adapter.']])
  })

  it('is incomplete when the limits are finer than the adapter can measure', async () => {
    expect((await run(planOf([{ run: 'ccd.dac', limits: { 'Gain error': { min: -1, max: 1 } } }]))).verdict).toBe(
      'incomplete',
    )
  })

  it("holds a measurement to the plan's limit", async () => {
    expect((await run(planOf([{ run: 'lcd.frequency', limits: { 'Frame frequency': { min: 80 } } }]))).verdict).toBe(
      'fail',
    )
  })

  it('fails on a no, even with nothing marked', async () => {
    const { verdict, steps } = await run(
      planOf([{ run: 'prompt', prompt: 'Is the label on?' }, { run: 'lcd.segments' }]),
      { operator: () => async () => ({ yes: false, wrong: [] }) },
    )
    expect([verdict, steps.map(({ findings }) => findings.length)]).toEqual(['fail', [1, 1]])
  })

  it.each([
    [5, 0, 'pass'],
    [1, 0, 'marginal'],
    [8.5, 0, 'marginal'],
    [10, 0, 'marginal'],
    [7, 4, 'marginal'],
    [10.001, 0, 'fail'],
    [-1, 5, 'marginal'],
    [-1, 0.5, 'fail'],
    [NaN, 0, 'fail'],
  ])('judges %d ± %d as %s', (value, uncertainty, outcome) => {
    expect(judge(value, uncertainty, { min: 0, marginalMin: 2, marginalMax: 8, max: 10 }).outcome).toBe(outcome)
  })
})

describe('flow', () => {
  it('sends no word to the TDA9962 once its lines are found shorted', async () => {
    const result = await run(generatePlan(DEMO), { faults: ['stuck-high:SDATA'] })
    expect([result.verdict, result.steps[1].attempts, result.frames.filter(({ kind }) => kind === 'word')]).toEqual([
      'fail',
      0,
      [],
    ])
  })

  it.each([[['prompt']], [['wiring', 'prompt']]])('fails a line that shorts during the steps %j', async (runs) => {
    const shorting =
      ({ bench }) =>
      async () => {
        bench.setFaults(['stuck-high:SDATA'])
        return { yes: true, wrong: [] }
      }
    const plan = planOf(runs.map((run) => ({ run, ...(run === 'prompt' && { prompt: 'Is the label on?' }) })))
    const { verdict, steps, bench } = await run(plan, { operator: shorting })
    expect(bench.state().letGo.map(({ signal }) => signal)).toEqual(['SDATA'])
    expect([verdict, steps.at(-1).findings.map(({ summary }) => summary)]).toEqual(['fail', ['SDATA is held HIGH']])
  })

  it('lets go of bridged lines and fails the board, though the plan allows faulty lines', async () => {
    const plan = planOf([{ run: 'wiring', limits: { 'Faulty lines': { max: 5 } } }])
    const { verdict, bench } = await run(plan, { faults: ['bridge:CLK,LE'] })
    expect([verdict, bench.state().letGo.map(({ signal }) => signal)]).toEqual(['fail', ['CLK', 'LE']])
  })

  it('retries a failed step, and keeps what the first attempt found', async () => {
    const mending =
      ({ bench }) =>
      async (prompt, lease) => {
        const answer = await simulatedOperator(DEMO, bench.rig.models)(prompt, lease)
        bench.setFaults([])
        return answer
      }
    const { verdict, steps } = await run(planOf([{ run: 'led.outputs', retries: 2 }]), {
      faults: ['led-open:0.1'],
      operator: mending,
    })
    expect([verdict, steps[0].attempts, steps[0].notes]).toEqual(['pass', 2, ['Attempt 1 failed: LED 0.1 stays dark.']])
  })

  it('refuses other work while it runs, and is aborted by All outputs off', async () => {
    let refusal
    const pressingEsc =
      ({ bench }) =>
      async () => {
        refusal = await bench
          .chip('lcd')
          .show(0, '1')
          .catch(({ message }) => message)
        void bench.session.allOff()
        return { yes: true, wrong: [] }
      }
    const result = await run(planOf([{ run: 'led.outputs' }, { run: 'ccd.dac' }]), { operator: pressingEsc })
    expect([result.verdict, ...outcomes(result), refusal]).toEqual([
      'aborted',
      'aborted',
      'incomplete',
      expect.stringContaining('A board test has the pins'),
    ])
    expectSafe(result)
  })

  it('is an error when the link is lost, and says that the outputs may be on', async () => {
    const unplugging =
      ({ bench }) =>
      async () => {
        bench.rig.adapter.run = () => Promise.reject(new BenchError('link', 'Unplugged.'))
        return { yes: true, wrong: [] }
      }
    const { verdict, steps } = await run(planOf([{ run: 'led.outputs' }]), { operator: unplugging })
    expect([verdict, steps.at(-1).notes[0]]).toEqual(['error', expect.stringContaining('may still be on')])
  })
})

describe('the record', () => {
  async function testWith(store, plan = generatePlan(DEMO), serial = 'A1') {
    const rig = await simulatedBench({ faults: ['led-open:2.5'] })
    const shown = []
    const test = {
      plan,
      serial,
      operatorName: '',
      operator: simulatedOperator(DEMO, rig.bench.rig.models),
      onProgress: ({ verdict }) => shown.push(verdict),
    }
    const result = await testBoard(
      rig.bench.session,
      { begin: () => 1, addStep() {}, finish() {}, ...store },
      test,
    ).catch((error) => error)
    return { ...rig, result, shown }
  }
  const diskFull = () => {
    throw new BenchError('storage', 'The disk is full.')
  }

  it.each(['begin', 'addStep', 'finish'])(
    'shows no verdict when %s cannot be stored, and leaves the board safe',
    async (write) => {
      const ended = await testWith({ [write]: diskFull })
      expect([ended.result.message, ended.shown.filter(Boolean)]).toEqual(['The disk is full.', []])
      expectSafe(ended)
    },
  )

  it('keeps the pin activity of failed steps only', async () => {
    const traced = []
    await testWith({ addStep: (_, step, trace) => trace?.codes.length && traced.push(step.run) })
    expect(traced).toEqual(['led.detect', 'led.outputs'])
  })

  it.each(['', ' ', 'AB12x', 'xAB12', 'AB1'.repeat(100)])(
    'refuses the serial "%s" before any pin moves',
    async (serial) => {
      const { result, edgeCount } = await testWith({}, { ...generatePlan(DEMO), serialPattern: 'AB\\d+|CD' }, serial)
      expect([result.kind, edgeCount()]).toEqual(['input', 0])
    },
  )
})
