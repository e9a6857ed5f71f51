import { z } from 'zod'
import { halfWidth } from '../values/format'
import { formatVersion, ranged, text } from '../values/schema'

/** A value surely outside `min` to `max` fails. Inside them but outside the marginal pair, it passes and is marked. */
const limitSchema = z
  .strictObject({ min: z.number(), marginalMin: z.number(), marginalMax: z.number(), max: z.number() })
  .partial()
  .refine(({ min, max }) => min !== undefined || max !== undefined, 'a limit needs min, max or both')
  .refine(({ min, marginalMin, marginalMax, max }) => {
    const bounds = [min, marginalMin, marginalMax, max].filter((bound) => bound !== undefined)
    return bounds.every((bound, index) => index === 0 || bounds[index - 1] <= bound)
  }, 'limits must be in the order min, marginalMin, marginalMax, max')

const stepName = text(40).overwrite(halfWidth).toLowerCase()

const stepSchema = z.strictObject({
  /** A built-in step such as `led.chain`, or `prompt` for a question of the plan's own. */
  run: stepName,
  title: text().optional(),
  /** The question of a `prompt` step; yes passes. */
  prompt: text(500).optional(),
  /** By measurement name. A measurement left out keeps the limit that the step declares. */
  limits: z.record(z.string(), limitSchema).optional(),
  retries: ranged({ name: 'Retries', min: 0, max: 10, whole: true }).optional(),
  stopOnFail: z.boolean().optional(),
})

function isRegularExpression(pattern: string): boolean {
  try {
    new RegExp(pattern)
    return true
  } catch {
    return false
  }
}

const MAX_STEPS = 200

export const planSchema = z.strictObject({
  version: formatVersion(1),
  name: text(),
  /** A regular expression that the whole serial must match. */
  serialPattern: text().refine(isRegularExpression, 'is not a valid regular expression').optional(),
  stopOnFail: z.boolean().default(false),
  /** No board passes unless a camera has judged every picture that the steps show. */
  requireCamera: z.boolean().optional(),
  /** Built-in steps that are left out on purpose. Any other that the plan lacks gives a warning. */
  skip: z.array(stepName).max(MAX_STEPS).optional(),
  steps: z
    .array(stepSchema)
    .min(1, 'a plan needs at least one step')
    .max(MAX_STEPS, `a plan has at most ${MAX_STEPS} steps. Split it into two plans`),
})

export type Plan = z.output<typeof planSchema>
export type PlanStep = z.output<typeof stepSchema>
export type Limit = z.output<typeof limitSchema>

/** A built-in step as the plan editor lists it: what it measures on this board, and its own limits. */
export interface StepDescription {
  run: string
  title: string
  measurements: { name: string; unit: string; limit: Limit }[]
}
