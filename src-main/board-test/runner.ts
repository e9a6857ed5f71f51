import { stepNotRun, type StepResult, type Verdict } from '@shared/board-test/run'
import type { ChipKey } from '@shared/chips'
import { messageOf, type BenchError } from '@shared/errors'
import type { Plan, PlanStep } from '@shared/plans/schema'
import type { Lease, Session } from '../bench/session'
import type { Trace } from '../pins/trace'
import { cameraShortfall } from '../plans/camera-required'
import { bindStep, obstacleTo, stepTitle, type BoundStep } from '../plans/catalogue'
import type { Operator } from '../plans/operator'
import { cutShort, POWER_TITLE, railResult } from '../plans/power-steps'
import { letGoResult } from '../plans/wiring-step'
import type { Station } from './attempt'
import { withoutKnownFindings } from './known-findings'
import { runStep } from './retries'

/** The first that any step has is the run's verdict. */
const WORST_FIRST: Verdict[] = ['error', 'aborted', 'fail', 'incomplete', 'pass']

export interface RunHooks {
  operator: Operator
  /** The run has the pins, and its first step is next. */
  onStart?(): void
  /** An attempt has failed and the next begins. `standing` is the step's result if the process ends meanwhile. */
  onRetry?(standing: StepResult): void
  /** A step has ended. A failed one brings its pin activity. If this throws, the run ends with the outputs safe. */
  onStep?(result: StepResult, trace?: Trace): void
}

interface PlanResult {
  verdict: Verdict
  steps: StepResult[]
}

/** Runs a plan that `checkedPlan` has passed. Every ending leaves the outputs safe, or is an error. */
export function runPlan(session: Session, plan: Plan, hooks: RunHooks): Promise<PlanResult> {
  return session.lease('A board test', (lease) => new PlanRun(session, lease, plan, hooks).run())
}

class PlanRun {
  private readonly steps: StepResult[] = []
  private readonly usedChips = new Set<ChipKey>()
  private readonly station: Station
  /** The title of the step after which no other runs. */
  private stoppedAt?: string
  /** The last failure to make the outputs safe. */
  private unsafe?: unknown

  constructor(
    private readonly session: Session,
    private readonly lease: Lease,
    private readonly plan: Plan,
    private readonly hooks: RunHooks,
  ) {
    const { board, capabilities } = session
    this.station = { lease, board, capabilities, operator: hooks.operator, earlier: this.steps }
  }

  async run(): Promise<PlanResult> {
    const { lease, steps } = this
    let hadPower: boolean
    try {
      this.hooks.onStart?.()
      hadPower = await this.switchOn()
      for (const planned of this.plan.steps) await this.take(planned)
      await this.secure(this.readBackWhilePowered())
      this.tellOfRail(hadPower)
    } finally {
      await this.secure(lease.power?.switchOff() ?? lease.makeSafe([...this.usedChips]))
    }
    // Making the outputs safe reads them back, and may be the first to meet a short.
    if (hadPower && !lease.power?.failure) this.tellOfLinesLetGo()
    if (this.unsafe) this.tellOfUnsafeEnding(this.unsafe)
    const unseen = cameraShortfall(this.plan, steps)
    if (unseen) this.add(unseen)
    const verdict = WORST_FIRST.find((each) => steps.some(({ outcome }) => outcome === each)) ?? 'incomplete'
    return { verdict, steps }
  }

  /** Whether the board has power. What went wrong is kept in `power.failure`, and told after the steps. */
  private async switchOn(): Promise<boolean> {
    const { power, abort } = this.lease
    await power?.switchOn(abort).catch(() => undefined)
    const hasPower = power?.isOn ?? true
    if (!hasPower) this.stoppedAt = POWER_TITLE
    return hasPower
  }

  private async take(planned: PlanStep): Promise<void> {
    const { lease, board, capabilities } = this.station
    const bound = bindStep(board, planned) as BoundStep
    const title = stepTitle(planned, board)
    const obstacle =
      this.stoppedAt === undefined
        ? obstacleTo(bound, capabilities, planned)
        : `Not run: the test stopped at "${this.stoppedAt}".`
    if (obstacle) return this.add(stepNotRun(planned.run, title, 'incomplete', obstacle))

    const outcome = await this.perform(bound, planned, title)
    const stopsHere =
      outcome === 'fail' ? (planned.stopOnFail ?? this.plan.stopOnFail) : outcome === 'error' || outcome === 'aborted'
    const hasEnded = stopsHere || lease.power?.failure
    // A step that was cut short may have left its chip lit.
    if (!hasEnded && outcome === 'incomplete' && bound.chip) await this.secure(lease.makeSafe([bound.chip]))
    if (hasEnded || this.unsafe) this.stoppedAt = title
  }

  private secure(work: Promise<void>): Promise<unknown> {
    return work.catch((error: unknown) => (this.unsafe = error))
  }

  private async perform(bound: BoundStep, planned: PlanStep, title: string): Promise<Verdict> {
    const { rig } = this.session
    const { power } = this.lease
    if (bound.chip) this.usedChips.add(bound.chip)
    const mark = rig.recorder().mark()
    const attempted = await runStep(bound, planned, title, this.station, this.hooks.onRetry)
    await power?.check().catch(() => undefined)
    const result = withoutKnownFindings(power?.failure ? cutShort(attempted) : attempted, this.steps)
    const hasTrace =
      result.outcome === 'fail' && this.hooks.onStep !== undefined && rig.recorder().mark().edge > mark.edge
    this.add({ ...result, hasTrace }, hasTrace ? rig.recorder().snapshot(mark) : undefined)
    return result.outcome
  }

  /** Switching off only lets the outputs go. A rail that has fallen makes them misread, so it is checked afterwards. */
  private async readBackWhilePowered(): Promise<void> {
    const { lease } = this
    if (!lease.power?.isOn || lease.abort.aborted) return
    await lease.makeSafe([])
    await lease.power.check().catch(() => undefined)
  }

  private tellOfRail(hadPower: boolean): void {
    const { power, abort } = this.lease
    if (hadPower && !power?.failure) return
    const why = power?.failure ?? (abort.reason as BenchError)
    this.add(withoutKnownFindings(railResult(this.session.board, why, hadPower), this.steps))
  }

  private tellOfLinesLetGo(): void {
    const { board, outputs } = this.session
    const isNamed = this.steps.some(({ outcome }) => outcome === 'fail')
    if (outputs.floating.length && !isNamed) this.add(letGoResult(board, outputs.floating))
  }

  private tellOfUnsafeEnding(error: unknown): void {
    const advice = this.lease.power ? '' : 'The outputs may still be on: power the board off. '
    this.add(stepNotRun('safe', 'Leave the outputs safe', 'error', `${advice}${messageOf(error)}`))
  }

  private add(result: StepResult, trace?: Trace): void {
    this.hooks.onStep?.(result, trace)
    this.steps.push(result)
  }
}
