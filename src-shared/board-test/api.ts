import { z } from 'zod'
import { planSchema, type Plan, type StepDescription } from '../plans/schema'
import type { CoverageReport } from '../coverage/report'
import type { Prompt, RunRecord } from './run'
import { text } from '../values/schema'
import { method } from '../api/method'

export interface TestState {
  /** The run in progress, or the last one. Its verdict is set only once it is stored. */
  run: RunRecord | null
  /** The titles of all the run's steps; `run.steps` holds those that have ended. */
  stepTitles: string[]
  running: boolean
  prompt: (Prompt & { id: number }) | null
  /** Set when the run ended without a stored verdict, as on a full disk. */
  error: string | null
}

export interface PlanState {
  plan: Plan
  /** True while the plan is the generated one, which follows the board. */
  generated: boolean
  /** The built-in steps that this board can take. */
  available: StepDescription[]
  /** Why the plan cannot run on this board, or else the first of `warnings`. */
  problem: string | null
  /** All that the technician should know before a run, of the plan and of the board. */
  warnings: string[]
  /** What a run would leave untested, if every step that can run judged the board. */
  untested: string[]
}

/** In faults. Both are 0 until they have been counted. */
export interface CoverageProgress {
  done: number
  total: number
}

export interface CoverageState {
  progress: CoverageProgress | null
  report: CoverageReport | null
}

export interface TestTopics {
  test: TestState
  plan: PlanState
  coverage: CoverageState
}

export const testMethods = {
  /** Returns once the run has begun. With `simulatedOperator`, prompts are answered by looking at the simulated board. */
  'test.start': method()(
    z.strictObject({ serial: z.string().max(10_000), operator: z.string().max(200), simulatedOperator: z.boolean() }),
  ),
  'test.answer': method()(
    z.strictObject({ promptId: z.number(), yes: z.boolean(), wrong: z.array(text(20)).max(2048) }),
  ),
  'test.abort': method()(z.undefined()),
  /** Goes back to the full plan for the board. */
  'plan.generate': method()(z.undefined()),
  'plan.update': method()(z.strictObject({ plan: planSchema })),
  'plan.open': method()(z.strictObject({ fileName: text(1000), base64: z.base64().max(2_000_000) })),
  /** The plan as YAML. */
  'plan.export': method<string>()(z.undefined()),
  'coverage.run': method<CoverageReport>()(z.undefined()),
  'coverage.cancel': method()(z.undefined()),
}
