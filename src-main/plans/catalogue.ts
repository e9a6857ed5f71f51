import type { Board } from '@shared/board/schema'
import { formatBounds } from '@shared/board-test/run-format'
import { CHIP_FACTS, CHIP_KEYS, type ChipKey } from '@shared/chips'
import type { PlanStep, StepDescription } from '@shared/plans/schema'
import { chipFor } from '../chips'
import type { Step } from '../chips/step'
import type { Capabilities } from '../pins/capabilities'
import { idleStep } from './power-steps'
import { wiringStep } from './wiring-step'

/** A step with the part of a board that it works on. */
export interface BoundStep {
  step: Step<unknown>
  config: unknown
  chip?: ChipKey
  /** Why this board cannot take it. */
  unfit?: string
}

export const PROMPT_STEP = 'prompt'

/** Every built-in step, in the order of a full plan. */
export function builtInSteps(board: Board): BoundStep[] {
  const chipSteps = CHIP_KEYS.flatMap((chip) =>
    chipFor(chip).steps.map((step): BoundStep => {
      const config = board[chip]
      const unwired = step.needs?.find((signal) => !(config?.pins as Record<string, string> | undefined)?.[signal])
      const unfit = config
        ? unwired && `${unwired} is not wired to the adapter.`
        : `This board has no ${CHIP_FACTS[chip].family}.`
      return { step, config, chip, unfit }
    }),
  )
  const idle = { step: idleStep, config: board, unfit: board.power ? undefined : 'This board has no "power".' }
  return [{ step: wiringStep, config: board }, idle, ...chipSteps]
}

function promptStep(question: string): BoundStep {
  const step: Step<unknown> = {
    run: PROMPT_STEP,
    title: question,
    async execute({ ask, find }) {
      const { yes } = await ask('Answer', { question })
      if (!yes)
        find({
          place: question,
          chip: 'Board',
          pin: 'by inspection',
          summary: `The operator answered no: ${question}`,
          causes: [],
        })
    },
  }
  return { step, config: undefined }
}

export function bindStep(board: Board, planned: PlanStep): BoundStep | undefined {
  return planned.run === PROMPT_STEP
    ? promptStep(planned.prompt ?? '')
    : builtInSteps(board).find(({ step }) => step.run === planned.run)
}

export function stepTitle(planned: PlanStep, board: Board): string {
  return planned.title ?? bindStep(board, planned)?.step.title ?? planned.run
}

/** Why a step cannot judge this board with this adapter, if it cannot. */
export function obstacleTo(bound: BoundStep, capabilities: Capabilities, planned?: PlanStep): string | undefined {
  return bound.unfit ?? bound.step.obstacle?.(bound.config, capabilities) ?? (planned && disagreement(bound, planned))
}

/** Where a board has one right value, as for its chain's length, a limit that shuts it out is for another board. */
function disagreement(bound: BoundStep, planned: PlanStep): string | undefined {
  for (const { name, unit, limit } of describeStep(bound).measurements) {
    const own = planned.limits?.[name]
    if (!own || limit.min === undefined || limit.min !== limit.max) continue
    if (limit.min < (own.min ?? -Infinity) || limit.min > (own.max ?? Infinity))
      return `The plan and the board disagree: the plan wants "${name}" ${formatBounds(own, unit)}, and a good board has ${formatBounds(limit, unit)}.`
  }
  return undefined
}

export function describeStep({ step, config }: BoundStep): StepDescription {
  const measurements = Object.entries(step.measures?.(config) ?? {}).map(([name, declared]) => ({ name, ...declared }))
  return { run: step.run, title: step.title, measurements }
}
