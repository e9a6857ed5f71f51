import { z } from 'zod'
import { method } from '../api/method'
import { text } from '../values/schema'
import { planSchema, type Plan, type StepDescription } from './schema'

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

export interface PlanTopics {
  plan: PlanState
}

export const planMethods = {
  /** Goes back to the full plan for the board. */
  'plan.generate': method()(z.undefined()),
  'plan.update': method()(z.strictObject({ plan: planSchema })),
  'plan.open': method()(z.strictObject({ fileName: text(1000), base64: z.base64().max(2_000_000) })),
  /** The plan as YAML. */
  'plan.export': method<string>()(z.undefined()),
}
