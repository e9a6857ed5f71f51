import type { PlanStep, StepDescription } from '@shared/plans/schema'

export function stepTitle({ title, prompt, run }: PlanStep, available: StepDescription[]): string {
  return title || prompt || available.find((step) => step.run === run)?.title || run
}
