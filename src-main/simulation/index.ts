import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises'
import type { Board } from '@shared/board/schema'
import { abortedError } from '@shared/errors'
import { seededRandom } from '@shared/simulation/random'
import type { Adapter } from '../adapters/adapter'
import { outputsExcept, requireWired, safeLevels } from '../adapters/wires'
import { seededDraw, TYPICAL, type Draw } from '../chips/draw'
import { bestCapabilities, requirePlayable, type Capabilities } from '../pins/capabilities'
import { playOp } from '../pins/play'
import { MS, US, type Program, type ProgramResult } from '../pins/program'
import { Turns } from '../threads/turns'
import { SimulatedBoard, type SimulatedBoardOptions } from './board'
import { SimulatedPins } from './pins'

/** A paced program sleeps once it is this far ahead of the wall clock, and at most a slice at a time. */
const LEAD_NS = 2 * MS
const SLICE_MS = 10
/** The safe levels stand for this long before the first edge, so that a trace shows them. */
const POWER_ON_NS = 10 * US

export interface SimulatedAdapterOptions extends SimulatedBoardOptions {
  /** Keep virtual time in step with the wall clock, for someone watching. */
  paced?: boolean
  /** Gives the parts and the adapter seeded tolerances, unless there is a `draw`. Without it they are typical, with a fixed run of noise. */
  seed?: number
  /** To stand for another adapter than the best. */
  capabilities?: Capabilities
}

/** Plays programs into the chip models, in virtual time. */
export class SimulatedAdapter implements Adapter {
  readonly description = 'Simulated board'
  readonly capabilities: Capabilities
  readonly board: SimulatedBoard
  readonly draw: Draw
  private readonly pins: SimulatedPins
  private readonly paced: boolean
  private readonly startedMs = performance.now()
  private yieldedMs = this.startedMs
  private readonly turns = new Turns()
  private playing = false
  private aborts = 0

  constructor(board: Board, options: SimulatedAdapterOptions = {}) {
    const { paced = false, seed, startsUnpowered, onEdge } = options
    const draw = options.draw ?? (seed === undefined ? TYPICAL : seededDraw(seed))
    this.draw = draw
    this.paced = paced
    this.capabilities = options.capabilities ?? bestCapabilities(board.adapter.logicVolts)
    this.board = new SimulatedBoard(board, {
      ...options,
      draw,
      onEdge: (wire, level, timeNs) => {
        this.pins?.heard(wire, level, timeNs)
        onEdge?.(wire, level, timeNs)
      },
    })
    this.pins = new SimulatedPins(this.board, this.capabilities.analog, seededRandom(seed ?? 0), draw)
    if (startsUnpowered) this.pins.setFloating(outputsExcept(this.board.wires).map(({ name }) => name))
    this.board.advanceTo(POWER_ON_NS)
  }

  async run(program: Program, abort?: AbortSignal): Promise<ProgramResult> {
    requirePlayable(program, this.capabilities)
    requireWired(program, this.board.wires)
    const { aborts } = this
    return this.turns.take(() => this.play(program, aborts, abort))
  }

  async setFloating(signals: readonly string[]): Promise<void> {
    return this.turns.take(() => {
      this.pins.setFloating(signals)
      for (const op of safeLevels(this.board.wires)) playOp(op, this.pins)
    })
  }

  /** The simulated board ends with its host, so there is nothing to guard. */
  async setGuard(): Promise<void> {}

  async close(): Promise<void> {
    this.aborts++
  }

  /** Lets an idle board's time reach the wall clock's. */
  catchUp(): void {
    if (this.paced && !this.playing) this.board.advanceTo(this.wallNs())
  }

  /** `aborts` is the count when the program was given: an abort ends the programs behind it, but not later ones. */
  private async play(program: Program, aborts: number, abort?: AbortSignal): Promise<ProgramResult> {
    const isAborted = (): boolean => abort?.aborted === true || this.aborts !== aborts
    await this.shareTheThread()
    this.catchUp()
    this.playing = true
    try {
      if (isAborted()) throw abortedError()
      for (const op of program) {
        const endNs = this.paced && (op.op === 'wait' || op.op === 'hold') ? this.board.nowNs + op.ns : 0
        if (endNs && endNs - this.wallNs() > LEAD_NS) await this.sleepUntil(endNs, isAborted)
        else playOp(op, this.pins)
      }
      return this.pins.takeResult()
    } catch (error) {
      if (this.aborts === aborts) this.aborts++
      for (const op of safeLevels(this.board.wires)) playOp(op, this.pins)
      this.pins.takeResult()
      throw error
    } finally {
      this.playing = false
    }
  }

  private async sleepUntil(endNs: number, isAborted: () => boolean): Promise<void> {
    while (endNs - this.wallNs() > MS) {
      await sleep(Math.min(SLICE_MS, (endNs - this.wallNs()) / MS))
      if (isAborted()) throw abortedError()
      this.board.advanceTo(Math.min(endNs, this.wallNs()))
    }
    this.board.advanceTo(endNs)
  }

  /** Programs that never wait would otherwise keep out timers, the window and Ctrl-C. */
  private async shareTheThread(): Promise<void> {
    if (performance.now() - this.yieldedMs < SLICE_MS) return
    await nextTurn()
    this.yieldedMs = performance.now()
  }

  private wallNs(): number {
    return Math.round((performance.now() - this.startedMs) * MS)
  }
}
