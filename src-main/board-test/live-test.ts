import type { TestState } from '@shared/board-test/api'
import type { Answer, RunRecord } from '@shared/board-test/run'
import { BenchError, messageOf } from '@shared/errors'
import type { Plan } from '@shared/plans/schema'
import type { Bench } from '../bench/bench'
import type { StationCamera } from '../camera/station-camera'
import type { Records } from '../history/thread'
import { stepTitle } from '../plans/catalogue'
import type { Operator } from '../plans/operator'
import { testBoard } from './board-test'

export interface TestRequest {
  serial: string
  operator: string
  simulatedOperator: boolean
}

/** The test that the window shows. It lives here, so that it outlasts a reload. */
export class LiveTest {
  state: TestState = { run: null, stepTitles: [], running: false, prompt: null, error: null }
  private promptCount = 0
  private reply?: (answer: Answer | null) => void
  private ended?: Promise<void>

  constructor(
    private readonly bench: Bench,
    private readonly records: Records,
    private readonly camera: StationCamera,
  ) {}

  /** Resolves once the run has begun. One that is refused leaves the last verdict standing. */
  async start(plan: Plan, request: TestRequest): Promise<void> {
    const { session } = this.bench
    if (this.ended)
      throw new BenchError('unsupported', 'A board test is running. Wait for its verdict, or stop it with Esc.')
    if (request.simulatedOperator && !session.rig.simulated)
      throw new BenchError('input', 'A simulated operator cannot see a real board.')
    const { camera } = this
    const hasCamera = camera.problem !== null || camera.choice.kind !== 'none'
    const stepTitles = plan.steps.map((planned) => stepTitle(planned, session.board))

    await new Promise<void>((begun, refused) => {
      const onProgress = (run: RunRecord): void => {
        this.state = { run, stepTitles, running: true, prompt: null, error: null }
        begun()
      }
      this.ended = testBoard(session, this.records, {
        plan,
        serial: request.serial,
        operatorName: request.operator,
        operator: this.askWindow,
        isSimulatedLook: () => request.simulatedOperator,
        camera: hasCamera ? () => camera.eyesForTest() : undefined,
        onProgress,
      })
        .then((run) => void (this.state = { ...this.state, run, running: false }))
        .catch((error: Error) => {
          if (this.state.running) this.state = { ...this.state, running: false, prompt: null, error: messageOf(error) }
          refused(error)
        })
        .finally(() => (this.ended = undefined))
    })
  }

  /** An answer to an earlier prompt, from a key pressed twice, is dropped. */
  answer(promptId: number, answer: Answer): void {
    if (this.state.prompt?.id === promptId) this.reply?.(answer)
  }

  /** Resolves once the run is stored as aborted. */
  async abort(): Promise<void> {
    if (!this.ended) return
    const stopping = this.bench.rig ? this.bench.session.allOff().catch(() => undefined) : undefined
    await Promise.all([this.ended, stopping])
  }

  private readonly askWindow: Operator = (prompt, { abort }) =>
    new Promise((resolve) => {
      const giveUp = (): void => this.reply?.(null)
      this.reply = (answer) => {
        abort.removeEventListener('abort', giveUp)
        this.state = { ...this.state, prompt: null }
        resolve(answer)
      }
      this.state = { ...this.state, prompt: { ...prompt, id: ++this.promptCount } }
      if (abort.aborted) giveUp()
      else abort.addEventListener('abort', giveUp)
    })
}
