import type { CalibrationReport, MeterReading } from '@shared/adapters/calibration'
import type { BenchState, Connection, Target } from '@shared/bench/api'
import type { Board } from '@shared/board/schema'
import { wiringOf } from '@shared/board/wiring'
import { CHIP_FACTS, type ChipKey } from '@shared/chips'
import type { ChipTopics } from '@shared/chips/api'
import { abortedError, BenchError, messageOf } from '@shared/errors'
import { calibrateAdapter, rehearseCalibration } from '../adapters/calibrate'
import { openSerialAdapter, type SerialAdapterKind } from '../adapters/serial'
import { requireSafeBoard } from '../board/files'
import type { ControlsOf } from '../chips'
import { openSupply } from '../supply'
import type { Power, PowerSource } from '../supply/power'
import { SIMULATED_SUPPLY } from '../supply/simulated'
import { Turns } from '../threads/turns'
import { hardwareRig, simulatedRig, type Rig, type RigOptions } from './rig'
import { Session } from './session'

export interface BenchOptions extends RigOptions {
  /** For tests, which put an emulator in place of the serial port. */
  openAdapter?: typeof openSerialAdapter
  openSupply?: typeof openSupply
  /** The address of the supply that feeds a board with `power`, if there is one. */
  supplyFor?(target: Target): string | undefined
}

/** The board and its connection. The bench owns the port; windows and commands come and go. */
export class Bench {
  private currentBoard: Board
  private connection: Connection = { status: 'disconnected', target: { adapter: 'sim' }, detail: '' }
  private readonly watchers = new Set<() => void>()
  private current?: Session
  /** Kept after its session, whose end may have left something on. */
  private lastPower?: Power
  private leftOn: string | null = null
  private connecting?: AbortController
  /** Connecting, disconnecting and changing the board take turns. */
  private readonly changes = new Turns()

  constructor(
    board: Board,
    private readonly options: BenchOptions = {},
  ) {
    this.currentBoard = requireSafeBoard(board)
  }

  get board(): Board {
    return this.currentBoard
  }

  /** Undefined unless connected. */
  get rig(): Rig | undefined {
    return this.current?.rig
  }

  get session(): Session {
    if (this.current) return this.current
    const { detail } = this.connection
    throw new BenchError('link', detail || 'No adapter is connected. Connect one in Setup, or switch to simulation.')
  }

  /** Why the board was switched off unasked, and what could not be made safe. */
  get powerAlarm(): string | null {
    return this.lastPower?.alarm ?? null
  }

  /** What the last switching off could not do. A host must not end without telling of it. */
  get unsafe(): BenchError | undefined {
    return this.lastPower?.unsafe ?? (this.leftOn ? new BenchError('link', this.leftOn) : undefined)
  }

  state(): BenchState {
    const { current, connection } = this
    return {
      connection,
      adapterWarning: current?.rig.adapter.warning,
      busy: current?.busy ?? null,
      faults: current?.rig.models().faults ?? [],
      letGo: current?.outputs.floating.map(({ name, pin }) => ({ signal: name, adapterPin: pin.name })) ?? [],
      calibration: current?.rig.adapter.calibration ?? null,
      leftOn: this.leftOn,
      lastError: current?.lastError ?? null,
    }
  }

  chip<Key extends ChipKey>(key: Key): ControlsOf<Key> {
    if (!this.board[key])
      throw new BenchError('input', `The board "${this.board.name}" has no ${CHIP_FACTS[key].family}.`)
    return this.session.controls[key] as ControlsOf<Key>
  }

  chipState<Key extends ChipKey>(key: Key): ChipTopics[Key] {
    const controls = this.current?.controls[key]
    return (
      controls ? { ...(controls.state() as object), model: this.rig?.models().model(key)?.state() } : null
    ) as ChipTopics[Key]
  }

  /** Throws while a job, such as a board test, has the pins. */
  requireFree(): void {
    this.current?.requireFree()
  }

  /** Calls `watcher` now, and at each change of the connection. Returns how to stop. */
  watchConnection(watcher: () => void): () => void {
    this.watchers.add(watcher)
    watcher()
    return () => void this.watchers.delete(watcher)
  }

  /** Darkens and releases whatever was connected before. */
  async connect(target: Target): Promise<void> {
    this.requireFree()
    return this.change(() => this.open(target))
  }

  /** Stays disconnected, but with this adapter as the chosen one. Work is refused with `detail` until one is connected. */
  standBy(target: Target, detail: string): Promise<void> {
    return this.change(async () => {
      await this.release(true)
      this.setConnection({ status: 'disconnected', target, detail })
    })
  }

