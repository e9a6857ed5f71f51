import type { Command } from 'commander'
import { BenchError } from '@shared/errors'
import { MAX_REPAIR_TEXT, type RepairRequest } from '@shared/history/api'
import { REPAIR_ACTIONS } from '@shared/history/repairs'
import { oneOf } from '@shared/values/arguments'
import { printOutcome } from '../../terminal/output'
import { counting } from './history'
import { repairLine } from './story'

interface RepairOptions extends Omit<RepairRequest, 'finding'> {
  run: number
  place?: string
  allStations?: boolean
}

function shortText(written: string): string {
  if (written.length <= MAX_REPAIR_TEXT) return written.trim()
  throw new BenchError('input', `A repair's text has at most ${MAX_REPAIR_TEXT} characters, not ${written.length}.`)
}

async function repair({ run, allStations, ...request }: RepairOptions, asJson: boolean): Promise<void> {
  const [{ recordRepair }, { sendInBackground, withHistory }] = await Promise.all([
    import('../story'),
    import('./with-history'),
  ])
  const recorded = await withHistory(allStations, (history, store) => recordRepair(store, history, run, request))
  printOutcome({ text: repairLine(recorded), json: recorded }, asJson)
  sendInBackground()
}

export function addRepairCommand(program: Command): void {
  program
    .command('repair')
    .description('record what was done about a failed run')
    .requiredOption('--run <id>', 'the failed run', counting('The run'))
    .requiredOption('--action <action>', REPAIR_ACTIONS.join(', '), oneOf('The action', REPAIR_ACTIONS))
    .option('--place <place>', 'the finding that it answers, where the run has several')
    .option('--location <text>', 'where the work was done (default: where that finding points)', shortText)
    .option('--note <text>', 'anything else', shortText)
    .option('--operator <name>', 'who did it', shortText)
    .option('--all-stations', "the run's number is the shared database's")
    .action((options: RepairOptions) => repair(options, program.opts().json))
}
