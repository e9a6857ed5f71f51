import type { Board } from '@shared/board/schema'
import type { CoverageProgress } from '@shared/coverage/api'
import type { CoverageReport } from '@shared/coverage/report'
import type { Plan } from '@shared/plans/schema'
import type { Capabilities } from '../pins/capabilities'
import { serveCalls } from '../threads/serve'
import { measureCoverage } from '.'

export interface CoverageWork {
  measure(board: Board, plan: Plan, capabilities: Capabilities): Promise<CoverageReport>
}

serveCalls<CoverageProgress>((onProgress): CoverageWork => ({
  measure: (board, plan, capabilities) =>
    measureCoverage(board, plan, { capabilities, onProgress: (done, total) => onProgress({ done, total }) }),
}))
