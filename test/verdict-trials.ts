// Holds verdicts and findings against the faults that were really there, on random boards and random draws.
import { findingsOf } from '@shared/board-test/run'
import { isAt, singleFaults } from '@shared/simulation/faults'
import { seededRandom } from '@shared/simulation/random'
import { simulateRun } from '../src-main/coverage/simulate'
import { isLocated, tryFault } from '../src-main/coverage/trial'
import { generatePlan } from '../src-main/plans/plan'
import { randomBoard } from './random-boards'

const FAULTS_A_BOARD = 12
const DRAWS_A_FAULT = 2
const PAIRS_A_BOARD = 6

/** Each list holds a line for every case that went wrong, which is enough to run it again. */
export async function tryBoards(firstSeed, count, boardFor = randomBoard) {
  const tally = {
    passed: 0,
    goodFailed: [],
    caughtRuns: 0,
    caughtPassed: [],
    unlocated: [],
    tooManyFindings: [],
    /** Of the located runs: those where the pin to probe first is the faulty one, and the length of each list of pins. */
    atFirstPin: 0,
    listLengths: [],
    pairs: 0,
    misled: [],
  }
  for (let seed = firstSeed; seed < firstSeed + count; seed++) {
    const { board, capabilities } = boardFor(seed)
    const plan = generatePlan(board, capabilities)
    const setup = { board, plan, capabilities }
    const random = seededRandom(-seed - 1)
    const faults = singleFaults(board)
    const anyFault = () => faults[Math.floor(random() * faults.length)]
    const run = async (...injected) => {
      const draw = Math.floor(random() * 1e9)
      const names = injected.map(({ name }) => name)
      const result = await simulateRun(board, plan, names, { seed: draw, capabilities })
      const told = findingsOf(result).map(({ place, summary }) => `${place}: ${summary}`)
      return {
        ...result,
        line: `board ${seed}, draw ${draw}, ${names.join(' ') || 'good'}: ${result.verdict}; ${told.join('; ')}`,
      }
    }

    const good = await run()
    if (good.verdict === 'pass') tally.passed++
    else if (good.verdict !== 'incomplete') tally.goodFailed.push(good.line)

    for (let tried = 0; tried < FAULTS_A_BOARD; tried++) {
      const fault = anyFault()
      if ((await tryFault(setup, fault)).outcome === 'missed') continue
      for (let draw = 0; draw < DRAWS_A_FAULT; draw++) {
        const faulty = await run(fault)
        const findings = findingsOf(faulty)
        tally.caughtRuns++
        if (faulty.verdict === 'pass') tally.caughtPassed.push(faulty.line)
        if (findings.length > 4) tally.tooManyFindings.push(faulty.line)
        if (!isLocated(board, fault, faulty)) tally.unlocated.push(faulty.line)
        else {
          const { suspects, pin } = findings[0]
          tally.listLengths.push(suspects.length)
          tally.atFirstPin += Number(
            suspects.slice(0, pin.split(' and ').length).some((each) => isAt(board, fault, each)),
          )
        }
      }
    }

    for (let tried = 0; tried < PAIRS_A_BOARD; tried++, tally.pairs++) {
      const pair = [anyFault(), anyFault()]
      const faulty = await run(...pair)
      const isTrue = ({ suspects = [] }) => suspects.some((each) => pair.some((fault) => isAt(board, fault, each)))
      if (!findingsOf(faulty).every(isTrue)) tally.misled.push(faulty.line)
    }
  }
  return tally
}
