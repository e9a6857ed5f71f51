import { boardWarnings } from '@shared/board/check'
import type { Board } from '@shared/board/schema'
import { wiringOf } from '@shared/board/wiring'
import { wholeChip } from '@shared/board-test/caveats'
import type { StepResult } from '@shared/board-test/run'
import { formatBounds } from '@shared/board-test/run-format'
import { fittedChips } from '@shared/chips'
import type { Plan, PlanStep, StepDescription } from '@shared/plans/schema'
import { inWords } from '@shared/values/format'
import { chipFor } from '../chips'
import type { Capabilities } from '../pins/capabilities'
import { isJudgedByCamera, whyCameraCannotServe } from './camera-required'
import { bindStep, builtInSteps, describeStep, obstacleTo, type BoundStep } from './catalogue'
import { generatePlan } from './plan'
import { idleStep } from './power-steps'
import { wiringStep } from './wiring-step'

const UNSEEN = ' Only the camera can tell, and it did not judge them.'

/** What the technician should know before this plan is run on this board. */
export function warningsOf(plan: Plan, board: Board, capabilities: Capabilities): string[] {
  const ofSteps = plan.steps.flatMap((planned) => {
    const bound = bindStep(board, planned) as BoundStep
    const obstacle = obstacleTo(bound, capabilities, planned)
    return obstacle
      ? [`"${bound.step.title}" cannot run, so no board can pass. ${obstacle}`]
      : describeStep(bound).measurements.flatMap((measurement) => looseLimits(measurement, planned))
  })
  const blind = whyCameraCannotServe(plan, board, capabilities)
  return [
    ...new Set([
      ...(blind ? [`No board can pass. ${blind}`] : []),
      ...ofSteps,
      ...missingSteps(plan, board, capabilities),
      ...boardWarnings(board),
    ]),
  ]
}

/** A step's own limits follow the board file, so this also finds those that were written for the board as it once was. */
function looseLimits({ name, unit, limit: own }: StepDescription['measurements'][number], planned: PlanStep): string[] {
  const given = planned.limits?.[name]
  if (!given) return []
  const { min = -Infinity, max = Infinity } = given
  const [least, most] = [own.min ?? -Infinity, own.max ?? Infinity]
  const [plans, steps] = [given, own].map((limit) => formatBounds(limit, unit))
  if (min > most || max < least)
    return [`The plan does not fit the board: it wants "${name}" ${plans}, and a good board has ${steps}.`]
  if (min < least || max > most)
    return [
      `The plan's limits for "${name}" (${plans}) are wider than the step's own (${steps}), so a bad board may pass.`,
    ]
  return []
}

function missingSteps(plan: Plan, board: Board, capabilities: Capabilities): string[] {
  const known = [...plan.steps.map(({ run }) => run), ...(plan.skip ?? [])]
  const missing = generatePlan(board, capabilities)
    .steps.map(({ run }) => run)
    .filter((run) => !known.includes(run))
  if (!missing.length) return []
  const them = missing.length > 1 ? 'them' : 'it'
  return [
    `The plan is behind its board: it lacks ${inWords(missing, 'and')}. Add ${them}, or list ${them} under "skip" in the plan file.`,
  ]
}

/** All that a run has left untested so far. */
export function untestedAfter(steps: StepResult[], board: Board, capabilities: Capabilities): string[] {
  const judged = steps.filter(({ outcome }) => outcome === 'pass' || outcome === 'fail')
  const [runs, seen] = [judged, judged.filter(isJudgedByCamera)].map((some) => some.map(({ run }) => run))
  return untestedBy(runs, board, capabilities, seen)
}

/** All that these steps leave untested, each entry under its chip's name. `seen` are those that a camera answers. */
export function untestedBy(runs: string[], board: Board, capabilities: Capabilities, seen = runs): string[] {
  const whyNot = (steps: string[]): string => {
    const reasons = builtInSteps(board)
      .filter(({ step }) => steps.includes(step.run))
      .map((bound) => obstacleTo(bound, capabilities))
    return reasons.length && reasons.every(Boolean) ? ` ${reasons[0]}` : ''
  }
  const ofChips = fittedChips(board).flatMap(({ key, config, facts }) => {
    const { steps } = chipFor(key)
    if (!steps.some(({ run }) => runs.includes(run)))
      return [`${wholeChip(facts.family)}${whyNot(steps.map(({ run }) => run))}`]
    return chipFor(key)
      .aspects(config)
      .filter(({ needsCamera }) => !needsCamera || board.taught)
      .filter(({ testedBy, needsCamera }) => !testedBy.some((run) => (needsCamera ? seen : runs).includes(run)))
      .map(({ what, testedBy, needsCamera }) => `${facts.family}: ${what}.${needsCamera ? UNSEEN : whyNot(testedBy)}`)
  })
  const hidden = wiringOf(board).wires.filter(({ role, isBuffered }) => role === 'output' && isBuffered)
  const ofWiring = !runs.includes(wiringStep.run)
    ? [`Wiring: shorts on lines that no other step uses.${whyNot([wiringStep.run])}`]
    : hidden.length
      ? [
          `Wiring: ${inWords(
            hidden.map(({ name }) => name),
            'and',
          )} could not be read back past a level shifter or series resistor.`,
        ]
      : []
  const ofSupply =
    board.power && !runs.includes(idleStep.run)
      ? [
          `Supply: the idle current${capabilities.supply ? '' : ', and whether the rail is shorted'}.${whyNot([idleStep.run])}`,
        ]
      : []
  return [...ofChips, ...ofWiring, ...ofSupply]
}

/** The steps of a plan that can be expected to judge the board. */
export function runnableSteps(plan: Plan, board: Board, capabilities: Capabilities): string[] {
  return plan.steps
    .filter((planned) => !obstacleTo(bindStep(board, planned) as BoundStep, capabilities, planned))
    .map(({ run }) => run)
}