  disconnect(): Promise<void> {
    return this.change(() => this.release(true))
  }

  /** Releases the port and leaves the board showing what it shows, unless a supply feeds it. */
  close(): Promise<void> {
    return this.change(() => this.release(false))
  }

  /** The simulation follows at once. Hardware is disconnected instead, since the wiring may not match yet. */
  async setBoard(board: Board): Promise<void> {
    requireSafeBoard(board)
    this.requireFree()
    return this.change(async () => {
      await this.release(true)
      this.currentBoard = board
      if (this.connection.target.adapter === 'sim') await this.open(this.connection.target)
    })
  }

  setFaults(faults: readonly string[]): void {
    const { rig } = this.session
    if (!rig.simulated) throw new BenchError('input', 'Faults can be injected in simulation only.')
    rig.models().setFaults(faults)
    this.session.tryPinsAgain().catch(() => undefined)
  }

  private setConnection(connection: Connection): void {
    this.connection = connection
    for (const watcher of this.watchers) watcher()
  }

  async calibrate(reading: MeterReading): Promise<CalibrationReport> {
    const { session } = this
    const { adapter, simulated } = session.rig
    if (simulated) return rehearseCalibration(reading)
    const report = await session.operateAdapter(() => calibrateAdapter(adapter, reading), { label: 'Calibrating' })
    if (this.current === session) this.connection = { ...this.connection, detail: adapter.description }
    return report
  }

  private change(work: () => Promise<void>): Promise<void> {
    this.connecting?.abort()
    return this.changes.take(work)
  }

  private async open(target: Target): Promise<void> {
    const { adapter, port } = target
    if (adapter !== 'sim' && !port) throw new BenchError('input', `The ${adapter} adapter needs a serial port.`)
    await this.release(true)
    this.setConnection({ status: 'connecting', target, detail: '' })
    try {
      this.current = await this.openSession(target)
      this.setConnection({ status: 'connected', target, detail: this.current.rig.adapter.description })
    } catch (error) {
      this.setConnection({ status: 'disconnected', target, detail: messageOf(error) })
      throw error
    }
  }

  /** The adapter comes first: a killed process may have left its pins HIGH on a live rail. */
  private async openSession(target: Target): Promise<Session> {
    const { board, options } = this
    const { adapter, port } = target
    const supply = board.power && options.supplyFor?.(target)
    const startsUnpowered = supply !== undefined
    const simulated = adapter === 'sim' ? simulatedRig(board, { ...options, startsUnpowered }) : undefined
    const rig = simulated ?? (await this.openHardware(adapter as SerialAdapterKind, port as string, startsUnpowered))
    let session: Session | undefined
    try {
      const source = supply === SIMULATED_SUPPLY && simulated ? simulated.supply() : await this.openSource(supply)
      session = new Session(board, rig, source, (warning) => (this.leftOn = warning))
      // Only a supply that has since been seen to go off ends an alarm.
      if (!this.lastPower?.unsafe || (source && !source.supply.simulated)) this.lastPower = session.power
      await (session.power?.switchOff() ?? session.outputs.readBack())
      return session
    } catch (error) {
      await Promise.all([session?.power?.close(), rig.adapter.close()])
      throw error
    }
  }

  private async openSource(address?: string): Promise<PowerSource | undefined> {
    if (address === undefined) return undefined
    const reopen = (): ReturnType<typeof openSupply> => (this.options.openSupply ?? openSupply)(address)
    return { supply: await reopen(), reopen }
  }

  private async openHardware(kind: SerialAdapterKind, port: string, startsFloating: boolean): Promise<Rig> {
    this.connecting = new AbortController()
    const onLost = (error: BenchError): void => {
      const session = this.current
      if (session?.rig.adapter !== adapter) return
      this.current = undefined
      this.setConnection({ ...this.connection, status: 'lost', detail: error.message })
      this.changes.take(() => session.end(error)).catch(() => undefined)
    }
    const open = this.options.openAdapter ?? openSerialAdapter
    const adapter = await open(kind, {
      port,
      wiring: wiringOf(this.board),
      onLost,
      startsFloating,
      abort: this.connecting.signal,
    }).finally(() => (this.connecting = undefined))
    return hardwareRig(this.board, adapter, this.options)
  }

  private async release(darken: boolean): Promise<void> {
    const session = this.current
    this.current = undefined
    this.setConnection({ ...this.connection, status: 'disconnected', detail: '' })
    if (darken && session) {
      // A link that has just failed must still be released. Its failure stays in `leftOn`, or in the power's alarm.
      await session.allOff().catch(() => undefined)
      if (session.rig.simulated) this.leftOn = null
    }
    await session?.end(abortedError())
  }
}
