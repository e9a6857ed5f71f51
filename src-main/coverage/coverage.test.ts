import { describe, expect, it } from 'vitest'
import { findingsOf } from '@shared/board-test/run'
import { singleFaults } from '@shared/simulation/faults'
import { DEMO, demoWith, only } from '../../test/models'
import { IS_FULL_RUN, samples } from '../../test/samples'
import { tryBoards } from '../../test/verdict-trials'
import { hostTimedCapabilities } from '../pins/capabilities'
import { generatePlan } from '../plans/plan'
import { measureCoverage } from '.'
import { corners } from './corners'
import { simulateRun } from './simulate'

const PLAN = generatePlan(DEMO)

describe('the demo plan', () => {
  it('never fails a good board, with noise and part tolerances', async () => {
    const verdicts = []
    for (let seed = 0; seed < samples(10, 100); seed++)
      verdicts.push((await simulateRun(DEMO, PLAN, [], { seed })).verdict)
    expect(verdicts.filter((verdict) => verdict !== 'pass' && verdict !== 'incomplete')).toEqual([])
    expect(verdicts.filter((verdict) => verdict === 'pass').length).toBeGreaterThan(0.95 * verdicts.length)
  }, 300_000)

  it('finds a stuck DAC bit 0, which is finer than the adapter reads', async () => {
    const plan = { ...PLAN, steps: [{ run: 'ccd.dac' }] }
    for (let seed = 0; seed < samples(5, 40); seed++)
      expect(findingsOf(await simulateRun(DEMO, plan, ['dac-stuck-bit:0'], { seed }))).toMatchObject([
        { summary: 'DAC bit 0 is stuck' },
      ])
  })

  it.each([
    ['led-open:2.5', '2.5', 'PCA9922 #2', 'pin 10 (LED5)'],
    ['led-bridge:3.1,3.2', '3.1,3.2', 'PCA9922 #3', 'pin 6 (LED1) and pin 7 (LED2)'],
    ['led-missing:4.R_EXT', '4', 'PCA9922 #4', 'pin 15 (R_EXT)'],
    ['lcd-open:S7', 'S7', 'PCF2111C', 'pin 30 (S7)'],
    ['lcd-bridge:S7,S8', 'S7,S8', 'PCF2111C', 'pin 30 (S7) and pin 29 (S8)'],
    ['lcd-open:BP2', 'BP2', 'PCF2111C', 'pin 37 (BP2)'],
    ['blink-open', 'LEDOUT', 'PCA9901', 'pin 2 (LEDOUT)'],
    ['stuck-high:SDATA', 'SDATA', 'TDA9962', 'pin 17 (SDATA)'],
    ['bridge:CLK,LE', 'CLK,LE', 'every PCA9922', 'pin 3 (CLK) and pin 4 (LE)'],
  ])("gives %s one finding, at the datasheet's package pin", async (fault, place, chip, pin) => {
    expect(findingsOf(await simulateRun(DEMO, PLAN, [fault]))).toMatchObject([{ place, chip, pin }])
  })

  it('says in words every pin that it suspects', async () => {
    const [{ suspects, causes }] = findingsOf(await simulateRun(DEMO, PLAN, ['led-open:2.SDO']))
    expect(suspects.slice(0, 3)).toEqual(['led:3.SDI', 'led:2.SDO', 'led:3.CLK'])
    expect(causes.at(-1)).toContain('probe pin 14 (SDO) of PCA9922 #2, pin 3 (CLK)')
  })
})

it('holds its verdicts and findings on random boards', async () => {
  const boards = samples(1, 10)
  const tally = await tryBoards(1000, boards)
  expect([tally.goodFailed, tally.caughtPassed, tally.tooManyFindings, tally.misled]).toEqual([[], [], [], []])
  expect(tally.caughtRuns).toBeGreaterThan(10 * boards)
  expect(tally.unlocated.length).toBeLessThan(0.05 * tally.caughtRuns)
}, 600_000)

it('goes through each way that the questions of a run can go', () => {
  const ways = []
  for (const draw of corners(() => undefined)) ways.push(draw.either('a') ? `a, b ${draw.spread('b')}` : 'not a')
  expect(ways).toEqual(['not a', 'a, b -1', 'a, b 1'])
})

