import type { Mark } from '@shared/signals/api'
import type { Frame, Violation } from '@shared/signals/trace'
import type { ModelObserver } from '../../chips/model'

export const MAX_FRAMES = 2_000_000
/** For each rule, so that one which every edge breaks hides no other. */
export const MAX_MARKS_OF_A_RULE = 10_000

/** Keeps what a model reports. Past the limits, it still counts. */
export class Findings implements ModelObserver {
  readonly frames: Frame[] = []
  readonly marks: Mark[] = []
  frameCount = 0
  violationCount = 0
  doubtfulCount = 0
  /** What looks like a violation, but the capture cannot prove: pulses may be missing, or the probe set wrongly. */
  unprovenCount = 0
  private readonly listed = [new Map<string, number>(), new Map<string, number>()]

  constructor(
    readonly resolutionNs: number,
    readonly mayMissPulses: boolean,
    readonly resolutionAt?: ModelObserver['resolutionAt'],
  ) {}

  onFrame(frame: Frame): void {
    if (this.frameCount++ < MAX_FRAMES) this.frames.push(frame)
  }

  /** A missed pulse can break a protocol or lengthen an interval, but it cannot shorten one. */
  onViolation(violation: Violation): void {
    const { measuredNs = Infinity, limitNs = 0, measuredVolts } = violation
    if (!this.mayMissPulses || measuredNs < limitNs || measuredVolts !== undefined) this.onProven(violation)
    else this.onUnproven(violation)
  }

  onProven(violation: Violation): void {
    this.violationCount++
    this.list(violation, false)
  }

  onUnproven(violation: Violation): void {
    this.unprovenCount++
    this.onDoubt(violation)
  }

  onDoubt(doubt: Violation): void {
    this.doubtfulCount++
    this.list(doubt, true)
  }

  private list(violation: Violation, doubtful: boolean): void {
    const listed = this.listed[Number(doubtful)]
    const count = listed.get(violation.rule) ?? 0
    if (count === MAX_MARKS_OF_A_RULE) return
    listed.set(violation.rule, count + 1)
    this.marks.push({ ...violation, doubtful })
  }
}
