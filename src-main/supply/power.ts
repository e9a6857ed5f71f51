import { BenchError, isAborted, messageOf } from '@shared/errors'
import type { SupplyState } from '@shared/supply/api'
import { isOnRail, type Rail } from '@shared/supply/rail'
import { significant } from '@shared/values/format'
import { RailShorted } from '../chips/current'
import type { CurrentReading } from '../chips/step'
import { pause, settledCurrent } from './readings'
import type { OutputState, Supply } from './supply'

const WATCH_MS = 100
const RECENT_READINGS = 150
/** As shares of the meter's lag: how long the board's capacitors may hold the supply in its limit, and the time between looks. */
const [INRUSH, LOOK] = [0.4, 0.1]
const MOST_LOOKS = 50
/** A setting reads back within the coarsest supply's step. */
const SETTING_STEP = { volts: 0.011, limitMa: 1.1 }
/** The rail waits this long at most for the pins to be let go: not long, if it is shorted or too high. */
const LET_GO_MS = { harmful: 300, otherwise: 3000 }
const TICK_MS = 10

/** The supply gives more than the board is meant for. */
class RailTooHigh extends BenchError {}

export interface PowerSource {
  supply: Supply
  /** For a supply that was lost. */
  reopen(): Promise<Supply>
}

/** What the rail's order needs of the rest of the bench. */
export interface Powered {
  /** Resolves once every output floats. */
  letGoOfPins(): Promise<void>
  takePins(): Promise<void>
  railChanged(on: boolean): void
  stopWork(reason: BenchError): void
}

/** Switches a board's rail in the safe order, and watches it while it is on. It starts with the pins let go. */
export class Power {
  supply: Supply
  status: SupplyState['status'] = 'unknown'
  /** What ended the last spell of power unasked. */
  failure?: BenchError
  /** What the last switching off could not do. */
  unsafe?: BenchError
  private watching?: AbortController
  private stopping?: Promise<void>
  private volts: number | null = null
  private recentMa: number[] = []

  constructor(
    readonly rail: Rail,
    private readonly source: PowerSource,
    private readonly bench: Powered,
  ) {
    this.supply = source.supply
  }

  get isOn(): boolean {
    return this.status === 'on' && !this.stopping
  }

  get alarm(): string | null {
    const { failure, unsafe } = this
    const outcome = unsafe?.message ?? (failure && this.status === 'off' && 'The board is switched off.')
    return [failure?.message, outcome].filter(Boolean).join(' ') || null
  }

  state(): SupplyState {
    const { status, recentMa, supply } = this
    const [volts, milliamps] = status === 'on' ? [this.volts, recentMa.at(-1) ?? null] : [null, null]
    return { description: supply.description, simulated: supply.simulated, status, volts, milliamps, recentMa }
  }

  /** Sets, reads back, switches on, sees the rail stand, and only then drives a pin. Any other ending leaves it off. */
  async switchOn(abort: AbortSignal): Promise<void> {
    await this.stopping?.catch(() => undefined)
    if (this.status === 'on') return
    this.failure = this.unsafe = undefined
    this.recentMa = []
    this.status = 'starting'
    try {
      await this.prepare()
      await pause(0, abort)
      await this.awaitRail(await this.supply.switchOn(), abort)
      this.bench.railChanged(true)
      await this.bench.takePins()
    } catch (error) {
      if (!isAborted(error)) this.failure = asBenchError(error)
      await this.switchOff().catch(() => undefined)
      throw error
    }
    this.status = 'on'
    void this.watch((this.watching = new AbortController()).signal)
  }

  /** Lets go of the pins, then switches off. Each is tried whatever became of the other, and the error names what is left. */
  switchOff(): Promise<void> {
    if (this.status === 'off' && !this.stopping) return this.unsafe ? Promise.reject(this.unsafe) : Promise.resolve()
    return (this.stopping ??= this.stop().finally(() => (this.stopping = undefined)))
  }

  /** Throws unless the rail stands at this moment, as it was set. */
  async check(): Promise<void> {
    if (this.isOn) await this.inspect().catch((error: unknown) => this.fail(error))
    if (this.failure) throw this.failure
  }

  async readCurrent(abort: AbortSignal): Promise<CurrentReading> {
    const reading = await settledCurrent(this.supply, abort).catch((error: unknown) => {
      if (error instanceof BenchError && error.kind === 'link') this.fail(error)
      throw this.failure ?? error
    })
    await this.check()
    return reading
  }

  close(): Promise<void> {
    return this.supply.close()
  }

  /** A supply keeps whatever its last user set, and may be on. */
  private async prepare(): Promise<void> {
    const { volts, limitMa } = this.rail
    await this.cutRail()
    await this.supply.set({ volts, limitMa })
    await this.requireSetting("It was not switched on. Check the channel's range.")
  }

