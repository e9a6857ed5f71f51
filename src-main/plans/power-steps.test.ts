import { describe, expect, it } from 'vitest'
import { boardProblems } from '@shared/board/check'
import { expectedIdleMa } from '@shared/board/power'
import { wiringChanges } from '@shared/board/wiring-changes'
import { findingsOf } from '@shared/board-test/run'
import { samples } from '../../test/samples'
import { randomPoweredBoard } from '../../test/supply/random-rails'
import { demoBoard, loadBoard } from '../board/files'
import { measureCoverage } from '../coverage'
import { simulateRun } from '../coverage/simulate'
import { resourcePath } from '../files/paths'
import { bestCapabilities } from '../pins/capabilities'
import { bestBenchFor } from '../supply/supply-capabilities'
import { untestedBy } from './caveats'
import { generatePlan } from './plan'

const BOARD = loadBoard(resourcePath('boards', 'powered.yaml'))
const ADDED = ['power.idle', 'led.current', 'blink.current', 'ccd.standby']
const changed = (key, changes, board = BOARD) => ({ ...board, [key]: { ...board[key], ...changes } })
const runsOf = (plan) => plan.steps.map(({ run }) => run)

function test(board, faults = [], { capabilities = bestBenchFor(board), only = undefined, ...options } = {}) {
  const plan = generatePlan(board, capabilities)
  const steps = only?.map((run) => ({ run })) ?? plan.steps
  return simulateRun(board, { ...plan, steps }, faults, { capabilities, ...options })
}

describe('a rail', () => {
  const errors = (board) =>
    boardProblems(board).flatMap(({ severity, message }) => (severity === 'error' ? message : []))

  it("is refused over a chip's maximum, unless a regulator feeds the chip", () => {
    expect(errors(changed('power', { regulator: undefined }))).toEqual([
      expect.stringContaining("TDA9962's maximum of 3.6 V"),
    ])
    expect(errors(changed('power', { volts: 12 }))).toEqual([])
    expect(errors(changed('led', { supplyVolts: 5.5 }, changed('power', { volts: 5.7 }))).join()).toContain(
      'maximum of 5.5 V',
    )
  })

  it('is refused under the voltage that the logic levels were checked for, and with D13', () => {
    expect(errors(changed('power', { volts: 3.3 }))[0]).toContain('is said to run at 5 V')
    expect(errors(changed('blink', { pins: { CTRL: 'D13' } }))).toEqual([expect.stringContaining('D13 HIGH')])
  })

  it('counts as wiring, so that a change of product never drops or moves it unasked', () => {
    expect(wiringChanges(BOARD, { ...BOARD, power: undefined })).toEqual(['No longer connected: Bench supply'])
    expect(wiringChanges(BOARD, changed('power', { volts: 12 }))).toEqual(['Bench supply: 12 V (was 5 V)'])
  })

  it("idles within table 9's 6 mA a PCA9922 at 910 Ω, and 9 mA at 470 Ω", () => {
    const most = (rextOhms) =>
      expectedIdleMa({ led: { ...BOARD.led, chain: 10, rextOhms } }, { volts: 5, limitMa: 1 }).max
    expect([most(910), most(470)].map(Math.round)).toEqual([60, 90])
  })
})

