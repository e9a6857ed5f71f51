import { singleFaults } from '@shared/simulation/faults'
import { seededRandom } from '@shared/simulation/random'
import { demoBoard } from '../src-main/board/files'
import { measureCoverage } from '../src-main/coverage'
import { simulateRun } from '../src-main/coverage/simulate'
import { generatePlan } from '../src-main/plans/plan'
import { tryBoards } from '../test/verdict-trials'
import { none, share, type Figure } from './figure'

const BOARDS = 1000
/** The steps were tuned on seeds below this one. */
const FIRST_SEED = 100_000
const SPOT_CHECKS = 200

async function timedCoverage(board) {
  const startedMs = performance.now()
  const report = await measureCoverage(board, generatePlan(board))
  return { ...report, seconds: (performance.now() - startedMs) / 1000 }
}

async function coverageFigures(): Promise<Figure[]> {
  const board = demoBoard()
  const demo = await timedCoverage(board)
  const long = { ...board, led: { ...board.led, chain: 256 } }
  const chain = await timedCoverage(long)

  // Most of these verdicts were taken from a like chip, so some are run for themselves.
  const missed = new Set(chain.missed.map(({ fault }) => fault))
  const caught = singleFaults(long).filter(({ name }) => !missed.has(name))
  const random = seededRandom(256)
  const passed: string[] = []
  for (let seed = 0; seed < SPOT_CHECKS; seed++) {
    const { name } = caught[Math.floor(random() * caught.length)]
    if ((await simulateRun(long, generatePlan(long), [name], { seed })).verdict === 'pass') passed.push(name)
  }
  return [
    { name: 'Coverage of the demo board', value: demo.seconds, unit: 's', target: { max: 30 } },
    { name: 'Its faults caught', value: demo.caught, unit: `of ${demo.total}`, detail: `${demo.located} located` },
    {
      name: 'Coverage with 256 chips',
      value: chain.seconds,
      unit: 's',
      target: { max: 60 },
      detail: `${chain.caught} of ${chain.total} caught; ${chain.tried} simulated`,
    },
    none('Its caught faults that passed', passed, SPOT_CHECKS),
  ]
}

async function verdictFigures(): Promise<Figure[]> {
  const tally = await tryBoards(FIRST_SEED, BOARDS)
  const { caughtRuns, listLengths } = tally
  const short = listLengths.filter((length) => length <= 2).length
  return [
    none('Good boards failed', tally.goodFailed, BOARDS),
    { name: 'Good boards passed', value: share(tally.passed, BOARDS), unit: '%', target: { min: 95 } },
    none('Caught faults that passed', tally.caughtPassed, caughtRuns),
    {
      name: 'True pin in the first finding',
      value: share(listLengths.length, caughtRuns),
      unit: '%',
      target: { min: 95 },
      detail: `the pin to probe first in ${share(tally.atFirstPin, caughtRuns).toFixed(1)} %; one of at most two in ${share(short, caughtRuns).toFixed(1)} %; the longest list has ${Math.max(...listLengths)}`,
    },
    none('Faults with over four findings', tally.tooManyFindings, caughtRuns),
    none('Pairs with a finding at sound pins alone', tally.misled, tally.pairs),
  ]
}

export async function measure(): Promise<Figure[]> {
  return [...(await coverageFigures()), ...(await verdictFigures())]
}
