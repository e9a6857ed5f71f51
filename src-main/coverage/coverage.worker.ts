import type { CoverageProgress } from '@shared/board-test/api'
import { serveCalls } from '../threads/serve'
import { measureCoverage } from '.'
import type { CoverageWork } from './live-coverage'

serveCalls<CoverageProgress>((onProgress): CoverageWork => ({
  measure: (board, plan, capabilities) =>
    measureCoverage(board, plan, { capabilities, onProgress: (done, total) => onProgress({ done, total }) }),
}))
