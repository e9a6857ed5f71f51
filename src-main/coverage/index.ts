import { setImmediate as nextTurn } from 'node:timers/promises'
import { HEADERS } from '@shared/board/headers'
import type { Board } from '@shared/board/schema'
import { fittedChips } from '@shared/chips'
import type { CoverageReport } from '@shared/coverage/report'
import { abortedError } from '@shared/errors'
import type { Plan } from '@shared/plans/schema'
import { singleFaults } from '@shared/simulation/faults'
import { bestCapabilities, hostTimedCapabilities, type Capabilities } from '../pins/capabilities'
import { checkedPlan } from '../plans/plan'
import { withSupply } from '../supply/supply-capabilities'
import { tightLimitsOf } from './good-parts'
import { Remedies } from './remedies'
import { simulateRun } from './simulate'
import { likenessOf, partOf, tryFault, type Trial } from './trial'

/** With more faults than this, those of chips that a test meets alike are simulated once. */
const SIMULATE_ALL_UP_TO = 1500

/** A plan that fails a good board tells no fault from none. */
const FAILS_ANYWAY = {
  outcome: 'missed',
  verdict: 'fail',
  diagnosis: '',
  remedy: 'limits that a good board passes',
} as const

export interface CoverageOptions {
  /** Left out, those of the best adapter for the board's header, with a supply if the board has `power`. */
  capabilities?: Capabilities
  onProgress?(done: number, total: number): void
  abort?: AbortSignal
}

export function capabilitiesFor(board: Board): Capabilities {
  const { header, logicVolts } = board.adapter
  const best = HEADERS[header].adapters.includes('pinbench') ? bestCapabilities : hostTimedCapabilities
  return withSupply(best(logicVolts), board)
}

/** So that a group for each LED does not bury the few others. */
function rarestFirst(groups: string[][]): string[][] {
  const kindOf = ([fault]: string[]): string => fault.split(':')[0]
  const counts = new Map<string, number>()
  for (const group of groups) counts.set(kindOf(group), (counts.get(kindOf(group)) ?? 0) + 1)
  return groups.sort((a, b) => Number(counts.get(kindOf(a))) - Number(counts.get(kindOf(b))))
}

export async function measureCoverage(
  board: Board,
  unchecked: Plan,
  options: CoverageOptions = {},
): Promise<CoverageReport> {
  const { capabilities = capabilitiesFor(board), onProgress, abort } = options
  const setup = { board, plan: checkedPlan(unchecked, board), capabilities }
  const remedies = new Remedies(setup)
  const faults = singleFaults(board)
  const likenesses = faults.map((fault) => (faults.length > SIMULATE_ALL_UP_TO ? likenessOf(board, fault) : fault.name))
  const tried = new Set(likenesses).size
  const goodRuns = [await simulateRun(board, setup.plan, [], { capabilities })]
  const goodBoard = goodRuns[0].verdict
  for (const { key } of fittedChips(board)) {
    const { good } = await partOf(setup, [key])
    goodRuns.push(...good.typical, ...good.extreme)
  }

  const trials = new Map<string, Trial & { remedy: string }>()
  const byDiagnosis = new Map<string, string[]>()
  const missed: CoverageReport['missed'] = []
  const unlocated: string[] = []
  for (const [index, fault] of faults.entries()) {
    let trial = goodBoard === 'fail' ? FAILS_ANYWAY : trials.get(likenesses[index])
    if (!trial) {
      onProgress?.(trials.size, tried)
      await nextTurn()
      if (abort?.aborted) throw abortedError()
      const { outcome, verdict, diagnosis } = await tryFault(setup, fault)
      trial = { outcome, verdict, diagnosis, remedy: outcome === 'missed' ? await remedies.for(fault) : '' }
      trials.set(likenesses[index], trial)
      if (outcome !== 'missed') byDiagnosis.set(diagnosis, [...(byDiagnosis.get(diagnosis) ?? []), fault.name])
    }
    if (trial.outcome === 'caught') unlocated.push(fault.name)
    // A trial has only the steps that could see its fault. The others end as they do on a good board.
    else if (trial.outcome === 'missed')
      missed.push({
        fault: fault.name,
        verdict: trial.verdict === 'pass' ? goodBoard : trial.verdict,
        remedy: trial.remedy,
      })
  }
  const caught = faults.length - missed.length
  return {
    plan: setup.plan.name,
    goodBoard,
    tightLimits: tightLimitsOf(goodRuns),
    total: faults.length,
    caught,
    located: caught - unlocated.length,
    tried,
    missed,
    unlocated,
    indistinguishable: rarestFirst([...byDiagnosis.values()].filter((group) => group.length > 1)),
  }
}
