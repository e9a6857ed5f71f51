// Teaching and judging under the simulated camera. `npm run bench camera` tries a thousand other scenes.
import { beforeAll, describe, expect, it } from 'vitest'
import { photosOf } from '@shared/board-test/run'
import { formatBoard, parseBoard } from '../src-main/board/files'
import { followsRhythm } from '../src-main/camera/judging/compare'
import { MISHAPS } from '../src-main/camera/simulated/conditions'
import { pixelsOf } from '../src-main/camera/vision/files'
import { taught, testedByCamera, tryScenes } from './camera-trials'
import { DEMO } from './models'
import { IS_FULL_RUN } from './samples'

const STAND = { standSeed: 7001, stand: { lateMs: 60, glassMs: 100 } }
/** Small, so that its frames are cheap. With no LEDOUT wire, the blinker needs sight too. */
const BOARD = parseBoard(
  Buffer.from(`{ version: 1, name: Small, adapter: { logicVolts: 5 },
    led: { chain: 2, supplyVolts: 5, rextOhms: 910, pins: { SDI: D2, CLK: D3, LE: D4, OE: D5 } },
    lcd: { drivers: [{ part: pcf2112c, glass: static-4 }], supplyVolts: 5, pins: { DLEN: D8, CLB: D9, DATA: D10 } },
    blink: { supplyVolts: 5, isetOhms: 47k, ledForwardVolts: 2, pins: { CTRL: D7 } } }`),
  'small.yaml',
)
const LEDS_ALONE = { ...BOARD, lcd: undefined, blink: undefined }
const [LEDS, GLASS, BLINKER] = [['led.outputs'], ['lcd.segments'], ['blink.sequence']]

let teaching
const tested = (steps, faults = [], { mishap, board = teaching.board, ...rest } = {}) =>
  testedByCamera(board, { steps, faults, scene: { ...STAND, boardSeed: 3, mishap }, ...rest })

beforeAll(async () => void (teaching = await taught(BOARD, STAND)))

describe('teaching', () => {
  it('finds everything, and how late the camera and how slow the glass are', () => {
    const [leds, glass, blinker] = teaching.report.displays
    expect([leds.seen, glass.unseen, blinker.seen]).toEqual([16, [], 1])
    // A frame's time is 33 ms, and one frame in ten comes twice.
    expect(leds.lateMs).toSatisfy((ms) => ms >= 60 && ms <= 135)
    expect(glass.lateMs + glass.switchMs).toSatisfy((ms) => ms >= 135 && ms <= 235)
  })

  it('is kept whole in a board file', () =>
    expect(parseBoard(Buffer.from(formatBoard(teaching.board)), 'taught.yaml').taught).toEqual(teaching.board.taught))

  it('names what it could not see, which the camera then never passes', async () => {
    const { report, board } = await taught(LEDS_ALONE, STAND, ['led-open:1.3'])
    expect(report.displays[0].unseen).toEqual(['1.3'])
    expect((await tested(LEDS, [], { board })).verdict).toBe('incomplete')
  })

  it('refuses a frozen camera', () =>
    expect(taught(LEDS_ALONE, { ...STAND, mishap: 'frozen' })).rejects.toThrow('saw nothing that follows the patterns'))

  it('no longer holds for LEDs that have changed, nor when it is damaged', async () => {
    const { board } = teaching
    const changed = await tested(LEDS, [], { board: { ...board, led: { ...board.led, rextOhms: 470 } } })
    const damaged = await tested(LEDS, [], { board: { ...board, taught: { ...board.taught, landmarks: 'AAAA' } } })
    expect([changed, damaged].map(({ verdict, asked }) => [verdict, asked[0].doubt.why])).toEqual([
      ['incomplete', expect.stringContaining('has changed since it was taught')],
      ['incomplete', expect.stringContaining('teaching is damaged')],
    ])
  })
})

