/** What a chip's command has to say, for a person and for a script. */
export interface CommandResult {
  /** One line, or a list of lines. */
  text: string | string[]
  json: object
  /** The board is faulty, which the exit code tells. */
  foundFault?: boolean
}

/** A chip on the simulated board, for exporting what an instrument would see of it. */
export interface SimulatedChip<Config, State> {
  config: Config
  state: State
  /** The names of the board's faults. */
  faults: readonly string[]
}

interface CommandSetup<Config> {
  /** Let simulated time follow the wall clock, for a command that holds until Ctrl-C. */
  paced?: boolean
  /** Changes or refuses the board's section before anything is connected. */
  adapt?(config: Config): Config
}

/** The command line, as a chip's commands see it. */
export interface CommandHost<Config, Controls> {
  /** Connects as the common options say, does the work and prints its result. */
  withChip(
    work: (
      controls: Controls,
      config: Config,
      simulated: () => SimulatedChip<Config, unknown> | undefined,
    ) => Promise<CommandResult>,
    setup?: CommandSetup<Config>,
  ): Promise<void>
  /** Writes to standard error. */
  note(text: string): void
}