  /** Until its lag has passed, the meter may still show the last board. */
  private async awaitRail(first: OutputState, abort: AbortSignal): Promise<void> {
    const { lagMs } = this.supply
    const onMs = performance.now()
    for (let looks = 0, state = first, sinceMs = 0; ; looks++) {
      if (state !== 'limited' || sinceMs >= INRUSH * lagMs) await this.requireOn(state)
      if (state === 'on' && sinceMs >= lagMs) {
        const volts = (this.volts = await this.supply.volts())
        if (isOnRail(this.rail, volts)) return pause(0, abort)
        if (volts > this.rail.volts || looks >= MOST_LOOKS) throw this.offRail(volts)
      }
      await pause(LOOK * lagMs, abort)
      sinceMs = performance.now() - onMs
      state = await this.supply.state()
    }
  }

  /** Each question can explain the answer before it: a low voltage by the limit, and the limit by a changed setting. */
  private async inspect(): Promise<void> {
    const [volts, state] = await Promise.all([this.supply.volts(), this.supply.state()])
    this.volts = volts
    await this.requireOn(state)
    if (!isOnRail(this.rail, volts)) throw this.offRail(volts)
    await this.requireSetting()
  }

  /** Only a supply that is in the limit that we set blames the board. */
  private async requireOn(state: OutputState): Promise<void> {
    if (state === 'on') return
    if (state === 'off') throw new BenchError('link', 'The supply has been switched off, but not by Pinbench.')
    if (state !== 'limited')
      throw new BenchError(
        'link',
        `The supply's ${state} protection has switched it off. Turn that protection off on the supply, and test the board again.`,
      )
    await this.requireSetting()
    throw new RailShorted(this.rail)
  }

  private async requireSetting(advice = 'Someone, or another program, has changed it.'): Promise<void> {
    const { volts, limitMa } = this.rail
    const set = await this.supply.setting()
    if (Math.abs(set.volts - volts) <= SETTING_STEP.volts && Math.abs(set.limitMa - limitMa) <= SETTING_STEP.limitMa)
      return
    throw this.offRail(
      set.volts,
      `The supply was asked for ${volts} V and ${limitMa} mA, but is set to ${significant(set.volts)} V and ${significant(set.limitMa)} mA. ${advice}`,
    )
  }

  private offRail(
    volts: number,
    message = `The supply gives ${significant(volts)} V in place of ${this.rail.volts} V.`,
  ): BenchError {
    const isTooHigh = volts > this.rail.volts && !isOnRail(this.rail, volts)
    return isTooHigh ? new RailTooHigh('link', message) : new BenchError('link', message)
  }

  private async watch(stop: AbortSignal): Promise<void> {
    try {
      while (!stop.aborted) {
        await pause(WATCH_MS, stop)
        const milliamps = await this.supply.milliamps()
        if (stop.aborted) return
        this.recentMa = [...this.recentMa.slice(1 - RECENT_READINGS), significant(milliamps, 5)]
        await this.inspect()
      }
    } catch (error) {
      if (!stop.aborted) this.fail(error)
    }
  }

  private fail(error: unknown): void {
    if (!this.isOn) return
    this.failure = asBenchError(error)
    this.bench.stopWork(this.failure)
    this.switchOff().catch(() => undefined)
  }

  private async stop(): Promise<void> {
    this.watching?.abort()
    const troubleOf = (work: Promise<void>, warning: string): Promise<string> =>
      work.then(
        () => '',
        (error: unknown) => `${warning} ${messageOf(error)}`,
      )
    const pins = troubleOf(this.bench.letGoOfPins(), "THE ADAPTER'S PINS MAY STILL BE HIGH: unplug it from the board.")
    const isHarmful = this.failure instanceof RailShorted || this.failure instanceof RailTooHigh
    await within(pins, isHarmful ? LET_GO_MS.harmful : LET_GO_MS.otherwise)
    const rail = await troubleOf(this.cutRail(), 'THE SUPPLY MAY STILL BE ON: switch it off by hand.')
    const trouble = [rail, await pins].filter(Boolean).join(' ')
    this.status = rail ? 'unknown' : 'off'
    this.unsafe = trouble ? new BenchError('link', trouble) : undefined
    if (this.unsafe) throw this.unsafe
  }

  /** A supply that was lost, now or earlier, gets one new connection. */
  private async cutRail(): Promise<void> {
    const isOff = await this.supply.switchOff().catch(async () => {
      await this.supply.close()
      this.supply = await this.source.reopen()
      return this.supply.switchOff()
    })
    if (!isOff) throw new BenchError('link', 'The supply does not obey.')
    this.bench.railChanged(false)
  }
}

function asBenchError(error: unknown): BenchError {
  return error instanceof BenchError ? error : new BenchError('link', messageOf(error))
}

/** Time is counted in ticks, so that a stall of this process is not taken for a slow adapter. */
function within(work: Promise<unknown>, ms: number): Promise<unknown> {
  let timer: NodeJS.Timeout
  const expired = new Promise<void>((resolve) => (timer = setInterval(() => (ms -= TICK_MS) > 0 || resolve(), TICK_MS)))
  return Promise.race([work, expired]).finally(() => clearInterval(timer))
}