describe('judging', () => {
  it('passes a good board with nobody asked, and records each answer as the camera’s', async () => {
    const run = await tested([...LEDS, ...GLASS, ...BLINKER])
    expect([run.verdict, run.asked, photosOf(run)]).toEqual(['pass', [], []])
    expect(new Set(run.steps.flatMap(({ measurements }) => measurements.map(({ by }) => by)))).toEqual(
      new Set(['camera']),
    )
  })

  it.each([
    ['led-dim:1.2', LEDS, 'LED 1.2 is dim'],
    ['led-bridge:0.3,0.4', LEDS, 'LEDs 0.3 and 0.4 light together'],
    ['lcd-faint:S7/BP1', GLASS, 'S7 shows a segment only faintly'],
    ...(IS_FULL_RUN ? [['blink-open', [...BLINKER, ...LEDS], 'The LED does not show the trained sequence']] : []),
  ])('finds %s', async (fault, steps, summary) => {
    const { verdict, findings, asked } = await tested(steps, [fault])
    expect([verdict, asked, findings.map((finding) => finding.summary)]).toEqual(['fail', [], [summary]])
  })

  it('rings a fault on its photo, where the fault is', async () => {
    const ringOf = async (place) => {
      const [photo] = photosOf(await tested(LEDS, [`led-open:${place}`]))
      const { width, data } = pixelsOf({ file: Buffer.from(photo.jpeg, 'base64') })
      const yellow = [...Array(data.length / 4).keys()].filter(
        (at) => data[4 * at] > 200 && data[4 * at + 1] > 190 && data[4 * at + 2] < 110,
      )
      expect(photo.caption).toBe(`All lit: ${place} ringed`)
      return yellow.reduce((sum, at) => sum + (at % width), 0) / yellow.length
    }
    // The simulated LEDs are 14 pixels apart, give or take the perspective.
    expect((await ringOf('0.7')) - (await ringOf('0.0'))).toSatisfy((px) => Math.abs(px - 7 * 14) < 15)
  })

  it('fails dead LEDs only if another display shows the camera to be live', async () => {
    expect((await tested([...LEDS, ...GLASS], ['led-supply-open'])).verdict).toBe('fail')
    expect((await tested(LEDS, ['led-supply-open'])).verdict).toBe('incomplete')
  })

  it.each(IS_FULL_RUN ? MISHAPS : ['finger', 'frozen'])('neither passes nor fails a board when %s', async (mishap) => {
    const { verdict, findings, asked, steps } = await tested([...LEDS, ...GLASS], [], { mishap })
    expect([verdict, findings, asked[0].doubt.jpeg.length > 1000]).toEqual(['incomplete', [], true])
    expect(photosOf({ steps }).length).toBeGreaterThan(0)
  })

  it('does not pass a faulty board on a frozen picture of a good one', async () => {
    let lit
    const keepSecond = (camera, count = 0) =>
      Object.assign(Object.create(camera), {
        frame: (abort) => camera.frame(abort).then((frame) => (++count === 2 && (lit = frame), frame)),
      })
    await tested(LEDS, [], { alter: keepSecond })
    const { board } = teaching
    const { steps } = await tested(LEDS, ['led-open:0.1'], {
      board: { ...board, taught: { ...board.taught, noisy: false } },
      alter: (camera) => Object.assign(Object.create(camera), { frame: async () => lit }),
    })
    expect([steps[0].outcome, steps[0].measurements]).toEqual(['incomplete', []])
  })

  it('records what the operator answers instead as the operator’s', async () => {
    const { verdict, steps } = await tested(LEDS, [], {
      mishap: 'covered',
      person: async () => ({ yes: true, wrong: [] }),
    })
    expect([verdict, steps[0].measurements.some(({ by }) => by)]).toEqual(['pass', false])
    expect(steps[0].notes).toEqual([expect.stringContaining('The camera could not judge: it does not find the board')])
  })

  it.runIf(IS_FULL_RUN)('is never wrong about the demo board, under another stand', async () =>
    expect(await tryScenes(DEMO, 7100, 12)).toMatchObject({ passedFaulty: [], failedGood: [] }),
  )
})

it('tells a rhythm from one with a flash missing', () => {
  const seen = (isOn) =>
    Array.from({ length: 50 }, (_, frame) => ({ ms: 33 * frame, isOn: isOn((33 * frame + 500) % 1400) }))
  expect(
    followsRhythm(
      seen((ms) => ms < 200 || (ms >= 400 && ms < 600)),
      [200, 200, 200, 800],
      70,
    ),
  ).toBe(true)
  expect(
    followsRhythm(
      seen((ms) => ms < 200),
      [200, 200, 200, 800],
      70,
    ),
  ).toBe(false)
})