describe('coverage', () => {
  const coverageOf = (board, options = {}) => measureCoverage(board, generatePlan(board, options.capabilities), options)
  const glass = {
    version: 1,
    name: 'Two symbols',
    digits: [],
    symbols: ['S1/BP1', 'S2/BP2'].map((at) => ({ name: at, at, shape: 'label' })),
  }
  const remedyFor = ({ missed }, name) => missed.find(({ fault }) => fault === name)?.remedy

  it.runIf(IS_FULL_RUN)('lists what a weak plan misses, and what it cannot tell apart', async () => {
    const report = await measureCoverage(only('led', demoWith('led', { chain: 1 })), {
      ...PLAN,
      steps: [{ run: 'led.chain' }],
    })
    expect(report.missed).toContainEqual({ fault: 'led-open:0.3', verdict: 'pass', remedy: "the board's full plan" })
    expect(report.unlocated).toContain('chain-break:0')
    expect(report.indistinguishable).toContainEqual(expect.arrayContaining(['chain-break:0', 'stuck-low:SDO']))
    expect(report.located + report.unlocated.length + report.missed.length).toBe(report.total)
  })

  describe('of limits that are tighter than the parts', () => {
    const board = only('lcd', demoWith('lcd', { glassMaps: { meter: glass } }))
    const within = (limit) =>
      measureCoverage(board, {
        ...PLAN,
        steps: [{ run: 'lcd.frequency', limits: limit && { 'Frame frequency': limit } }],
      })
    const missedIn = ({ missed }) => missed.map(({ fault }) => fault)

    it('names them, and counts no fault for a failure that a good board has too', async () => {
      const [own, tight] = [await within(undefined), await within({ min: 70, max: 80 })]
      expect(own.tightLimits).toEqual([])
      // The datasheet's frame frequency is 60 to 100 Hz, and an adapter's clock may be 0.5 % off.
      expect(tight.tightLimits).toMatchObject([
        {
          name: 'Frame frequency',
          limit: { min: 70, max: 80 },
          good: { min: expect.closeTo(60 / 1.005, 2), max: expect.closeTo(100 / 0.995, 2) },
        },
      ])
      expect(missedIn(tight)).toContain('lcd-open:S1')
      expect(missedIn(tight)).not.toContain('lcd-value:CO,10')
      expect(missedIn(tight)).toEqual(missedIn(own))
    })

    it('counts nothing where a typical board fails', async () => {
      expect(await within({ min: 85, max: 90 })).toMatchObject({
        goodBoard: 'fail',
        caught: 0,
        tightLimits: [{ name: 'Frame frequency' }],
      })
    })
  })

  it.runIf(IS_FULL_RUN)(
    'misses no open pin and no stuck line by eye alone, with no sense wire and no read-back',
    async () => {
      const board = only('led', demoWith('led', { chain: 1, pins: { SDO: undefined } }))
      const { goodBoard, missed } = await coverageOf(board, { capabilities: hostTimedCapabilities(5) })
      expect([goodBoard, missed.filter(({ fault }) => /open|stuck/.test(fault))]).toEqual(['pass', []])
      expect(remedyFor({ missed }, 'bridge:LE,OE')).toBe('an Uno with the Pinbench firmware')
    },
  )

  it('names the sense wire that would catch a miss', async () => {
    const board = only('lcd', demoWith('lcd', { glassMaps: { meter: glass }, pins: { BP1: undefined } }))
    expect(remedyFor(await coverageOf(board), 'lcd-value:CO,10')).toBe('a sense wire on BP1')
  })

  it.runIf(IS_FULL_RUN)(
    'gives every fault of a long chain a verdict, from the few chips that differ',
    async () => {
      const board = only('led', demoWith('led', { chain: 30, unusedOutputs: ['12.3'] }))
      const { total, tried, missed } = await measureCoverage(board, {
        ...PLAN,
        steps: [{ run: 'wiring' }, { run: 'led.detect' }],
      })
      expect([total, tried < total / 3]).toEqual([singleFaults(board).length, true])
      expect(missed.map(({ fault }) => fault)).toEqual(expect.arrayContaining(['led-bridge:20.1,20.2']))
      expect(missed.filter(({ fault }) => /^led-(open|short):\d+\.\d$/.test(fault))).toEqual([])
    },
    300_000,
  )
})
