import type { CoverageProgress, CoverageState, PlanState } from '@shared/board-test/api'
import type { Board } from '@shared/board/schema'
import type { CoverageReport } from '@shared/coverage/report'
import { BenchError } from '@shared/errors'
import type { Plan } from '@shared/plans/schema'
import type { Bench } from '../bench/bench'
import type { Capabilities } from '../pins/capabilities'
import { WorkerClient } from '../threads/client'
import { capabilitiesFor } from '.'
import type { CurrentPlan } from '../plans/current-plan'
import { generatePlan } from '../plans/plan'

export interface CoverageWork {
  measure(board: Board, plan: Plan, capabilities: Capabilities): Promise<CoverageReport>
}

/** The app's fault coverage: of its plan, its board and the adapter that is connected. */
export class LiveCoverage {
  private progress: CoverageProgress | null = null
  private result?: { of: PlanState; state: CoverageState }
  private readonly worker = new WorkerClient<CoverageWork, CoverageProgress>({
    name: 'coverage',
    loss: 'Fault coverage could not be measured',
    onProgress: (progress) => (this.progress = progress),
  })

  constructor(
    private readonly bench: Bench,
    private readonly plan: Pick<CurrentPlan, 'state'>,
  ) {}

  state(): CoverageState {
    // A report says nothing of a plan, board or adapter that has changed since.
    return this.result?.of === this.plan.state() ? this.result.state : { progress: this.progress, report: null }
  }

  async run(): Promise<CoverageReport> {
    if (this.progress) throw new BenchError('unsupported', 'Fault coverage is already being measured.')
    const { board, rig } = this.bench
    const of = this.plan.state()
    // The simulated adapter can do everything, which one on this board's header may not.
    const capabilities = rig && !rig.simulated ? rig.adapter.capabilities : capabilitiesFor(board)
    const plan = of.generated ? generatePlan(board, capabilities) : of.plan
    this.result = undefined
    this.progress = { done: 0, total: 0 }
    try {
      const report = await this.worker.call('measure', board, plan, capabilities)
      this.result = { of, state: Object.freeze({ progress: null, report }) }
      return report
    } finally {
      this.progress = null
      // Nothing is kept there, so its memory is given back.
      void this.worker.close()
    }
  }

  cancel(): Promise<void> {
    return this.worker.close()
  }
}
