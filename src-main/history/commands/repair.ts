import type { Command } from 'commander'
import { MAX_REPAIR_TEXT, type RepairRequest } from '@shared/history/api'
import { oneOf } from '@shared/values/arguments'
import { BenchError } from '@shared/errors'
import { REPAIR_ACTIONS } from '@shared/history/repairs'
import { findingsOf, placeNameOf, probeOf, type RunRecord } from '@shared/board-test/run'
import { counting } from './history'
import { printOutcome } from '../../terminal/output'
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

/** A finding goes by any name that is shown for it, or by a part of one that no other has: `D22` for `U7 pin 10, D22`. */
function findingAt(run: RunRecord, written: string): number {
  const findings = findingsOf(run)
  const offered = findings.map(placeNameOf)
  const others = findings.map((finding) => [finding.place, probeOf(finding)])
  const parts = findings.map((finding) => probeOf(finding).split(/, | and | (?=pin )/))
  const isWritten = (name: string): boolean => name.toUpperCase() === written.trim().toUpperCase()
  if (offered.some(isWritten)) return offered.findIndex(isWritten)
  for (const names of [others, parts]) {
    const matches = names.flatMap((ofOne, index) => (ofOne.some(isWritten) ? index : []))
    if (matches.length === 1) return matches[0]
  }
  const known = offered.join('; ') || 'none'
  throw new BenchError('input', `"${written}" must name one finding of run ${run.id}. Its findings: ${known}.`)
}

async function repair({ run, place, allStations, ...request }: RepairOptions, asJson: boolean): Promise<void> {
  const [{ recordRepair }, { sendInBackground, withHistory }] = await Promise.all([
    import('../story'),
    import('./with-history'),
  ])
  const recorded = await withHistory(allStations, async (history, store) => {
    const finding = place === undefined ? undefined : findingAt(await history.get(run), place)
    return recordRepair(store, history, run, { ...request, finding })
  })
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
