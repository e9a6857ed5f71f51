import type { Board } from '@shared/board/schema'
import { BenchError } from '@shared/errors'
import { planSchema, type Plan, type PlanStep } from '@shared/plans/schema'
import { looseName, type FieldPath } from '../files/coerce'
import { readUserFile } from '../files/disk'
import { MAX_YAML_BYTES, parseYaml, type YamlSource } from '../files/yaml'
import { bestBenchFor } from '../supply/supply-capabilities'
import { bindStep, builtInSteps, describeStep, obstacleTo, PROMPT_STEP } from './catalogue'
import { wiringStep } from './wiring-step'

type Refuse = (path: FieldPath, message: string) => BenchError

/**
 * Every step that can judge this board with this adapter, with its limits written out. One that no board may pass
 * without stays in even where it cannot run: that plan ends incomplete, and says why.
 */
export function generatePlan(board: Board, capabilities = bestBenchFor(board)): Plan {
  const steps = builtInSteps(board)
    .filter(({ config }) => config)
    .filter((bound) => bound.step.isInFullPlan?.(bound.config, capabilities) ?? !obstacleTo(bound, capabilities))
    .map((bound): PlanStep => {
      const { run, measurements } = describeStep(bound)
      const limits = Object.fromEntries(measurements.map(({ name, limit }) => [name, limit]))
      // On shorted lines a chip could hear commands that were never sent, test modes among them.
      return { run, ...(bound.step === wiringStep && { stopOnFail: true }), ...(measurements.length > 0 && { limits }) }
    })
  return { version: 1, name: board.name, stopOnFail: false, steps }
}

/** Refuses names that mean nothing, so that a misspelt limit is never ignored, and spells the rest as the steps do. */
export function checkedPlan(
  plan: Plan,
  board: Board,
  refuse: Refuse = (path, message) => new BenchError('input', `${path.join('.')}: ${message}.`),
): Plan {
  const builtIn = builtInSteps(board).map(({ step }) => step.run)
  for (const [index, run] of plan.skip?.entries() ?? [])
    if (!builtIn.includes(run)) throw refuse(['skip', index], `must be one of ${builtIn.join(', ')}, not "${run}"`)
  const steps = plan.steps.map((planned, index): PlanStep => {
    const path = ['steps', index]
    const bound = bindStep(board, planned)
    if (!bound)
      throw refuse([...path, 'run'], `must be one of ${[...builtIn, PROMPT_STEP].join(', ')}, not "${planned.run}"`)
    if ((planned.run === PROMPT_STEP) !== (planned.prompt !== undefined))
      throw refuse([...path, 'prompt'], planned.prompt ? 'belongs only to a step with "run: prompt"' : 'is missing')
    if (!planned.limits || bound.unfit) return planned

    const names = describeStep(bound).measurements.map(({ name }) => name)
    const limits = Object.entries(planned.limits).map(([written, limit]) => {
      const name = names.find((each) => looseName(each) === looseName(written))
      if (!name)
        throw refuse(
          [...path, 'limits', written],
          `on this board ${planned.run} measures ${names.length ? `only ${names.join(', ')}` : 'nothing with limits'}`,
        )
      return [name, limit] as const
    })
    if (new Map(limits).size < limits.length) throw refuse([...path, 'limits'], 'one measurement has two limits')
    return { ...planned, limits: Object.fromEntries(limits) }
  })
  return { ...plan, steps }
}

export function parsePlan(source: YamlSource, fileName: string, board: Board): Plan {
  const { value, errorAt } = parseYaml(source, planSchema, fileName)
  return checkedPlan(value, board, errorAt)
}

export function loadPlan(path: string, board: Board): Plan {
  return parsePlan(readUserFile(path, MAX_YAML_BYTES), path, board)
}
