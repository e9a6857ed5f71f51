import { distinctlyTitled, type PromptPicture, type RunHeader, type RunRecord } from '@shared/board-test/run'
import { abortedError } from '@shared/errors'
import type { Plan } from '@shared/plans/schema'
import type { Session } from '../bench/session'
import type { Eyes } from '../camera/camera'
import { cameraOperator } from '../camera/judging/operator'
import { stationName } from '../files/station'
import { APP_VERSION } from '../files/version'
import type { Records } from '../history/thread'
import { refuseWithoutCamera } from '../plans/camera-required'
import { untestedAfter, warningsOf } from '../plans/caveats'
import { simulatedOperator, type Operator } from '../plans/operator'
import { checkedPlan } from '../plans/plan'
import { runPlan } from './runner'
import { checkedSerial } from './serial'

export interface BoardTest {
  plan: Plan
  serial: string
  operatorName: string
  /** Is asked whatever neither the camera nor the simulated operator answers. */
  operator: Operator
  /** The pictures that a simulated operator judges in that person's place. */
  isSimulatedLook?(picture: PromptPicture): boolean
  /** Only if a camera was chosen. It may give none for a board that is not taught, and throws if it cannot serve. */
  camera?(): Promise<Eyes | undefined>
  /** Hears the record when it begins, and after each step. A step may still be on its way to the disk. */
  onProgress?(run: RunRecord): void
}

/**
 * Tests one board and keeps the record. It waits for the disk before it takes the pins and after it has let them go,
 * never in between. The verdict is on disk before this returns it.
 */
export async function testBoard(session: Session, store: Records, test: BoardTest): Promise<RunRecord> {
  const { board, rig, capabilities } = session
  const plan = checkedPlan(test.plan, board)
  const serial = checkedSerial(test.serial, plan)
  // Teaching has the camera's thread while it has the pins.
  session.requireFree()
  // Nothing may light up if All outputs off is pressed during one of the waits below.
  const { stops } = session
  const eyes = test.camera && (await test.camera())
  if (session.stops !== stops) throw abortedError()
  refuseWithoutCamera(plan, board, Boolean(eyes))
  const unusedCamera = `The camera is not used: "${board.name}" has not been taught. Teach it in Setup, or run "pinbench teach".`

  const now = steadyClock()
  const header: RunHeader = {
    serial,
    startedAt: now(),
    simulated: rig.simulated,
    operator: test.operatorName.trim(),
    station: stationName(),
    adapter: rig.adapter.description,
    appVersion: APP_VERSION,
    plan,
    board,
    warnings: [...warningsOf(plan, board, capabilities), ...(test.camera && !board.taught ? [unusedCamera] : [])],
    untested: untestedAfter([], board, capabilities),
  }
  const id = await store.begin(header)
  let run: RunRecord = { ...header, id, verdict: null, endedAt: null, steps: [] }
  const writes = new Writes()
  const isStopped = session.stops !== stops

  try {
    if (isStopped) throw abortedError()
    const person = personOf(session, test)
    const { verdict } = await runPlan(session, plan, {
      operator: eyes ? cameraOperator({ session, plan, eyes, person }) : person,
      onStart: () => test.onProgress?.(run),
      onRetry: (standing) => writes.add(() => store.noteRetry(id, standing)),
      onStep(step, trace) {
        const steps = distinctlyTitled([...run.steps, step])
        const untested = untestedAfter(steps, board, capabilities)
        writes.add(() => store.addStep(id, steps[steps.length - 1], trace, untested))
        run = { ...run, steps, untested }
        test.onProgress?.(run)
      },
    })
    const endedAt = now()
    await writes.done
    await store.finish(id, verdict, endedAt)
    return { ...run, verdict, endedAt }
  } catch (error) {
    // The first failure is the one to report. A run left without a verdict reads as aborted.
    await writes.done.catch(() => undefined)
    await (async () => store.finish(id, isStopped ? 'aborted' : 'error', now()))().catch(() => undefined)
    throw error
  }
}

function personOf({ board, rig }: Session, { operator, isSimulatedLook }: BoardTest): Operator {
  if (!rig.simulated || !isSimulatedLook) return operator
  const simulated = simulatedOperator(board, rig.models)
  return (prompt, ...rest) =>
    (prompt.picture && isSimulatedLook(prompt.picture) ? simulated : operator)(prompt, ...rest)
}

/** Writes that nobody waits for yet. None follows one that failed, so a record never has a gap. */
class Writes {
  done: Promise<unknown> = Promise.resolve()
  private failure?: unknown

  /** Throws once an earlier one has failed, which ends the run. */
  add(write: () => unknown): void {
    if (this.failure) throw this.failure
    this.done = this.done.then(write)
    this.done.catch((error: unknown) => (this.failure = error))
  }
}

/** Reads the computer's clock once, and from then on counts the time that really passes. */
function steadyClock(): () => string {
  const offsetMs = Date.now() - performance.now()
  return () => new Date(offsetMs + performance.now()).toISOString()
}
