import type { TestState } from '@shared/board-test/api'
import { abortedError, BenchError, messageOf } from '@shared/errors'
import type { Plan } from '@shared/plans/schema'
import type { Answer, RunRecord } from '@shared/board-test/run'
import type { Bench } from '../bench/bench'
import type { Records } from '../history/thread'
import { testBoard } from './board-test'
import { cameraOperator } from '../camera/judging/operator'
import { refuseWithoutCamera } from '../plans/camera-required'
import type { Eyes } from '../camera/judging/eyes'
import { stepTitle } from '../plans/catalogue'
import { simulatedOperator, type Operator } from '../plans/operator'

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
  private isPreparing = false
  private ended?: Promise<void>

  constructor(
    private readonly bench: Bench,
    private readonly store: () => Promise<Records>,
    /** The station's camera, if it has one, for the next board. */
    private readonly eyes?: () => Promise<Eyes | undefined>,
  ) {}

  /** Resolves once the run has begun. One that is refused leaves the last verdict standing. */
  async start(plan: Plan, request: TestRequest): Promise<void> {
    const { session } = this.bench
    if (this.ended)
      throw new BenchError('unsupported', 'A board test is running. Wait for its verdict, or stop it with Esc.')
    if (request.simulatedOperator && !session.rig.simulated)
      throw new BenchError('input', 'A simulated operator cannot see a real board.')
    const looking = simulatedOperator(session.board, session.rig.models)
    const person: Operator = (prompt, ...rest) =>
      (request.simulatedOperator && prompt.picture ? looking : this.askWindow)(prompt, ...rest)
    // Teaching has the camera's thread while it has the pins.
    session.requireFree()
    const { stops } = session
    this.isPreparing = true
    const [store, eyes] = await Promise.all([this.store(), this.eyes?.()]).finally(() => (this.isPreparing = false))
    // Nothing may light up after All outputs off has been pressed.
    if (session.stops !== stops) throw abortedError()
    refuseWithoutCamera(plan, session.board, Boolean(eyes))
    const operator = eyes ? cameraOperator({ session, plan, eyes, person }) : person
    const stepTitles = plan.steps.map((planned) => stepTitle(planned, session.board))

    await new Promise<void>((begun, refused) => {
      const onProgress = (run: RunRecord): void => {
        this.state = { run, stepTitles, running: true, prompt: null, error: null }
        begun()
      }
      this.ended = testBoard(session, store, {
        plan,
        serial: request.serial,
        operatorName: request.operator,
        operator,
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
    if (!this.ended && !this.isPreparing) return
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
