// A plan with `requireCamera` passes no board on an operator's word.
import type { Board } from '@shared/board/schema'
import { stepNotRun, type Measurement, type StepResult } from '@shared/board-test/run'
import { BenchError } from '@shared/errors'
import type { Plan } from '@shared/plans/schema'
import { inWords } from '@shared/values/format'
import { displaysOf, whyUnusable } from '../chips/displays'
import type { Capabilities } from '../pins/capabilities'
import { bindStep, describeStep, PROMPT_STEP } from './catalogue'

const REQUIRED = 'The plan requires the camera, but'
const NO_PICTURE = `${REQUIRED} none of its steps shows the camera anything.`

/** A plan's own question has no picture, so it is always the operator's. */
function looksOf({ run, measurements }: StepResult): Measurement[] {
  return run === PROMPT_STEP ? [] : measurements.filter(({ source }) => source === 'observed')
}

/** False if the camera handed even one of the step's pictures to the operator. */
export function isJudgedByCamera(step: StepResult): boolean {
  const looks = looksOf(step)
  return looks.length > 0 && looks.every(({ by }) => by === 'camera')
}

/** What is known before a run to keep a required camera from judging. */
export function whyCameraCannotServe(plan: Plan, board: Board, capabilities: Capabilities): string | undefined {
  if (!plan.requireCamera) return undefined
  // A chip's step that measures nothing is judged by sight.
  const shown = plan.steps.flatMap((planned) => {
    const bound = bindStep(board, planned)
    return bound && !bound.unfit && !describeStep(bound).measurements.length ? [bound.chip] : []
  })
  const displays = displaysOf(board).filter(({ key }) => shown.includes(key))
  if (!displays.length) return NO_PICTURE
  const why = displays.map((display) => whyUnusable(display, board, capabilities)).find(Boolean)
  return why && `${REQUIRED} ${why}.`
}

/** Spares the operator a test that no board could pass. */
export function refuseWithoutCamera(plan: Plan | undefined, board: Board, hasCamera: boolean): void {
  if (!plan?.requireCamera) return
  if (!board.taught)
    throw new BenchError('input', `${REQUIRED} "${board.name}" has not been taught. Teach it from a good board.`)
  if (!hasCamera) throw new BenchError('input', `${REQUIRED} none is in use. Choose one in Setup, or with --camera.`)
}

/** The step that keeps a run from passing, if all others have passed without the camera that the plan requires. */
export function cameraShortfall(plan: Plan, steps: StepResult[]): StepResult | undefined {
  if (!plan.requireCamera || steps.some(({ outcome }) => outcome !== 'pass')) return undefined
  const looked = steps.filter((step) => looksOf(step).length)
  const byEye = looked.filter((step) => !isJudgedByCamera(step)).map(({ title }) => `"${title}"`)
  if (looked.length && !byEye.length) return undefined
  const why = looked.length ? `${REQUIRED} the operator answered for it in ${inWords(byEye, 'and')}.` : NO_PICTURE
  return stepNotRun('camera', 'Judge by camera', 'incomplete', why)
}
