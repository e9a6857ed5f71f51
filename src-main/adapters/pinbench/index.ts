import type { CalibrationReport, CalibrationState, MeterReading } from '@shared/adapters/calibration'
import { likelyClockMhz } from '@shared/adapters/firmware'
import type { Wire, Wiring } from '@shared/board/wiring'
import { abortedError, BenchError } from '@shared/errors'
import { formatDuration } from '@shared/values/format'
import { requirePlayable, type Capabilities } from '../../pins/capabilities'
import type { Program, ProgramResult } from '../../pins/program'
import type { Adapter, SerialAdapterOptions } from '../adapter'
import { withLink, type Link, type OpenPort } from '../link'
import { firstOutputs, outputsExcept, requireWired } from '../wires'
import { Encoder, type EncodedProgram } from './encoder'
import { encodeFrames, FrameReader } from './framing'
import { identify } from './identify'
import { logicLevelError, requireKeepable, uncheckedLevelWarning, withKeepableHolds } from './limits'
import { BAUD_RATES, parseStatus, SILENCE_NS, STATE, type Identity, type Status } from './protocol'
import { answers, resultOf, type Readout } from './results'
import { Session } from './session'
import { Voltmeter } from './voltmeter'

/** While there is work, a quiet link is polled this often, which is how a lost last frame or status is noticed. */
const POLL_MS = 25
const IDLE_POLL_TICKS = 8
const MOST_LOSSES_IN_A_ROW = 60

const STOP_CAUSES = {
  [STATE.hostSilent]: `it heard nothing from this computer for ${formatDuration(SILENCE_NS)}`,
  [STATE.late]: 'it could not keep the time of a pulse',
}

interface Job {
  encoded: EncodedProgram
  abort?: AbortSignal
  firstFrame: number
  resolve(readout: Readout): void
  reject(error: BenchError): void
}

export function openPinbench(options: SerialAdapterOptions, openPort?: OpenPort): Promise<Adapter> {
  const { port, wiring, onLost, abort } = options
  const baudRate = BAUD_RATES[likelyClockMhz(wiring.logicVolts)]
  return withLink({ path: port, baudRate, openPort }, async (link) => {
    const adapter = new PinbenchAdapter(link, wiring, await identify(link, abort), firstOutputs(options))
    await adapter.start(onLost, abort)
    return adapter
  })
}

/** Plays programs on the Pinbench firmware. */
class PinbenchAdapter implements Adapter {
  private readonly voltmeter: Voltmeter
  private session: Session
  private readonly jobs: Job[] = []
  /** They fail once the adapter has confirmed its safe levels. */
  private abortedJobs: Job[] = []
  private guarded = false
  private awaitedStamps = 0
  private quietTicks = 0
  private ticker?: NodeJS.Timeout
  private failure?: BenchError
  private onLost?: (error: BenchError) => void

  constructor(
    private readonly link: Link,
    private readonly wiring: Wiring,
    private readonly identity: Identity,
    outputs: Wire[],
  ) {
    this.voltmeter = new Voltmeter(wiring.logicVolts, identity.hasVoltmeter, (encoded) => this.play(encoded))
    this.session = new Session(identity.session, outputs)
  }

  get description(): string {
    const { version, build } = this.identity
    const { calibration } = this.voltmeter
    return `Pinbench firmware ${version} (${build}, ${calibration ? `calibrated ${calibration.date}` : 'not calibrated'})`
  }

  /** Times are on the adapter's own clock, which on most Unos is a ceramic resonator good to about 0.5 %. */
  get capabilities(): Capabilities {
    const { holdErrorNs, watchErrorNs } = this.identity.timing
    return { holdErrorNs, watchErrorNs, readsBack: true, analog: this.voltmeter.accuracy }
  }

  get calibration(): CalibrationState {
    return this.voltmeter.state
  }

  get warning(): string | undefined {
    const { logicVolts, wires } = this.wiring
    const isInDoubt = !this.voltmeter.supplyRange && likelyClockMhz(logicVolts) < this.identity.timing.clockMhz
    return isInDoubt && wires.length ? uncheckedLevelWarning(logicVolts) : this.voltmeter.warning
  }

  /** Resolves once the outputs are at their safe levels. */
  async start(onLost: (error: BenchError) => void, abort?: AbortSignal): Promise<void> {
    const reader = new FrameReader()
    this.link.onData = (bytes) => {
      for (const status of reader.read(bytes).map(parseStatus)) if (status && !this.failure) this.hear(status)
      this.advance()
    }
    this.link.keepAlive(
      () => this.send(true),
      (error) => this.fail(error),
    )
    this.ticker = setInterval(() => this.tick(), POLL_MS)
    try {
      await this.openAtCheckedLevel(abort)
    } catch (error) {
      await this.close()
      throw error
    }
    this.onLost = onLost
  }

  async run(asked: Program, abort?: AbortSignal): Promise<ProgramResult> {
    if (this.failure) throw this.failure
    const { timing } = this.identity
    const program = withKeepableHolds(asked, timing)
    requirePlayable(program, this.capabilities)
    requireWired(program, this.wiring.wires)
    requireKeepable(program, timing)
    const { voltmeter } = this
    if (voltmeter.failure && program.some(({ op }) => op === 'measure' || op === 'watch')) throw voltmeter.failure
    const encoded = new Encoder(this.wiring.wires, voltmeter.scale, timing.tickNs).encode(program)
    const readout = await this.play(encoded, abort)
    return resultOf(readout, encoded, voltmeter.voltsOf(readout, encoded), timing.tickNs)
  }

