import { join } from 'node:path'
import { isDeepStrictEqual } from 'node:util'
import { z } from 'zod'
import { boardWarnings } from '@shared/board/check'
import type { Board } from '@shared/board/schema'
import type { Caveats } from '@shared/board-test/caveats'
import { messageOf } from '@shared/errors'
import type { PlanState } from '@shared/plans/api'
import { planSchema, type Plan } from '@shared/plans/schema'
import { formatVersion } from '@shared/values/schema'
import type { Bench } from '../bench/bench'
import { StoredFile, yamlFormat } from '../files/stored'
import type { Capabilities } from '../pins/capabilities'
import { bestBenchFor } from '../supply/supply-capabilities'
import { builtInSteps, describeStep } from './catalogue'
import { runnableSteps, untestedBy, warningsOf } from './caveats'
import { checkedPlan, generatePlan } from './plan'

export const PLAN_FILE = 'current-plan.yaml'

/** Without a plan, the generated one is in use. A file from an earlier release has its serial pattern in its plan. */
const choiceSchema = z.strictObject({
  version: formatVersion(1),
  serialPattern: planSchema.shape.serialPattern,
  plan: planSchema.optional(),
})

type Choice = z.output<typeof choiceSchema>

/**
 * A product's plan: the user's own, which is remembered, or else the full plan for whichever board is on the bench.
 * The serial pattern is the product's, and outlasts either. `own` and `serialPattern` throw if the file is damaged.
 */
export class CurrentPlan {
  readonly file: StoredFile<Choice>
  private cached?: { board: Board; capabilities: Capabilities; state: PlanState }

  /** `folder` is the product's, within the data folder. */
  constructor(
    private readonly bench: Bench,
    folder = '',
  ) {
    this.file = new StoredFile({
      name: join(folder, PLAN_FILE),
      title: 'The test plan',
      remedy: 'Mend the file, or open or generate a plan for that product in Setup.',
      ...yamlFormat(choiceSchema),
      // JSON is YAML too, and is written so much faster that a long plan does not hold up the bench.
      format: (choice) => `${JSON.stringify(choice, null, 2)}\n`,
    })
  }

  get own(): Plan | undefined {
    return this.file.value?.plan
  }

  get serialPattern(): string | undefined {
    return this.file.value?.serialPattern ?? this.own?.serialPattern
  }

  /** For the window, which is shown the generated plan to replace a damaged one. The same object until something changes. */
  state(): PlanState {
    const { board, rig } = this.bench
    const capabilities = rig ? this.bench.session.capabilities : bestBenchFor(board)
    if (this.cached?.board !== board || !isDeepStrictEqual(this.cached.capabilities, capabilities)) {
      const { own, serialPattern } = this.readable()
      const plan = withPattern(own ?? generatePlan(board, capabilities), serialPattern)
      const available = builtInSteps(board)
        .filter(({ unfit }) => !unfit)
        .map(describeStep)
      const caveats = this.caveatsOf(plan, board, capabilities)
      const problem = this.file.problem ?? caveats.warnings[0] ?? null
      this.cached = { board, capabilities, state: { plan, generated: !own, available, problem, ...caveats } }
    }
    return this.cached.state
  }

  /** Takes the plan's pattern, or lack of one, as the product's. If nothing else differs, a generated plan stays so. */
  replace(plan: Plan): Promise<void> {
    const checked = checkedPlan(plan, this.bench.board)
    const now = this.state().plan
    const isPatternOnly =
      plan.serialPattern !== now.serialPattern && isDeepStrictEqual(withPattern(checked), withPattern(now))
    return this.store(isPatternOnly ? this.readable().own : checked, plan.serialPattern)
  }

  /** A plan file without a pattern leaves the product's as it is. */
  open(plan: Plan): Promise<void> {
    return this.store(checkedPlan(plan, this.bench.board), plan.serialPattern ?? this.readable().serialPattern)
  }

  generate(): Promise<void> {
    return this.store(undefined, this.readable().serialPattern)
  }

  setPattern(serialPattern?: string): Promise<void> {
    return this.store(this.own, serialPattern)
  }

  /** What is left of the choice, to show or to replace. */
  readable(): { own?: Plan; serialPattern?: string } {
    return this.file.problem ? {} : { own: this.own, serialPattern: this.serialPattern }
  }

  private async store(plan: Plan | undefined, serialPattern?: string): Promise<void> {
    await this.file.write({ version: 1, serialPattern, plan: plan && withPattern(plan) })
    this.cached = undefined
  }

  private caveatsOf(plan: Plan, board: Board, capabilities: Capabilities): Caveats {
    try {
      const checked = checkedPlan(plan, board)
      return {
        warnings: warningsOf(checked, board, capabilities),
        untested: untestedBy(runnableSteps(checked, board, capabilities), board, capabilities),
      }
    } catch (error) {
      return { warnings: [messageOf(error), ...boardWarnings(board)], untested: untestedBy([], board, capabilities) }
    }
  }
}

function withPattern(plan: Plan, serialPattern?: string): Plan {
  const copy = { ...plan, serialPattern }
  if (serialPattern === undefined) delete copy.serialPattern
  return copy
}
