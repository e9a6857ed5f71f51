import type { Frame, Level, Violation } from '@shared/signals/trace'
import { TimingCheck, type TimingRule } from './timing'

/** Who hears what a model makes of its pins. */
export interface ModelObserver {
  /** Leave it out, and the model skips the work of describing frames. */
  onFrame?(frame: Frame): void
  onViolation?(violation: Violation): void
  /** An interval that is past its limit by less than one sample period. */
  onDoubt?(doubt: Violation): void
  /** The sample period of the edges: 0 for exact times, Infinity where only their order is known. */
  resolutionNs?: number
  /** Where that is only the worst in a capture: what it is for an interval that reaches this far from time 0. */
  resolutionAt?: (timeNs: number) => number
}

/** A chip as its pins see it: only edges and time go in. The same model runs the simulator and decodes captures. */
export interface ChipModel<State = unknown> {
  /** The signals that it listens to; `edge` takes an index into these. */
  readonly inputs: readonly string[]
  readonly timing: Readonly<Record<string, TimingCheck>>

  /** The inputs' levels before the first edge. With `midway`, the bus may be inside a frame and the chip in any state. */
  begin(levels: readonly Level[], timeNs: number, midway: boolean): void
  edge(input: number, level: Level, timeNs: number): void
  /** Lets time pass, for timers and for frames that end without an edge. */
  advance?(timeNs: number): void
  /** Reports a frame that is still open when a capture ends. */
  finish?(timeNs: number): void
  state(): State
}

export function timingChecks<Name extends string>(
  rules: Record<Name, TimingRule>,
  observer: ModelObserver,
): Record<Name, TimingCheck> {
  const report = (violation: Violation, isCertain: boolean): void =>
    isCertain ? observer.onViolation?.(violation) : observer.onDoubt?.(violation)
  const checks = Object.entries<TimingRule>(rules).map(([name, rule]) => [
    name,
    new TimingCheck(rule, observer.resolutionNs ?? 0, report, observer.resolutionAt),
  ])
  return Object.fromEntries(checks) as Record<Name, TimingCheck>
}

export function atLeast(rule: string, description: string, limitNs: number): TimingRule {
  return { rule, description, bound: 'min', limitNs }
}

export function atMost(rule: string, description: string, limitNs: number): TimingRule {
  return { rule, description, bound: 'max', limitNs }
}