  calibrate(reading: MeterReading): Promise<CalibrationReport> {
    return this.voltmeter.calibrate(reading)
  }

  /** Only an OPEN says which pins are outputs, and it drops all programs. */
  async setFloating(signals: readonly string[]): Promise<void> {
    const isIdle = (): boolean => this.session.isOpen && this.jobs.length === 0
    while (!isIdle()) await this.until(isIdle)
    await this.open(this.session.number, outputsExcept(this.wiring.wires, signals))
  }

  async setGuard(guarded: boolean): Promise<void> {
    const { session } = this
    const { stamp } = session
    this.guarded = guarded
    this.awaitedStamps++
    this.send(true)
    // Every request says whether to guard, so any later one will do.
    await this.until(() => (this.session === session ? session.heardStamp > stamp : this.session.isOpen))
    this.awaitedStamps--
  }

  async close(): Promise<void> {
    const closing = this.link.close()
    this.onLost = undefined
    this.fail(this.link.failure as BenchError)
    await closing
  }

  /** The supply can be gauged only in a session. Unless board and adapter are both of the 5 V kind, that one drives nothing. */
  private async openAtCheckedLevel(abort?: AbortSignal): Promise<void> {
    const { logicVolts, wires } = this.wiring
    const { previous, outputs } = this.session
    const gaugesFirst = Math.min(likelyClockMhz(logicVolts), this.identity.timing.clockMhz) < 16
    await this.open(previous, gaugesFirst ? [] : outputs, abort)
    await this.link.within(this.voltmeter.start())
    const { supplyRange } = this.voltmeter
    const misfit = supplyRange && wires.length > 0 && logicLevelError(logicVolts, supplyRange)
    if (gaugesFirst || misfit) await this.open(this.session.number, misfit ? [] : outputs, abort)
    if (misfit) throw misfit
  }

  private async open(previous: number, outputs: Wire[], abort?: AbortSignal): Promise<void> {
    this.session = new Session(previous, outputs)
    this.send(true)
    await this.until(() => this.session.isOpen, abort)
  }

  private async play(encoded: EncodedProgram, abort?: AbortSignal): Promise<Readout> {
    if (this.failure) throw this.failure
    const advance = (): void => this.advance()
    abort?.addEventListener('abort', advance)
    return new Promise<Readout>((resolve, reject) => {
      this.jobs.push({ encoded, abort, firstFrame: this.session.window.end, resolve, reject })
      this.session.window.add(encoded.frames)
      advance()
    }).finally(() => abort?.removeEventListener('abort', advance))
  }

  private hear(status: Status): void {
    const { session } = this
    if (!session.isOpen && status.session === session.previous) return
    if (status.session !== session.number)
      return this.giveUp('it restarted, which leaves its pins floating. Check its power, and look for a short')
    if (status.state !== STATE.open)
      return this.giveUp(
        `${STOP_CAUSES[status.state] ?? 'it was sent a step that it does not know'}, so it set its outputs to their safe levels`,
      )
    this.link.alive()
    for (const job of this.abortedJobs.splice(0)) job.reject(abortedError())
    for (const readout of session.hear(status)) {
      if (!this.jobs[0] || !answers(readout, this.jobs[0].encoded))
        return this.link.lose('its answer does not fit what it was asked')
      this.jobs.shift()?.resolve(readout)
    }
    if (session.window.losses > MOST_LOSSES_IN_A_ROW) this.link.lose('the link damages nearly all that is sent')
  }

  /** An aborted program lets those before it finish. A new session then drops it, and all after it. */
  private advance(): void {
    const isAborting = this.session.isOpen && this.jobs[0]?.abort?.aborted === true
    if (isAborting) {
      this.abortedJobs = this.jobs.splice(0)
      this.session = new Session(this.session.number, this.session.outputs)
    }
    this.send(isAborting)
  }

  private tick(): void {
    const isBusy = this.jobs.length > 0 || this.awaitedStamps > 0 || !this.session.isOpen
    if (++this.quietTicks > (isBusy ? 1 : IDLE_POLL_TICKS)) this.send(true)
  }

  private send(wantsStatus: boolean): void {
    const limit = this.jobs.find(({ abort }) => abort?.aborted)?.firstFrame ?? Infinity
    const requests = this.session.requests(this.guarded, limit, wantsStatus)
    if (requests.length === 0) return
    this.link.write(encodeFrames(requests))
    this.quietTicks = wantsStatus ? 1 : 0
  }

  private async until(isMet: () => boolean, abort?: AbortSignal): Promise<void> {
    try {
      await this.link.until(() => isMet() || undefined, Infinity, abort)
    } catch (error) {
      throw this.failure ?? error
    }
  }

  /** The link works, but the pins are no longer what the bench believes them to be. */
  private giveUp(cause: string): void {
    void this.link.close()
    this.fail(new BenchError('link', `Lost the adapter on ${this.link.path}: ${cause}. Connect again to go on.`))
  }

  private fail(error: BenchError): void {
    if (this.failure) return
    this.failure = error
    clearInterval(this.ticker)
    for (const job of [...this.abortedJobs.splice(0), ...this.jobs.splice(0)]) job.reject(error)
    this.onLost?.(error)
  }
}
