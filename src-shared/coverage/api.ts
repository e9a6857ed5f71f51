import { z } from 'zod'
import { method } from '../api/method'
import type { CoverageReport } from './report'

/** In faults. Both are 0 until they have been counted. */
export interface CoverageProgress {
  done: number
  total: number
}

export interface CoverageState {
  progress: CoverageProgress | null
  report: CoverageReport | null
}

export interface CoverageTopics {
  coverage: CoverageState
}

export const coverageMethods = {
  'coverage.run': method<CoverageReport>()(z.undefined()),
  'coverage.cancel': method()(z.undefined()),
}
