import type { Command } from 'commander'
import {
  describeTightLimit,
  FAULT_OUTCOMES,
  goodBoardWarning,
  likenessNote,
  missesByRemedy,
  OUTCOME_WORDS,
  outcomeCounts,
  TIGHT_LIMITS,
  type CoverageReport,
} from '@shared/coverage/report'
import { BenchError } from '@shared/errors'
import { plural } from '@shared/values/format'
import { generatePlan, loadPlan } from '../plans/plan'
import { boardFrom, requireRail, type CommonOptions } from '../terminal/options'
import { EXIT, printOutcome } from '../terminal/output'
import { capabilitiesFor, measureCoverage } from '.'

const LINE_WIDTH = 100

/** As many names as fit on a line. */
function someOf(faults: string[], width: number): string {
  const line = (count: number): string =>
    [...faults.slice(0, count), ...(count < faults.length ? [`and ${faults.length - count} more`] : [])].join('  ')
  let count = 1
  while (count < faults.length && line(count + 1).length <= width) count++
  return line(count)
}

export function describeCoverage(report: CoverageReport): string[] {
  const width = `${report.total}`.length + 3
  const row = (figure: string, text: string): string => `${figure.padStart(width)}  ${text}`
  const counts = outcomeCounts(report)
  const remedies = missesByRemedy(report).flatMap(({ remedy, faults }) => [
    row(`+${faults.length}`, remedy),
    row('', `  ${someOf(faults, LINE_WIDTH - width - 4)}`),
  ])
  return [
    [goodBoardWarning(report)],
    report.tightLimits.length
      ? [TIGHT_LIMITS, ...report.tightLimits.map((each) => `  ${describeTightLimit(each)}`)]
      : [],
    [
      `"${report.plan}" against ${plural(report.total, 'single fault')} on the simulated board:`,
      ...FAULT_OUTCOMES.map((outcome) =>
        row(`${counts[outcome]}`, `${OUTCOME_WORDS[outcome].title.toLowerCase()}: ${OUTCOME_WORDS[outcome].meaning}`),
      ),
    ],
    remedies.length ? ['What would catch the missed:', ...remedies] : [],
    [likenessNote(report), report.located < report.total && '--json names every fault that is missed or only caught.'],
  ]
    .map((lines) => lines.flatMap((line) => line || []))
    .flatMap((lines) => (lines.length ? ['', ...lines] : []))
    .slice(1)
}

/** One line that rewrites itself, on a terminal only. */
function showProgress(text: string): void {
  if (process.stderr.isTTY) process.stderr.write(`\r${text}\x1b[K`)
}

export function addCoverageCommand(program: Command): void {
  program
    .command('coverage')
    .description('run a plan against every single fault that the board can have')
    .argument('[plan]', "a plan file (default: the board's full plan)")
    .action(async (planPath?: string) => {
      const options = program.opts<CommonOptions>()
      if (
        options.adapter !== 'sim' ||
        (options.supply ?? 'sim') !== 'sim' ||
        options.port ||
        options.fault ||
        options.vcd
      )
        throw new BenchError(
          'input',
          'Coverage simulates each fault by itself, so it takes no --adapter, --port, --fault, --vcd or real --supply.',
        )
      const board = requireRail(options, boardFrom(options))
      const report = await measureCoverage(
        board,
        planPath === undefined ? generatePlan(board, capabilitiesFor(board)) : loadPlan(planPath, board),
        { onProgress: (done, total) => showProgress(`Simulating fault ${done + 1} of ${total}`) },
      ).finally(() => showProgress(''))
      const isWhole = report.goodBoard === 'pass' && report.missed.length === 0 && report.tightLimits.length === 0
      printOutcome(
        {
          text: describeCoverage(report),
          json: { simulated: true, ...report },
          exitCode: isWhole ? EXIT.done : EXIT.found,
        },
        options.json,
      )
    })
}
