import type { ApiPart } from '@shared/api/method'
import type { coverageMethods, CoverageProgress, CoverageState, CoverageTopics } from '@shared/coverage/api'
import type { CoverageReport } from '@shared/coverage/report'
import { BenchError } from '@shared/errors'
import type { PlanState } from '@shared/plans/api'
import { generatePlan } from '../plans/plan'
import type { ServiceContext } from '../station/context'
import { WorkerClient } from '../threads/client'
import { capabilitiesFor } from '.'
import type { CoverageWork } from './coverage.worker'

/** The app's fault coverage: of its plan, its board and the adapter that is connected. */
export function coveragePart({ bench, products }: ServiceContext): ApiPart<typeof coverageMethods, CoverageTopics> {
  let progress: CoverageProgress | null = null
  let result: { of: PlanState; state: CoverageState } | undefined
  const worker = new WorkerClient<CoverageWork, CoverageProgress>({
    name: 'coverage',
    loss: 'Fault coverage could not be measured',
    onProgress: (now) => (progress = now),
  })

  async function run(): Promise<CoverageReport> {
    if (progress) throw new BenchError('unsupported', 'Fault coverage is already being measured.')
    const { board, rig } = bench
    const of = products.chosenPlan()
    // The simulated adapter can do everything, which one on this board's header may not.
    const capabilities = rig && !rig.simulated ? rig.adapter.capabilities : capabilitiesFor(board)
    const plan = of.generated ? generatePlan(board, capabilities) : of.plan
    result = undefined
    progress = { done: 0, total: 0 }
    try {
      const report = await worker.call('measure', board, plan, capabilities)
      result = { of, state: Object.freeze({ progress: null, report }) }
      return report
    } finally {
      progress = null
      // Nothing is kept there, so its memory is given back.
      void worker.close()
    }
  }

  return {
    handlers: { 'coverage.run': run, 'coverage.cancel': () => worker.close() },
    // A report says nothing of a plan, board or adapter that has changed since.
    topics: { coverage: () => (result?.of === products.plan.state() ? result.state : { progress, report: null }) },
    close: () => worker.close(),
  }
}
