import type { Command } from 'commander'
import type { ChipOff } from '@shared/bench/api'
import type { ChipLibrary, Overrides, PromptPicture } from '@shared/chips/api'
import type { Problem } from '@shared/chips/facts'
import type { Level } from '@shared/signals/trace'
import { inWords } from '@shared/values/format'
import type { Range } from '@shared/values/range'
import type { Capabilities } from '../pins/capabilities'
import type { Play, Program } from '../pins/program'
import type { CaptureBus } from './capture'
import type { Circuit, Surroundings } from './circuit'
import type { CommandHost, SimulatedChip } from './commands'
import type { ChipModel, ModelObserver } from './model'
import type { Appearance, Prompts, Sight } from './sight'
import type { Aspect, Step } from './step'

export interface OperationOptions {
  /** Drops a waiting operation with the same key, so that a dragged slider sends only its newest value. */
  replaces?: string
  /** Shown while a long operation holds the pins. */
  label?: string
  /** The operation leaves a pin held, so the adapter must be on guard before it starts. */
  guarded?: boolean
}

/** The bench's one queue, as a chip's controls see it. */
export interface Bus {
  readonly capabilities: Capabilities
  /** Has the pins to itself until the work ends. */
  operate<Result>(work: (play: Play) => Promise<Result>, options?: OperationOptions): Promise<Result>
  /** Runs a step every `periodMs`, each as an operation of its own, until the returned function is called. */
  repeat(periodMs: number, step: (play: Play, count: number) => Promise<unknown>): () => void
  /** Aborts what is running and waiting. Every output goes to rest. */
  interrupt(): Promise<void>
}

export type OffCheck = Omit<ChipOff, 'chip'>

/** For a chip that nothing can sense: it has heard, unless one of the lines that it needs is faulty. */
export function offUnless(faulty: string[], otherwise: string): OffCheck {
  if (faulty.length === 0) return { state: 'sent' }
  return { state: 'doubtful', detail: `${otherwise}: ${notAsDriven(faulty)}.` }
}

export function notAsDriven(faulty: string[]): string {
  return `${inWords(faulty, 'and')} ${faulty.length > 1 ? 'do' : 'does'} not read as driven`
}

/** A chip's operations, and what has been commanded so far. */
export interface Controls<State = unknown> {
  state(): State
  /** True while a pin is held in a way that must not outlive the host. */
  readonly needsGuard?: boolean
  /** Outputs that rest away from their safe level for now, because that level would switch something on. */
  readonly held?: Record<string, Level>
  /** The lines that must move for `off` to arrive. A lone pulse on one must light nothing. */
  readonly busLines: string[]
  /** The outputs have gone to rest, perhaps in the middle of a program, and repeats have stopped. */
  interrupted(): void
  /** Darkens the chip from any state. `faulty` names those of its lines that do not read as driven. */
  off(play: Play, faulty: string[]): Promise<void>
  /** Senses what `off` achieved, and tries any other means that the chip has if that is not enough. */
  checkOff(play: Play, faulty: string[]): Promise<OffCheck>
}

/** A chip on the bench, as its API methods reach it. */
export interface ChipAccess<OwnControls, Model = Circuit> {
  /** Throws if the board lacks the chip, or nothing is connected. */
  controls(): OwnControls
  model(): Model | undefined
  /** Undefined on hardware. */
  simulated(): SimulatedChip<unknown, unknown> | undefined
}

interface SectionSource {
  /** Where a relative path starts from; undefined for a board that may name no file. */
  folder?: string
  /** A file's contents, checked against the chip's entry in `chipFileSchemas`. */
  read(path: string): unknown
  /** The path is the field within the section. */
  errorAt(path: Problem['path'], message: string): Error
}

/** For a chip whose section of a board file can name other files. */
export interface SectionFiles<Config> {
  /** Reads what the section names into it. */
  load(config: Config, source: SectionSource): void
  /** The section as it is written to a file that stands alone. */
  written(config: Config): object
  library(): Partial<ChipLibrary>
}

/** All that the main process knows of one chip. */
export interface Chip<Config, OwnControls extends Controls = Controls, Model extends Circuit = Circuit> {
  /** One for each of its API methods. */
  handlers(chip: ChipAccess<OwnControls, Model>): object
  /** Describes `pinbench <key>` and adds the commands under it. */
  addCommands(command: Command, host: CommandHost<Config, OwnControls>): void
  /** Options of every command, each named after the field of the section that it takes the place of. */
  options?: { field: keyof Overrides; description: string; range: Range }[]
  capture: CaptureBus<Config, ReturnType<Model['state']>>
  prompts?: Prompts<Config, ReturnType<Model['state']>, PromptPicture>
  /** Both or neither: for a chip with something that a camera can see. */
  sight?: Sight<Config, PromptPicture>
  appearance?: Appearance<Config, ReturnType<Model['state']>>
  files?: SectionFiles<Config>

  /** Its logic alone, for decoding. */
  createModel(config: Config, observer: ModelObserver): ChipModel<ReturnType<Model['state']>>
  createCircuit(config: Config, surroundings: Surroundings): Model
  createControls(config: Config, bus: Bus): OwnControls
  /** Brings it from its power-on state to the one that its `idleMa` is for, if they can differ. */
  idle?(config: Config): Program
  /** Fewer chips, which the current steps read in the same way as these. For coverage's remedies. */
  shortened?(config: Config): Config
  /** In the order of a full plan. */
  steps: Step<Config>[]
  /** All that a run could leave untested. */
  aspects(config: Config): Aspect[]
}
