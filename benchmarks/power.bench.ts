import { Bench } from '../src-main/bench/bench'
import { measureCoverage } from '../src-main/coverage'
import { bestCapabilities } from '../src-main/pins/capabilities'
import { generatePlan } from '../src-main/plans/plan'
import { openSupply } from '../src-main/supply'
import { withSupply } from '../src-main/supply/supply-capabilities'
import { tryEndings } from '../test/supply/endings'
import { directPort, FakeKorad } from '../test/supply/fake-korad'
import { startFakeRigol } from '../test/supply/fake-rigol'
import { steadyLoad } from '../test/supply/output'
import { poweredBoard } from '../test/supply/rig'
import type { Figure } from './figure'

const RUNS = 1000
const SHORTS = 5

export async function endingFigures(): Promise<Figure[]> {
  const { unsafe, wrongVerdict, endedEarly } = await tryEndings(RUNS)
  const detail = `${endedEarly} ended before their last step had. ${[...unsafe, ...wrongVerdict].slice(0, 3).join(' | ')}`
  return [
    {
      name: 'Endings that left the rail on, or a pin HIGH without it',
      value: unsafe.length,
      unit: `of ${RUNS}`,
      target: { max: 0 },
      detail,
    },
    { name: 'Endings with a wrong verdict', value: wrongVerdict.length, unit: `of ${RUNS}`, target: { max: 0 } },
  ]
}

/** The worst time in the limit: for a board that is shorted from the start, and for one that shorts while it is on. */
async function worstShortMs(load, output, address: string, openPort?): Promise<number> {
  const bench = new Bench(poweredBoard(), {
    supplyFor: () => address,
    openSupply: (at) => openSupply(at, { openPort }),
  })
  await bench.connect({ adapter: 'sim' })
  let [worstMs, fromMs] = [0, 0]
  for (let short = 0; short < 2 * SHORTS; short++) {
    const isOff = new Promise<void>((resolve) => {
      output.onSwitch = (on) => (on ? (fromMs = performance.now()) : resolve())
    })
    load.milliamps = short < SHORTS ? Infinity : 60
    const starting = bench.session.switchOn().catch(() => undefined)
    if (short >= SHORTS) {
      await starting
      await new Promise((resolve) => setTimeout(resolve, 60 * (short - SHORTS)))
      ;[load.milliamps, fromMs] = [Infinity, performance.now()]
    }
    await isOff
    worstMs = Math.max(worstMs, performance.now() - fromMs)
    await starting
  }
  await bench.close()
  return worstMs
}

export async function shortFigures(): Promise<Figure[]> {
  const load = steadyLoad(0)
  const [rigol, korad] = [await startFakeRigol(load), new FakeKorad(load)]
  const times = {
    Rigol: await worstShortMs(load, rigol.output, rigol.address).finally(rigol.stop),
    Korad: await worstShortMs(load, korad.output, 'korad:fake', directPort(korad)),
  }
  return Object.entries(times).map(([name, value]) => ({
    name: `From a short to off, ${name}`,
    value,
    unit: 'ms',
    target: { max: 1000 },
  }))
}

export async function coverageFigures(): Promise<Figure[]> {
  const board = poweredBoard()
  const figures: Figure[] = []
  for (const [name, capabilities] of Object.entries({
    without: bestCapabilities(5),
    with: withSupply(bestCapabilities(5), board),
  })) {
    const before = process.cpuUsage()
    const { caught, total, located } = await measureCoverage(board, generatePlan(board, capabilities), { capabilities })
    const detail = `${located} located, in ${(process.cpuUsage(before).user / 1e6).toFixed(1)} s of CPU`
    figures.push({
      name: `Faults of the powered example caught ${name} a supply`,
      value: caught,
      unit: `of ${total}`,
      detail,
    })
  }
  return figures
}

export async function measure(): Promise<Figure[]> {
  return [...(await shortFigures()), ...(await coverageFigures()), ...(await endingFigures())]
}
