import type { CalibrationReport, CalibrationState, MeterReading } from '@shared/adapters/calibration'
import type { Wiring } from '@shared/board/wiring'
import type { BenchError } from '@shared/errors'
import type { Capabilities } from '../pins/capabilities'
import type { Program, ProgramResult } from '../pins/program'

/** Something that plays pin programs. Every failure is a `BenchError`. */
export interface Adapter {
  /** Its name and firmware, for the top bar and the record: `StandardFirmata 2.4`. */
  readonly description: string
  readonly capabilities: Capabilities
  /** What the user must be told on connecting. */
  readonly warning?: string

  /**
   * Checks the whole program first, so a refusal moves no pin. Resolves once the adapter has confirmed playing it.
   * Calls may overlap: programs play in the order given. An abort ends this and all later programs with an `aborted`
   * error and leaves the outputs at their safe levels.
   */
  run(program: Program, abort?: AbortSignal): Promise<ProgramResult>

  /**
   * After the programs given so far: puts the outputs at their safe levels, except for these, which float with no
   * pull-up. Nothing drives them until a later call leaves them out, and programs that set them play on without them.
   */
  setFloating(signals: readonly string[]): Promise<void>

  /** While guarded, an adapter that can do so goes to the safe levels if the host falls silent, even between programs. */
  setGuard(guarded: boolean): Promise<void>

  /** These two are an adapter's that can be calibrated. Its description and capabilities follow. */
  readonly calibration?: CalibrationState
  calibrate?(reading: MeterReading): Promise<CalibrationReport>

  /** Releases the port and leaves the pins as they are. */
  close(): Promise<void>
}

export interface SerialAdapterOptions {
  port: string
  wiring: Wiring
  /** Called once, within 2 s of the link failing. Programs that are pending or come later fail with the same error. */
  onLost(error: BenchError): void
  /** For a board that has no power yet: every output floats from the start, as after `setFloating` of them all. */
  startsFloating?: boolean
  /** Gives up connecting. */
  abort?: AbortSignal
}
