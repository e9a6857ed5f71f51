import { distinctlyTitled, stepNotRun, stepsAsTold, type RunRecord, type StepResult } from '@shared/board-test/run'

/** The stored steps, and after them those of the plan that a killed run never reached. */
export function plannedSteps({ steps, plan }: RunRecord): StepResult[] {
  const unreached = plan.steps
    .slice(steps.length)
    .map(({ run, title, prompt }) => stepNotRun(run, title ?? prompt ?? run, 'incomplete'))
  return distinctlyTitled([...stepsAsTold(steps), ...unreached])
}

export function outcomeOf(step: StepResult): string {
  return step.attempts === 0 ? 'not run' : step.outcome
}
