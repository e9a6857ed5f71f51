// PINBENCH_ENDURANCE_ROUNDS=6 gives a short trial, which has no targets.
import { setTimeout as sleep } from 'node:timers/promises'
import type { JSHandle, Page } from '@playwright/test'
import { CHANNEL, type DesktopBridge } from '@shared/api/messages'
import { significant } from '@shared/values/format'
import { launchDesktop, type Desktop } from '../e2e/launch'
import { expectLiveCharts, openView, startLiveLoad } from '../e2e/steps'
import type { Figure } from './figure'
import { percentile, withDataDir } from './window'

const FULL_ROUNDS = 20
const WARM_UP_ROUNDS = 3
const CHARTS_MS = 60_000
const CHECK_MS = 20_000
const HISTORY_MS = 5000
const TESTS = 50
const READINGS = 3

const PARTS = {
  mainResident: 'Main process, resident memory',
  windowResident: 'Window process, resident memory',
  mainHeap: 'Main process, JavaScript heap',
  windowHeap: 'Window process, JavaScript heap',
}
type Part = keyof typeof PARTS
type Megabytes = Record<Part, number>
type Tester = { test(serial: string): Promise<string> }

function medianOf(readings: Megabytes[]): Megabytes {
  const medians = (Object.keys(PARTS) as Part[]).map((part) => [
    part,
    percentile(
      readings.map((each) => each[part]),
      0.5,
    ),
  ])
  return Object.fromEntries(medians)
}

/** After a garbage collection in both processes. */
async function readMemory({ electron, page }: Desktop): Promise<Megabytes> {
  const devTools = await page.context().newCDPSession(page)
  await devTools.send('HeapProfiler.collectGarbage')
  const { usedSize } = await devTools.send('Runtime.getHeapUsage')
  await devTools.detach()
  const { processes, windowPid, mainPid, heapUsed } = await electron.evaluate(({ app, webContents }) => {
    ;(globalThis.gc as () => void)()
    const windowPid = webContents.getAllWebContents()[0].getOSProcessId()
    return { processes: app.getAppMetrics(), windowPid, mainPid: process.pid, ...process.memoryUsage() }
  })
  const residentOf = (pid: number): number =>
    ((processes.find((each) => each.pid === pid)?.memory.workingSetSize ?? NaN) * 1024) / 1e6
  return {
    mainResident: residentOf(mainPid),
    windowResident: residentOf(windowPid),
    mainHeap: heapUsed / 1e6,
    windowHeap: usedSize / 1e6,
  }
}

/** Listens beside the page's own code, whose calls have no negative id. Its `test` resolves with the verdict. */
function openTester(page: Page): Promise<JSHandle<Tester>> {
  return page.evaluateHandle((channel) => {
    const bridge = (window as unknown as Record<string, DesktopBridge>)[channel]
    const awaited = { serial: '', settle: Function.prototype }
    bridge.open((text) => {
      const { id, reply, topics } = JSON.parse(text)
      if (id < 0 && !reply.ok) awaited.settle(reply.message)
      const { run, running, error } = topics?.test ?? {}
      if (run?.serial === awaited.serial && !running) awaited.settle(error ?? run.verdict)
    })
    return {
      test(serial: string) {
        const input = { serial, operator: '', simulatedOperator: true }
        bridge.send(JSON.stringify({ id: -1, name: 'test.start', input }))
        return new Promise<string>((settle) => Object.assign(awaited, { serial, settle }))
      },
    }
  }, CHANNEL)
}

async function testBoards(tester: JSHandle<Tester>, round: number): Promise<void> {
  const verdict = await tester.evaluate(
    async ({ test }, { round, count }) => {
      for (let board = 0; board < count; board++) {
        const verdict = await test(`R${round}-${board}`)
        if (verdict !== 'pass') return verdict
      }
      return 'pass'
    },
    { round, count: TESTS },
  )
  if (verdict !== 'pass') throw new Error(`a good board did not pass: ${verdict}`)
}

async function watchViews(page: Page): Promise<void> {
  for (let spentMs = 0; spentMs < CHARTS_MS; spentMs += CHECK_MS)
    await sleep(CHECK_MS).then(() => expectLiveCharts(page))
  await openView(page, 'History')
  await sleep(HISTORY_MS)
  await openView(page, 'Board test')
}

/** While the tests run back to back, the window shows the live charts, then History, then Board test. */
async function playRound(desktop: Desktop, tester: JSHandle<Tester>, round: number): Promise<Megabytes> {
  const { page } = desktop
  await Promise.all([testBoards(tester, round), watchViews(page)])
  await startLiveLoad(page)
  const readings: Megabytes[] = []
  while (readings.length < READINGS) readings.push(await sleep(1000).then(() => readMemory(desktop)))
  return medianOf(readings)
}

export function measure(): Promise<Figure[]> {
  const rounds = Number(process.env.PINBENCH_ENDURANCE_ROUNDS ?? FULL_ROUNDS)
  if (!Number.isInteger(rounds) || rounds <= WARM_UP_ROUNDS)
    throw new Error(`PINBENCH_ENDURANCE_ROUNDS must be a whole number over ${WARM_UP_ROUNDS}`)

  return withDataDir(async (dataDir) => {
    const desktop = await launchDesktop(dataDir, ['--js-flags=--expose-gc'])
    const history: Megabytes[] = []
    try {
      const tester = await openTester(desktop.page)
      await startLiveLoad(desktop.page)
      for (let round = 1; round <= rounds; round++) {
        history.push(await playRound(desktop, tester, round))
        const megabytes = Object.entries(history[round - 1]).map(([part, value]) => `${part} ${significant(value, 4)}`)
        console.error(`    round ${round} of ${rounds}, MB: ${megabytes.join(', ')}`)
      }
    } finally {
      await desktop.electron.close()
    }

    // Chromium's caches come and go by several MB, so the end is taken from the last three rounds.
    const [warm, last] = [history[WARM_UP_ROUNDS - 1], medianOf(history.slice(WARM_UP_ROUNDS).slice(-3))]
    return (Object.keys(PARTS) as Part[]).map((part) => ({
      name: PARTS[part],
      value: 100 * (last[part] / warm[part] - 1),
      unit: '% growth',
      target: rounds >= FULL_ROUNDS ? { max: 10 } : undefined,
      detail: `${significant(warm[part], 4)} MB after round ${WARM_UP_ROUNDS}, ${significant(last[part], 4)} MB after ${rounds} minutes of charts and ${rounds * TESTS} tests`,
    }))
  })
}
