import type { Level } from '@shared/signals/trace'
import type { BusSignal, Probed } from '../../chips/capture'
import type { ChipModel } from '../../chips/model'
import { levelOf, signalOf } from '../../pins/trace'
import { firstAfter } from '../search'

/** Few, so that the loop has ended before V8 compiles it. One that is still running is compiled again afterwards. */
const BATCH_EDGES = 512

/** Where a replay begins, and what the model is told of that place. */
export interface Start {
  timeNs: number
  midway: boolean
}

/** Plays a trace's edges into a chip model. */
export class Replay {
  nowNs: number
  edge = 0
  /** For each channel, the model's input, or -1. */
  private readonly inputs: Int8Array
  private readonly levels: Level[]

  constructor(
    readonly model: ChipModel,
    private readonly probed: Probed,
    signals: BusSignal[],
    { timeNs, midway }: Start,
  ) {
    const { trace, channels } = probed
    this.inputs = new Int8Array(trace.signals.length).fill(-1)
    this.levels = model.inputs.map((signal, input) => {
      const channel = channels[signal]
      if (channel === undefined) return signals.find(({ name }) => name === signal)?.absent?.level ?? 0
      this.inputs[channel] = input
      // A channel that starts unknown has no edge until it has had a level.
      return trace.signals[channel].initial ?? levelOf(trace.codes.find((code) => signalOf(code) === channel) ?? 0)
    })
    for (; timeNs > trace.startNs && trace.timesNs[this.edge] <= timeNs; this.edge++) {
      const input = this.inputs[signalOf(trace.codes[this.edge])]
      if (input >= 0) this.levels[input] = levelOf(trace.codes[this.edge])
    }
    this.nowNs = timeNs
    model.begin([...this.levels], timeNs, midway)
  }

  /** Plays the edges before the one numbered `end`. */
  play(end: number): void {
    const last = Math.min(end, this.probed.trace.codes.length)
    while (this.edge < last) {
      const first = this.edge
      this.edge = Math.min(last, first + BATCH_EDGES)
      this.playBatch(first, this.edge)
    }
  }

  private playBatch(first: number, end: number): void {
    const { model, inputs, levels } = this
    const { timesNs, codes } = this.probed.trace
    for (let edge = first; edge < end; edge++) {
      const code = codes[edge]
      const input = inputs[signalOf(code)]
      const level = levelOf(code)
      if (input < 0 || levels[input] === level) continue
      levels[input] = level
      model.edge(input, level, timesNs[edge])
    }
  }

  advanceTo(timeNs: number): void {
    const { timesNs } = this.probed.trace
    this.play(firstAfter((edge) => timesNs[edge], timesNs.length, timeNs, this.edge))
    this.nowNs = timeNs
    this.model.advance?.(timeNs)
  }

  finish(): void {
    this.advanceTo(this.probed.trace.endNs)
    this.model.finish?.(this.nowNs)
  }
}
