import { describe, expect, it } from 'vitest'
import { DEMO, only } from '../../test/models'
import { simulatedRig } from '../bench/rig'
import { Session } from '../bench/session'
import { runPlan } from '../board-test/runner'
import { displaysOf } from '../chips/displays'
import { bestBenchFor } from '../supply/supply-capabilities'
import { refuseWithoutCamera } from './camera-required'
import { untestedAfter, warningsOf } from './caveats'
import { checkedPlan, generatePlan } from './plan'

const LEDS = only('led')
const POWERED = { ...LEDS, power: { volts: 5, limitMa: 2000 } }
const warningsOn = (board, plan) => warningsOf(plan, board, bestBenchFor(board))

describe("a plan's limits", () => {
  const board = only('lcd')
  const full = generatePlan(board)
  const warningsWith = (limit) =>
    warningsOn(board, {
      ...full,
      steps: [...full.steps, { run: 'lcd.frequency', limits: { 'Frame frequency': limit } }],
    })

  // The datasheet's are 60 to 100 Hz.
  it.each([{ min: 6, max: 1000 }, { min: 70, max: 101 }, { min: 59, max: 80 }, { min: 60 }])(
    'are warned of at %j',
    (limit) => {
      expect(warningsWith(limit)).toEqual([expect.stringContaining("wider than the step's own (60 to 100 Hz)")])
    },
  )

  it("give no warning within the datasheet's", () => {
    expect(
      [
        { min: 60, max: 100 },
        { min: 70, max: 80 },
      ].flatMap(warningsWith),
    ).toEqual([])
  })
})

describe('a plan that was saved before its board changed', () => {
  it('names the steps that a supply has added, unless it skips them', () => {
    const plan = generatePlan(LEDS)
    expect(warningsOn(LEDS, plan)).toEqual([])
    expect(warningsOn(POWERED, plan)).toEqual([
      expect.stringContaining('behind its board: it lacks power.idle and led.current.'),
    ])
    expect(warningsOn(POWERED, { ...plan, skip: ['power.idle', 'led.current'] })).toEqual([])
    expect(() => checkedPlan({ ...plan, skip: ['led.curent'] }, POWERED)).toThrow('not "led.curent"')
  })

  it('names the limits that were for another R_EXT', () => {
    const doubled = { ...POWERED, led: { ...POWERED.led, rextOhms: 1820 } }
    expect(warningsOn(doubled, generatePlan(POWERED))).toContainEqual(
      expect.stringContaining('does not fit the board: it wants "Lowest LED current"'),
    )
  })
})

describe('a taught board', () => {
  const plain = { ...DEMO, blink: undefined, ccd: undefined }
  const displays = displaysOf(plain).map(({ key, fingerprint }) => ({ chip: key, fingerprint, unseen: [] }))
  const board = { ...plain, taught: { displays } }
  const optional = {
    ...generatePlan(board),
    steps: [{ run: 'led.outputs' }, { run: 'lcd.segments' }, { run: 'prompt', prompt: 'Clean?' }],
  }
  const required = { ...optional, requireCamera: true }

  /** The camera answers so many pictures, and the operator all else. */
  async function test(plan, pictures) {
    const session = new Session(board, simulatedRig(board, {}))
    const operator = async ({ picture }) => ({
      yes: true,
      wrong: [],
      by: picture && pictures-- > 0 ? 'camera' : undefined,
    })
    const { verdict, steps } = await runPlan(session, plan, { operator })
    const unseen = untestedAfter(steps, board, session.capabilities).filter((entry) => entry.includes('camera'))
    return { verdict, unseen: unseen.map((entry) => entry.split('.')[0]), why: steps.at(-1).notes.join() }
  }

  it('lists what the camera would have tested, also where it gave up part-way', async () => {
    expect(await test(optional, 0)).toMatchObject({
      verdict: 'pass',
      unseen: ['PCA9922: dim LEDs', 'PCF21xxC: faint segments'],
    })
    expect(await test(optional, 5)).toMatchObject({ verdict: 'pass', unseen: ['PCF21xxC: faint segments'] })
    expect(await test(optional, Infinity)).toMatchObject({ verdict: 'pass', unseen: [] })
  })

  it('passes a plan that requires the camera only if the camera judged every picture', async () => {
    expect((await test(required, Infinity)).verdict).toBe('pass')
    expect((await test(required, 0)).verdict).toBe('incomplete')
    expect(await test(required, 5)).toMatchObject({
      verdict: 'incomplete',
      why: expect.stringContaining('answered for it in "LCD segments open or bridged".'),
    })
    expect((await test({ ...required, steps: [{ run: 'led.chain' }] }, Infinity)).verdict).toBe('incomplete')
  })

  it('is refused such a plan with no camera, and warned where its teaching has lapsed', () => {
    expect(() => refuseWithoutCamera(required, board, false)).toThrow('none is in use')
    expect(() => refuseWithoutCamera(required, plain, true)).toThrow('has not been taught')
    expect(() => refuseWithoutCamera(required, board, true)).not.toThrow()
    expect(() => refuseWithoutCamera(optional, board, false)).not.toThrow()
    expect(warningsOn(board, required).join()).not.toContain('camera')
    expect(warningsOn({ ...board, led: { ...board.led, rextOhms: 1000 } }, required)[0]).toMatch(
      /^No board can pass.*the LED matrix has changed since it was taught/,
    )
  })
})
