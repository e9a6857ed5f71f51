import { Option, type Command } from 'commander'
import { VERDICTS } from '@shared/board-test/run'
import { localDay } from '@shared/board-test/run-format'
import { BenchError } from '@shared/errors'
import { MAX_SEARCH_LENGTH, PAGE_SIZE } from '@shared/history/api'
import { numberIn, oneOf } from '@shared/values/arguments'
import { repeatable } from '../../terminal/options'
import { printOutcome } from '../../terminal/output'
import type { HistoryOptions } from './history-outcome'

const FILTERS = ['serial', 'verdict', 'from', 'to', 'plan', 'station', 'real', 'simulated', 'limit']

/** The year comes first, because 01/02/2026 is a different day in different countries. */
function parseDay(written: string): string {
  const text = written.normalize('NFKC').trim().toLowerCase()
  if (text === 'today') return localDay(new Date())
  const [, year, month, day] = (/^([1-9]\d{3})[-/.](\d\d?)[-/.](\d\d?)$/.exec(text) ?? []).map(Number)
  const date = new Date(year, month - 1, day, 12)
  if (date.getMonth() === month - 1 && date.getDate() === day) return localDay(date)
  throw new BenchError('input', `A date is written YYYY-MM-DD, or "today", and must exist; not "${written}".`)
}

function parseSearch(written: string): string {
  if (written.length <= MAX_SEARCH_LENGTH) return written
  throw new BenchError('input', `A search has at most ${MAX_SEARCH_LENGTH} characters, not ${written.length}.`)
}

export const counting = (name: string): ((written: string) => number) =>
  numberIn({ name, min: 1, max: 1e9, whole: true })

export function addHistoryCommand(program: Command): void {
  program
    .command('history')
    .description('list stored runs, newest first')
    .option('--serial <text>', 'only serials that contain this, in any letter case', parseSearch)
    .option('--verdict <verdict>', VERDICTS.join(', '), oneOf('The verdict', VERDICTS))
    .option('--from <day>', 'the first local day: YYYY-MM-DD or today', parseDay)
    .option('--to <day>', 'the last local day', parseDay)
    .option('--plan <name>', 'only runs of the plan with this name')
    .option('--all-stations', "read the shared database, not this bench's records")
    .addOption(
      new Option('--station <name>', "only this station's runs in the shared database").implies({ allStations: true }),
    )
    .addOption(new Option('--real', 'only runs on real boards').conflicts('simulated'))
    .option('--simulated', 'only simulated runs')
    .option(
      '--limit <n>',
      `at most this many (default: ${PAGE_SIZE}; all with --json or --report)`,
      counting('The limit'),
    )
    .addOption(
      new Option('--run <id>', 'show this run').argParser(counting('The run')).conflicts([...FILTERS, 'yield']),
    )
    .addOption(
      new Option('--yield', 'show first-pass yield and failures, of real boards unless --simulated').conflicts([
        'serial',
        'verdict',
        'limit',
      ]),
    )
    .option(
      '--report <file>',
      'write the list (.csv), a run (.html, .csv, .xml, .json) or the yield (.html); repeatable',
      repeatable,
    )
    .action(async (options: HistoryOptions) => {
      const { historyOutcome } = await import('./history-outcome')
      const { json = false } = program.opts()
      printOutcome(await historyOutcome(options, json), json)
    })
}
