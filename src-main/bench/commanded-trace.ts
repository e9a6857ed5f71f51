import type { Wire } from '@shared/board/wiring'
import type { Level } from '@shared/signals/trace'
import { playOp, type Pins } from '../pins/play'
import type { Program, ProgramResult, WatchedEdge } from '../pins/program'
import type { TraceRecorder } from '../pins/recorder'

/** Records what real hardware was told and what it read. Adapters report no edge times, so each wait is drawn at its minimum. */
export class CommandedTrace implements Pins {
  private readonly levels: (Level | undefined)[]
  private result: ProgramResult = { bits: [], volts: [], edges: [] }
  private sampled = 0
  private watched = -1
  private watchedEdges: WatchedEdge[] = []

  constructor(
    private readonly wires: Wire[],
    private readonly recorder: TraceRecorder,
  ) {
    this.levels = wires.map(({ safeLevel }) => safeLevel)
  }

  record(program: Program, result: ProgramResult, sentNs: number): void {
    this.recorder.endNs = Math.max(this.recorder.endNs, sentNs)
    this.result = result
    this.sampled = 0
    for (const op of program) playOp(op, this)
    const lastEdge = this.watchedEdges.at(-1)
    if (lastEdge) this.wait(Math.max(0, lastEdge.timeNs - this.recorder.endNs))
  }

  indexOf(signal: string): number {
    return this.wires.findIndex(({ name }) => name === signal)
  }

  set(signal: number, level: Level, timeNs = this.recorder.endNs): void {
    if (this.levels[signal] === level) return
    this.levels[signal] = level
    this.recorder.add(signal, level, timeNs)
  }

  wait(ns: number): void {
    this.recorder.endNs += ns
    while (this.watchedEdges.length && this.watchedEdges[0].timeNs <= this.recorder.endNs) {
      const { level, timeNs } = this.watchedEdges.shift() as WatchedEdge
      this.set(this.watched, level, timeNs)
    }
  }

  sample(signal: number): void {
    const level = this.result.bits[this.sampled++]
    if (this.wires[signal].role !== 'output') this.set(signal, level)
  }

  /** A voltage is no edge. */
  measure(): void {}

  watch(signal: number): void {
    this.watched = signal
    this.watchedEdges = this.result.edges.map(({ level, timeNs }) => ({
      level,
      timeNs: this.recorder.endNs + Math.round(timeNs),
    }))
  }
}
