import type { StepResult } from '@shared/board-test/run'
import type { PlanStep } from '@shared/plans/schema'
import type { BoundStep } from '../plans/catalogue'
import { attemptStep, type Attempt, type Station } from './attempt'

const NEVER_ENDED: Attempt = { outcome: 'aborted', measurements: [], findings: [], notes: ['The retry did not end.'] }

/** Attempts a step, and again after a failure as often as its plan allows. */
export async function runStep(
  bound: BoundStep,
  planned: PlanStep,
  title: string,
  station: Station,
  onRetry?: (standing: StepResult) => void,
): Promise<StepResult> {
  const startedMs = performance.now()
  const failed: Attempt[] = []
  const resultOf = (last: Attempt): StepResult => {
    // A retry that could not finish does not undo the failure before it.
    const standing = last.outcome === 'pass' || last.outcome === 'fail' ? undefined : failed.at(-1)
    return {
      run: planned.run,
      title,
      ...last,
      outcome: standing && last.outcome === 'incomplete' ? 'fail' : last.outcome,
      findings: (standing ?? last).findings,
      notes: [...failed.map((each, index) => `Attempt ${index + 1} failed: ${whatFailed(each)}.`), ...last.notes],
      attempts: failed.length + 1,
      durationMs: Math.round(performance.now() - startedMs),
      hasTrace: false,
    }
  }

  let attempt = await attemptStep(bound, planned, station)
  while (attempt.outcome === 'fail' && failed.length < (planned.retries ?? 0) && (await isRailSound(station))) {
    failed.push(attempt)
    onRetry?.(resultOf(NEVER_ENDED))
    attempt = await attemptStep(bound, planned, station)
  }
  return resultOf(attempt)
}

/** A retry on the record says that the board failed, so none follows a failure that the supply may have caused. */
async function isRailSound({ lease: { power } }: Station): Promise<boolean> {
  await power?.check().catch(() => undefined)
  return !power?.failure
}

function whatFailed({ findings, measurements }: Attempt): string {
  const names = measurements.filter(({ outcome }) => outcome === 'fail').map(({ name }) => name)
  return (findings.length ? findings.map(({ summary }) => summary) : names).join('; ')
}
