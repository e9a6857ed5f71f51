import { setTimeout as sleep } from 'node:timers/promises'
import type { OffReport } from '@shared/bench/api'
import type { Board } from '@shared/board/schema'
import type { Wire } from '@shared/board/wiring'
import { fittedChips, type ChipKey } from '@shared/chips'
import { abortedError, BenchError, isAborted, messageOf } from '@shared/errors'
import { chipFor } from '../chips'
import type { Bus, Controls, OperationOptions } from '../chips/chip'
import type { Capabilities } from '../pins/capabilities'
import type { Play } from '../pins/program'
import { Power, type PowerSource } from '../supply/power'
import { withSupply } from '../supply/supply-capabilities'
import { checkOff, CUT_THE_POWER, darken, unpoweredReport, type Darkened } from './all-off'
import { Outputs } from './outputs'
import { OperationQueue, type QueueOptions } from './queue'
import type { Rig } from './rig'

/** The pins, lent to one long job such as a board test. */
export interface Lease {
  play: Play
  /** Fires when the user stops the job or the link is lost; its reason says which. */
  abort: AbortSignal
  /** Puts the outputs at their safe levels and darkens these chips. It works after an abort too. */
  makeSafe(chips: ChipKey[]): Promise<void>
  /** Stops driving these outputs, until the next lease or `takePins`. The others may go to their safe levels. */
  letGo(signals: string[]): Promise<void>
  /** Drives every output again, for a job that is about to look for shorts itself. */
  takePins(): Promise<void>
  /** With a bench supply, the job switches the board on. It is switched off when the job ends, if not before. */
  power?: Power
}

/** One board on one connected adapter: the queue to its pins, and each chip's controls. */
export class Session implements Bus {
  controls: Partial<Record<ChipKey, Controls>>
  /** Why a repeat last ended by itself. */
  lastError: string | null = null
  /** How often work has been stopped. A job that has yet to ask for the pins can tell that it is no longer wanted. */
  stops = 0
  readonly outputs: Outputs
  readonly power?: Power
  private readonly queue = new OperationQueue()
  private readonly repeats = new Set<AbortController>()
  private leasedTo: string | null = null
  private guarded = false
  private endedBy?: BenchError
  /** It has no abort signal, so nothing cuts it short. */
  private readonly playToTheEnd: Play = (program) => this.rig.run(program)

  /** With a `source`, the board must have `power`, and the adapter's outputs must float. */
  constructor(
    readonly board: Board,
    readonly rig: Rig,
    source?: PowerSource,
    /** Hears what could not be turned off, and null once that is out of date. */
    private readonly onLeftOn: (warning: string | null) => void = () => undefined,
  ) {
    this.outputs = new Outputs(rig, source !== undefined)
    if (source && board.power)
      this.power = new Power(board.power, source, {
        letGoOfPins: () => this.outputs.park(),
        takePins: () => this.outputs.resume(),
        railChanged: (on) => {
          rig.models().setPowered(on)
          this.controls = this.freshControls()
        },
        stopWork: (reason) => this.stopWork(reason),
      })
    this.controls = this.freshControls()
  }

  get capabilities(): Capabilities {
    const { capabilities } = this.rig.adapter
    return this.power ? withSupply(capabilities, this.board, this.power.supply) : capabilities
  }

  get busy(): string | null {
    return this.leasedTo ?? this.queue.label
  }

  async operate<Result>(work: (play: Play) => Promise<Result>, options?: OperationOptions): Promise<Result> {
    this.requirePowered()
    return this.enqueue(work, options)
  }

  /** For work on the adapter alone, which needs no board. */
  async operateAdapter<Result>(work: () => Promise<Result>, options?: OperationOptions): Promise<Result> {
    this.requireFree()
    return this.enqueue(work, options)
  }

  /** For manual control. Nothing else switches a board on but a board test. */
  async switchOn(): Promise<void> {
    const { power } = this
    if (!power)
      throw new BenchError(
        'unsupported',
        'No supply feeds this board. Choose one in Setup, and give the board "power".',
      )
    this.requireFree()
    await this.enqueue((_play, abort) => power.switchOn(abort), { label: 'Switching on' })
  }

  repeat(periodMs: number, step: (play: Play, count: number) => Promise<unknown>): () => void {
    this.requirePowered()
    const repeat = new AbortController()
    this.repeats.add(repeat)
    this.lastError = null
    this.keepRepeating(periodMs, step, repeat.signal)
      .catch(async (error: unknown) => {
        if (repeat.signal.aborted || isAborted(error)) return
        this.lastError = messageOf(error)
        // A failure has gone to `onLeftOn`.
        await this.interrupt().catch(() => undefined)
      })
      .finally(() => this.repeats.delete(repeat))
    return () => repeat.abort()
  }

  interrupt(): Promise<void> {
    return this.stopThen(() => this.makeSafe([]))
  }

  /** Stops all work, a lease's included, and then turns every chip off. */
  allOff(): Promise<OffReport> {
    const { power, board, outputs, playToTheEnd } = this
    const keys = fittedChips(board).map(({ key }) => key)
    // What a supply cannot do stays in its own alarm.
    if (power) return this.stopThen(() => power.switchOff().then(() => unpoweredReport(keys)))
    return this.stopThen(() =>
      this.telling(async () => {
        await this.rest()
        const busLines = Object.values(this.controls).flatMap((controls) => controls.busLines)
        const chips = this.toDarken(keys, await outputs.findStuck(busLines, board.adapter.logicVolts))
        await darken(playToTheEnd, chips)
        const report = await checkOff(playToTheEnd, chips)
        this.onLeftOn(report.isOff ? null : report.message)
        return report
      }),
    )
  }