describe('the full plan', () => {
  it('has the four steps only with a rail and a supply, and otherwise says what is untested', () => {
    const added = (...given) => runsOf(generatePlan(...given)).filter((run) => ADDED.includes(run))
    const byHand = bestCapabilities(5)
    expect([added(BOARD), added(BOARD, byHand), added(demoBoard())]).toEqual([ADDED, [], []])
    const untested = untestedBy(runsOf(generatePlan(BOARD, byHand)), BOARD, byHand)
    expect(
      untested.filter((entry) => entry.includes('needs a bench supply')).map((entry) => entry.split(':')[0]),
    ).toEqual(['PCA9922', 'PCA9901', 'TDA9962', 'Supply'])
  })

  it("reads the datasheets' typical currents from a typical board", async () => {
    const { verdict, steps } = await test(BOARD)
    const read = Object.fromEntries(steps.flatMap((step) => step.measurements).map(({ name, value }) => [name, value]))
    expect(verdict).toBe('pass')
    // Four times 3.6 mA, 43 mA, and the regulator's 5 mA.
    expect(read['Idle current']).toBe(62)
    expect(read['Highest LED current']).toBeCloseTo(19.5, 0)
    // 1.23 V over 33 kΩ, 400 times.
    expect(read['LED current']).toBe(15)
    expect(Math.abs(read['Fall in standby'] - 41.5)).toBeLessThan(1)
  })

  it('fails no good board on any rail', async () => {
    for (let seed = 0; seed < samples(6, 200); seed++) {
      const { board, capabilities } = randomPoweredBoard(seed)
      const { verdict, steps } = await test(board, [], { capabilities, seed })
      expect(['pass', 'incomplete'], `board ${seed}`).toContain(verdict)
      expect(steps.filter(({ run, outcome }) => ADDED.includes(run) && outcome !== 'pass')).toEqual([])
    }
  })

  it.each([
    ['led-value:1.R_EXT,0.5', '1'],
    ['led-value:3.R_EXT,2', '3'],
    ['led-value:0.R_EXT,0.1', '0'],
    ['blink-value:RSET,2', 'ISET'],
    ['blink-missing:RSET', 'ISET'],
    ['ccd-open:STDBY', 'STDBY'],
    ['rail-short', 'rail'],
    // These upset a current too, and another step knows better where.
    ['led-open:2.5', '2.5'],
    ['led-stuck-low:2.5', '2.5'],
  ])('puts %s at %s alone', async (fault, place) => {
    for (const seed of [1, 2])
      expect(findingsOf(await test(BOARD, [fault], { seed })).map((each) => each.place)).toEqual([place])
  })
})

describe('a current step', () => {
  it.each(ADDED)('%s is incomplete on a meter that is too coarse', async (run) => {
    const best = bestBenchFor(BOARD)
    const capabilities = { ...best, supply: { ...best.supply, meter: { stepMa: 100, offsetMa: 20, gainPercent: 1 } } }
    expect((await test(BOARD, [], { capabilities, only: [run] })).verdict).toBe('incomplete')
  })

  it("holds the idle current against the board's own figures", async () => {
    const run = await test(changed('power', { idleMa: { min: 10, max: 40 } }))
    expect(findingsOf(run)).toMatchObject([{ summary: 'The idle current is too high' }])
  })

  it('names one chip of 256 in under 120 pictures, within a limit of 3 A', async () => {
    const board = changed('power', { limitMa: 3200 }, changed('led', { chain: 256 }))
    let pictures = 0
    const observer = { onFrame: ({ kind }) => (pictures += Number(kind === 'latch')) }
    const run = await test(board, ['led-value:201.R_EXT,0.5'], { only: ['led.current'], observer, seed: 3 })
    expect(findingsOf(run).map(({ place }) => place)).toEqual(['201'])
    expect(pictures).toBeLessThan(120)
  })

  it('lets a board pass whose LEDs together would pass the limit, and still finds an open one', async () => {
    const board = changed('power', { limitMa: 300 })
    expect(runsOf(generatePlan(board))).not.toContain('led.detect')
    expect((await test(board)).verdict).toBe('pass')
    expect(findingsOf(await test(board, ['led-open:3.1'])).map(({ place }) => place)).toEqual(['3.1'])
  })
})

it('has coverage name a bench supply only for the faults that one then catches', async () => {
  const missedBy = async (board) => (await measureCoverage(board, generatePlan(board))).missed
  const board = { ...BOARD, led: undefined, ccd: undefined }
  const promised = (await missedBy({ ...board, power: undefined })).filter(({ remedy }) => /bench supply/.test(remedy))
  const still = (await missedBy(board)).map(({ fault }) => fault)
  expect(promised.map(({ fault }) => fault)).toContain('blink-value:RSET,2')
  expect(promised.filter(({ fault }) => still.includes(fault))).toEqual([])
})
