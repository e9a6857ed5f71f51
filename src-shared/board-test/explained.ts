// One fault can fail several steps. It is counted once, against the step that names its place.
import { findingsOf, type RunRecord, type StepResult } from './run'

/** The note of a step whose finding was dropped. Stored records hold these words, so they never change. */
export const ALREADY_NAMED = 'An earlier step has already named the place of this fault.'

/** The failed steps, less those whose every finding another step has explained. */
export function blamedSteps(run: Pick<RunRecord, 'steps'>): StepResult[] {
  const told = findingsOf(run)
  const isExplained = ({ findings, notes }: StepResult): boolean =>
    findings.length ? !findings.some((finding) => told.includes(finding)) : notes.includes(ALREADY_NAMED)
  return run.steps.filter((step) => step.outcome === 'fail' && !isExplained(step))
}
