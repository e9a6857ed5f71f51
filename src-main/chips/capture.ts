import type { ChipPicture, Examined, Overrides } from '@shared/chips/api'
import type { Frame, Level, Violation } from '@shared/signals/trace'
import type { Range } from '@shared/values/range'
import type { Trace } from '../pins/trace'

export interface BusSignal {
  name: string
  /** What else a technician may have called its channel. */
  aliases?: string[]
  /** Makes it optional: what it is taken to be when it was not captured, and whether that needs saying. */
  absent?: { level: Level; note?: string }
  /** The chip drives it, so the limits on its inputs do not apply. */
  isOutput?: boolean
}

/** A trace, and the channel of each signal that it has. */
export interface Probed {
  trace: Trace
  channels: Partial<Record<string, number>>
}

/** Edges that an analyser saw in one sample, and what came before them. */
export interface SharedSample {
  has(signal: string, level: Level): boolean
  /** Rising edges of `clock` since `signal` last changed, counted up to `most`. */
  clocksSince(clock: string, signal: string, most: number): number
}

/** Within a sample, edges of a lower rank are taken to have come first. */
export type Ranking = (signal: string, level: Level, sample: SharedSample) => number

/** The frames that have ended by some moment. */
export interface Past {
  fromPowerOn: boolean
  last(matches: (frame: Frame) => boolean): Frame | undefined
}

/** What is known of a chip's section, for a field that the channels do not tell. */
interface Evidence<Config> {
  given: Overrides
  /** The section of the board that the trace is known to come from. */
  onBoard?: Config
  /** Decodes, with no timing checks, until there are this many frames or the trace ends. */
  firstFrames(count: number): Frame[]
}

/** What a chip's outputs in a capture say of it, beyond the frames. */
export interface Examination {
  fields: Examined
  /** What was examined and what came of it, as a sentence. */
  headline: string
  violations: Violation[]
  /** What looks faulty, but is not proved. */
  suspicions: Violation[]
  /** False if the capture could not show every fault that was looked for. */
  isComplete: boolean
  notes: string[]
}

/** What decoding a capture must know of a chip, beside its model. */
export interface CaptureBus<Config, State> {
  /** For a family of several parts: the one that a section has, and the section with another in its place. */
  partOf?(config: Config): string
  withPart?(config: Config, part: string): Config
  /** Channel names that must not pass for another signal by one of their words. */
  wholeNames?: string[]
  clock: string
  /** The shortest clock pulse that the datasheet allows. A longer sample period can miss whole pulses. */
  shortestPulseNs: number
  /** The longest, where the datasheet has a maximum. */
  longestPulseNs?: number
  /** For a scope's capture: the supplies allowed, an input's absolute minimum, and the longest rise or fall. */
  inputs: { supply: Range; minVolts: number; maxEdgeNs?: number }
  /** The signals to decode, given those that have channels; by default, all that cannot be absent. */
  needs?(captured: string[]): string[]
  /** `names` are the channels' names, and the signals that the user has mapped. */
  signals(config: Config, names: string[]): BusSignal[]
  ranking?(probed: Probed): Ranking
  /** The config as the captured channels require it. */
  configure?(config: Config, probed: Probed): Config
  /** Decides the fields that a user can override, and says how. */
  settle?(evidence: Evidence<Config>): { fields: Overrides; note: string }
  /** For a capture that may start inside a frame which the model cannot tell is cut: when decoding can begin. */
  recover?(probed: Probed): number
  /** Adds to the frames what the model cannot know, and gives notes on them. */
  review?(frames: Frame[], config: Config, probed: Probed, fromPowerOn: boolean): string[]
  examine?(probed: Probed, frames: Frame[], state: State): Examination | undefined
  /** What has to happen on the pins for there to be a frame. */
  frameNeeds: string
  picture(state: State, config: Config, past: Past): ChipPicture
  /** What the command line says of the last picture. */
  describe?(picture: ChipPicture): string[]
}
