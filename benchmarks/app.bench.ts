import { setTimeout as sleep } from 'node:timers/promises'
import type { Page } from '@playwright/test'
import { seededRandom } from '@shared/simulation/random'
import { significant } from '@shared/values/format'
import { launchDesktop, type Desktop } from '../e2e/launch'
import { openView, startLiveLoad } from '../e2e/steps'
import { ROOT } from '../test/needs'
import type { Figure } from './figure'
import { EMPTY_APP, launchMs } from './launch'
import { percentile, withDataDir } from './window'

const LAUNCHES = 15
const RATE_ROUNDS = 3
const RATE_MS = 4000
const CLICKS = 200

const median = (values: number[]): number => percentile(values, 0.5)
const rounded = (value: number): string => String(significant(value, 3))

/** The two take turns, so that a busy machine slows both alike. The first pair only warms the caches. */
async function launchFigure(dataDir: string): Promise<Figure> {
  const pairs: number[][] = []
  while (pairs.length <= LAUNCHES) pairs.push([await launchMs(ROOT, dataDir), await launchMs(EMPTY_APP, dataDir)])
  const [appMs, emptyMs] = [0, 1].map((side) => median(pairs.slice(1).map((pair) => pair[side])))
  return {
    name: 'Launch to a usable window',
    value: appMs / emptyMs,
    unit: 'times an empty window',
    target: { max: 1.7 },
    detail: `${rounded(appMs)} ms against ${rounded(emptyMs)} ms, medians of ${LAUNCHES}`,
  }
}

function framesPerSecond(page: Page): Promise<number> {
  return page.evaluate(async (spanMs) => {
    const startMs = await new Promise(requestAnimationFrame)
    for (let frames = 1; ; frames++) {
      const elapsedMs = (await new Promise(requestAnimationFrame)) - startMs
      if (elapsedMs >= spanMs) return (1000 * frames) / elapsedMs
    }
  }, RATE_MS)
}

/** Ends with the load running. */
async function frameRates(page: Page): Promise<{ idle: number; busy: number }> {
  const [idle, busy]: number[][] = [[], []]
  for (let round = 0; round < RATE_ROUNDS; round++) {
    await page.keyboard.press('Escape')
    await openView(page, 'LED matrix')
    await sleep(1000)
    idle.push(await framesPerSecond(page))
    await startLiveLoad(page)
    await sleep(1000)
    busy.push(await framesPerSecond(page))
  }
  return { idle: median(idle), busy: median(busy) }
}

/**
 * Clicks a polarity button of the CCD view. Both ends are timed in the main process: from handing the window the mouse
 * button's release, until the bench publishes the simulated chip's changed register, which is after its last edge.
 */
async function clickTimesMs({ electron, page }: Desktop): Promise<number[]> {
  const button = page.getByRole('button', { name: /^BLK/ })
  await button.hover()
  const box = (await button.boundingBox()) as { x: number; y: number }
  const random = seededRandom(1)
  // Uneven, so that the clicks fall on every phase of the frames and the charts.
  const pausesMs = Array.from({ length: CLICKS }, () => 30 + 90 * random())

  return electron.evaluate(
    async ({ webContents }, { at, pausesMs }) => {
      const [contents] = webContents.getAllWebContents()
      const send = contents.send.bind(contents)
      const watch = { registers: '', onChange: Function.prototype }
      contents.send = (channel, text) => {
        const nowMs = performance.now()
        const registers = JSON.stringify(JSON.parse(text).topics?.ccd?.model.registers)
        if (registers && registers !== watch.registers) watch.onChange(nowMs)
        watch.registers = registers ?? watch.registers
        send(channel, text)
      }

      const timesMs: number[] = []
      for (const pauseMs of [100, ...pausesMs]) {
        contents.sendInputEvent({ type: 'mouseDown', button: 'left', clickCount: 1, ...at })
        await new Promise((resolve) => setTimeout(resolve, pauseMs))
        const startMs = performance.now()
        const changedMs = await new Promise<number>((resolve, reject) => {
          watch.onChange = resolve
          setTimeout(reject, 5000, new Error('a click never reached the chip'))
          contents.sendInputEvent({ type: 'mouseUp', button: 'left', clickCount: 1, ...at })
        })
        timesMs.push(changedMs - startMs)
        await new Promise((resolve) => setTimeout(resolve, 30))
      }
      // The first click only teaches the watch what the registers hold.
      return timesMs.slice(1)
    },
    { at: { x: Math.round(box.x + 8), y: Math.round(box.y + 8) }, pausesMs },
  )
}

async function loadFigures(dataDir: string): Promise<Figure[]> {
  const desktop = await launchDesktop(dataDir)
  try {
    const { idle, busy } = await frameRates(desktop.page)
    const timesMs = await clickTimesMs(desktop)
    const [frameMs, slowMs] = [1000 / idle, percentile(timesMs, 0.95)]
    return [
      {
        name: 'Frame rate with live CCD charts and an LED animation',
        value: (100 * busy) / idle,
        unit: '% of idle',
        target: { min: 90 },
        detail: `${rounded(busy)} against ${rounded(idle)} frames a second, medians of ${RATE_ROUNDS}`,
      },
      {
        name: 'Click to the simulated pins under that load, 95th percentile',
        value: slowMs / frameMs,
        unit: 'idle frames',
        target: { max: 1 },
        detail: `${rounded(slowMs)} ms, median ${rounded(median(timesMs))} ms, of ${CLICKS} clicks; a frame is ${rounded(frameMs)} ms`,
      },
    ]
  } finally {
    await desktop.electron.close()
  }
}

export function measure(): Promise<Figure[]> {
  return withDataDir(async (dataDir) => [await launchFigure(dataDir), ...(await loadFigures(dataDir))])
}