  /** Stops everything else and refuses it until the job ends. What was commanded before is then unknown. */
  async lease<Result>(label: string, job: (lease: Lease) => Promise<Result>): Promise<Result> {
    this.requireFree()
    this.stopWork()
    this.leasedTo = label
    try {
      return await this.enqueue(async (play, abort) => {
        this.onLeftOn(null)
        this.controls = this.freshControls()
        await this.telling(() => this.setGuard(true))
        await this.retakePins()
        return job({
          play,
          abort,
          makeSafe: (chips) => this.makeSafe(chips),
          letGo: (signals) => this.telling(() => this.outputs.letGo(signals)),
          takePins: () => this.outputs.takeAll(),
          power: this.power,
          // What this cannot do stays in the power's alarm.
        }).finally(() => this.power?.switchOff().catch(() => undefined))
      })
    } finally {
      this.leasedTo = null
    }
  }

  /** For a board that has been changed or mended: tries the outputs that were let go. */
  async tryPinsAgain(): Promise<void> {
    if (this.outputs.floating.length && !this.leasedTo) await this.enqueue(() => this.retakePins())
  }

  requireFree(): void {
    if (this.endedBy) throw this.endedBy
    if (this.leasedTo)
      throw new BenchError('unsupported', `${this.leasedTo} has the pins. Wait for it, or stop it with Esc.`)
  }

  /** Fails all work, now and later, and releases the adapter with its pins as they are, unless a supply must go off. */
  async end(reason: BenchError): Promise<void> {
    this.endedBy = reason
    this.stopWork(reason)
    const release = async (): Promise<void> => {
      await this.power?.switchOff().catch(() => undefined)
      await Promise.all([this.power?.close(), this.rig.adapter.close()])
    }
    await this.queue.add(release, { essential: true })
  }

  private requirePowered(): void {
    this.requireFree()
    if (this.power && !this.power.isOn)
      throw this.power.failure ?? new BenchError('unsupported', 'The board has no power. Switch it on in the top bar.')
  }

  private freshControls(): Session['controls'] {
    return Object.fromEntries(
      fittedChips(this.board).map(({ key, config }) => [key, chipFor(key).createControls(config, this)]),
    )
  }

  private enqueue<Result>(
    work: (play: Play, abort: AbortSignal) => Promise<Result>,
    options?: QueueOptions,
  ): Promise<Result> {
    return this.queue.add(async (abort) => {
      const play: Play = async (program) => {
        if (abort.aborted) throw abort.reason
        return this.rig.run(program, abort)
      }
      if (options?.guarded) await this.setGuard(true)
      const result = await work(play, abort)
      if (!this.endedBy) await this.setGuard(Object.values(this.controls).some(({ needsGuard }) => needsGuard))
      return result
    }, options)
  }

  private async setGuard(guarded: boolean): Promise<void> {
    if (guarded !== this.guarded) await this.rig.adapter.setGuard(guarded)
    this.guarded = guarded
  }

  private stopWork(reason = abortedError()): void {
    this.stops++
    for (const repeat of this.repeats) repeat.abort()
    this.queue.abortAll(reason)
  }

  private async stopThen<Result>(work: () => Promise<Result>): Promise<Result> {
    if (this.endedBy) throw this.endedBy
    this.stopWork()
    return this.enqueue(work, { essential: true })
  }

  private async retakePins(): Promise<void> {
    await this.telling(() => this.outputs.takeAll())
    await this.makeSafe([])
  }

  private makeSafe(keys: ChipKey[]): Promise<void> {
    return this.telling(async () => {
      await this.rest()
      await darken(this.playToTheEnd, this.toDarken(keys))
    })
  }

  private async rest(): Promise<void> {
    const chips = Object.values(this.controls)
    await this.outputs.rest(Object.fromEntries(chips.flatMap(({ held }) => Object.entries(held ?? {}))))
    for (const controls of chips) controls.interrupted()
  }

  private toDarken(keys: ChipKey[], stuck: Wire[] = []): Darkened[] {
    const faulty = [...this.outputs.floating, ...stuck]
    return keys.map((chip) => ({
      chip,
      controls: this.controls[chip] as Controls,
      faulty: faulty.filter(({ key }) => key === chip).map(({ name }) => name),
    }))
  }

  /** All work that makes the outputs safe goes through here, so that no caller can hide its failure. */
  private telling<Result>(work: () => Promise<Result>): Promise<Result> {
    return work().catch((error: unknown) => {
      this.onLeftOn(`The outputs may still be on. ${messageOf(error)} ${CUT_THE_POWER}`)
      throw error
    })
  }

  /** A step that is late makes the next one follow at once, with no burst to catch up. */
  private async keepRepeating(
    periodMs: number,
    step: (play: Play, count: number) => Promise<unknown>,
    stop: AbortSignal,
  ): Promise<void> {
    let dueMs = performance.now()
    for (let count = 0; !stop.aborted; count++) {
      await this.enqueue(async (play) => stop.aborted || step(play, count))
      dueMs = Math.max(dueMs + periodMs, performance.now())
      await sleep(dueMs - performance.now(), undefined, { signal: stop })
    }
  }
}
