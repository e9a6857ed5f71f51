// A plan while it is edited.
import type { Problem } from '@shared/chips/facts'
import type { FieldPath } from '@shared/drafts/merge'
import { planSchema, type Limit, type Plan, type PlanStep, type StepDescription } from '@shared/plans/schema'
import { stepTitle } from '../board-test/titles'
import { schemaProblems, valueAt } from '../drafts/fields'

export const BOUNDS = { min: 'Min', marginalMin: 'Marginal below', marginalMax: 'Marginal above', max: 'Max' }

const LABELS: Partial<Record<string, string>> = {
  ...BOUNDS,
  name: 'Plan name',
  steps: 'The list of steps',
  skip: 'The list of steps',
  requireCamera: 'Require the camera',
  stopOnFail: 'Stop if it fails',
  retries: 'Retries',
  prompt: 'Question',
}

export function planLabel([field, index, ...inside]: FieldPath, plan: Plan, available: StepDescription[]): string {
  if (typeof index !== 'number') return LABELS[field] ?? 'The plan'
  const names = inside.filter((name) => name !== 'limits').map((name) => LABELS[name] ?? name)
  return [`${index + 1}. ${stepTitle(plan.steps[index], available)}`, ...names].join(': ')
}

/** The file's rules speak of a limit as a whole. This finds the field to mend. */
function limitProblem(path: FieldPath, limit: Limit): Problem {
  const given = (Object.keys(BOUNDS) as (keyof Limit)[]).filter((bound) => limit[bound] !== undefined)
  const at = given.findIndex((bound, index) => index > 0 && Number(limit[bound]) < Number(limit[given[index - 1]]))
  if (at < 0) return { severity: 'error', path: [...path, 'min'], message: 'needs a number while Max is empty' }
  const message = `must not be less than ${BOUNDS[given[at - 1]]}, which is ${limit[given[at - 1]]}`
  return { severity: 'error', path: [...path, given[at]], message }
}

export function planProblems(plan: Plan, available: StepDescription[]): Problem[] {
  const malformed = schemaProblems(planSchema, plan).map((problem) =>
    problem.path.length === 4 ? limitProblem(problem.path, valueAt(plan, problem.path) as Limit) : problem,
  )
  const stale = plan.steps.flatMap(({ run, limits = {} }, index) => {
    const measured = available.find((step) => step.run === run)?.measurements.map(({ name }) => name)
    return Object.keys(limits)
      .filter((name) => measured && !measured.includes(name))
      .map((name): Problem => ({
        severity: 'error',
        path: ['steps', index],
        message: `“${name}” is not measured on this board. Remove the step, and add it again`,
      }))
  })
  return [...malformed, ...stale]
}

/** A built-in step that is taken out here is left out on purpose, so the plan is not said to be behind its board. */
export function withSteps(plan: Plan, steps: PlanStep[]): Plan {
  const known = new Set([...(plan.skip ?? []), ...plan.steps.map(({ run }) => run)])
  const skip = [...known].filter((run) => run !== 'prompt' && !steps.some((step) => step.run === run))
  return { ...plan, steps, skip: skip.length ? skip : undefined }
}
