import type { Answer, Finding, Prompt, Verdict } from '@shared/board-test/run'
import type { Limit } from '@shared/plans/schema'
import { capitalised } from '@shared/values/format'
import type { Capabilities } from '../pins/capabilities'
import type { Play } from '../pins/program'

/** A finding, with its pins given by their places or, for a whole line, by its signal. */
export interface Blame {
  /** Where to probe. */
  at: string[]
  /** Other pins whose faults look the same from here, the likeliest first. */
  next?: string[]
  /** Left out, it is `at`. */
  place?: string
  summary: string
  causes: string[]
  explains?: string[]
  isVague?: boolean
}

/** The supply's current, and how far it moved either way while it was read. */
export interface CurrentReading {
  milliamps: number
  wanderMa: number
}

/** All that a step can reach: the pins and the operator. It never sees a model, or a fault that was injected. */
export interface StepContext<Config> {
  config: Config
  capabilities: Capabilities
  play: Play
  /** Stops driving these lines, which are shorted, until the next board test. The others may go to their safe levels. */
  letGo(signals: string[]): Promise<void>
  /** Drives the lines that were let go. Only for a step that is about to look for shorts, and to let go again. */
  takePins(): Promise<void>
  /**
   * Holds a declared measurement against its limit. If it is surely outside, gives the side. A part that does not work
   * at all has no such value: that is a finding, and what the meter showed is a note.
   */
  record(name: string, value: number, uncertainty?: number): 'low' | 'high' | undefined
  /** Whether `record` would fail this value. Nothing is recorded. */
  isOutside(name: string, value: number, uncertainty: number): boolean
  /** Waits for the supply's meter to settle. Only for a step whose `obstacle` asks for a supply. */
  readCurrent(): Promise<CurrentReading>
  /** Puts a question whose right answer is yes, and records the answer under `name`. */
  ask(name: string, prompt: Prompt): Promise<Answer>
  /** A finding fails the step. */
  find(finding: Finding): void
  blame(blame: Blame): void
  note(text: string): void
  /** How an earlier step of this run ended, if it ran. */
  outcomeOf(run: string): Verdict | undefined
  /** Whether an earlier step of this run has sent the probe to this place or signal. */
  isSuspect(name: string): boolean
}

export interface Step<Config> {
  /** Its name in a plan. */
  run: string
  title: string
  /** The optional signals that it cannot do without. */
  needs?: string[]
  /** Why it cannot tell a good board of this kind from a faulty one with this adapter, if it cannot. */
  obstacle?(config: Config, capabilities: Capabilities): string | undefined
  /** Left out, the full plan has the step wherever it can run. */
  isInFullPlan?(config: Config, capabilities: Capabilities): boolean
  /** What it will record, by name, with the limits that hold unless the plan gives others. */
  measures?(config: Config): Record<string, { unit: string; limit: Limit }>
  execute(context: StepContext<Config>): Promise<void>
}

/** For a step without which no board may pass: where it cannot run, the full plan is incomplete. */
export const ALWAYS = (): boolean => true

/** Something about a chip that could be wrong, and the steps that would each show it. */
export interface Aspect {
  what: string
  testedBy: string[]
  /** An eye is not trusted with it, so those steps show it only where a camera answers them. */
  needsCamera?: boolean
}

export const NO_BOARD = 'No board in the fixture, or a loose lead'

/** For a no with nothing marked. Naming a pin would be a guess. */
export function unlocatedFinding(place: string, chip: string): Finding {
  const summary = 'The operator saw a difference but did not mark where'
  return { place, chip, pin: 'no pin known', summary, causes: ['Retest, and mark what is wrong to learn the pin'] }
}

/** `a lit output…` as `A lit output….` */
export function sentence(clause: string | undefined): string | undefined {
  return clause && `${capitalised(clause)}.`
}
