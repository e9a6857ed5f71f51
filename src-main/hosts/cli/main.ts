import { Command, CommanderError } from 'commander'
import { CHIP_FACTS, CHIP_KEYS } from '@shared/chips'
import { inWords } from '@shared/values/format'
import { APP_VERSION } from '../../files/version'
import { addCommonOptions } from '../../terminal/common-options'
import { EXIT, onOutputLost, printError, printNote, printText } from '../../terminal/output'

/** In the order of the help. */
const COMMANDS: [names: string[], load: () => Promise<(program: Command) => void>][] = [
  [['ports'], async () => (await import('../../adapters/commands')).addPortsCommand],
  [CHIP_KEYS, async () => (await import('../../bench/commands/chips')).addChipCommands],
  [['off'], async () => (await import('../../bench/commands/off')).addOffCommand],
  [['plan'], async () => (await import('../../plans/commands')).addPlanCommand],
  [['run'], async () => (await import('../../board-test/commands/run')).addRunCommand],
  [['teach'], async () => (await import('../../camera/commands')).addTeachCommand],
  [['coverage'], async () => (await import('../../coverage/commands')).addCoverageCommand],
  [['history'], async () => (await import('../../history/commands/history')).addHistoryCommand],
  [['repair'], async () => (await import('../../history/commands/repair')).addRepairCommand],
  [['sync'], async () => (await import('../../sharing/commands')).addSyncCommand],
  [['decode'], async () => (await import('../../signals/commands')).addDecodeCommand],
  [['flash'], async () => (await import('../../adapters/commands')).addFlashCommand],
  [['calibrate'], async () => (await import('../../adapters/commands')).addCalibrateCommand],
  [['serve'], async () => (await import('./serve')).addServeCommand],
]

const FAMILIES = Object.values(CHIP_FACTS).map(({ family }) => family)

const program = new Command('pinbench')
  .description(`Tests boards with the ${inWords(FAMILIES, 'and')}`)
  .version(APP_VERSION)
  .configureHelp({ showGlobalOptions: true })
  .configureOutput({ writeOut: printText, outputError: (message) => printNote(message.trimEnd()) })
  .exitOverride()
addCommonOptions(program)

/** Loading every command takes longer than most of them run, so one that is named first is loaded alone. */
async function main(): Promise<void> {
  const named = COMMANDS.filter(([names]) => names.includes(process.argv[2]))
  for (const [, load] of named.length ? named : COMMANDS) (await load())(program)
  await program.parseAsync()
}

// Whatever becomes of its output, a command must finish and leave the pins safe.
process.stdout.on('error', onOutputLost)
process.stderr.on('error', () => undefined)

main().catch((error: unknown) => {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? EXIT.done : EXIT.badInput
  else printError(error)
})
