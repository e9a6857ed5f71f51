import { leftOut, untestedChips } from '@shared/board-test/caveats'
import { findingsOf, probeOf } from '@shared/board-test/run'
import { localTime, verdictOf } from '@shared/board-test/run-format'
import { BenchError } from '@shared/errors'
import { PAGE_SIZE, type FailureCount, type RunFilter, type RunSummary, type Summary } from '@shared/history/api'
import { capabilityOf, formatIndex, formatMean, formatSigma } from '@shared/history/capability'
import { formatYield, pareto, runCount, yieldBasis, yieldPercent } from '@shared/history/yield'
import { replaceFile } from '../../files/disk'
import { reportFormatOf, runJson, writeReport } from '../../reports'
import { csvList } from '../../reports/csv'
import { outcomeOf, plannedSteps } from '../../reports/outline'
import { summaryReport } from '../../reports/summary'
import { caveatLines, printNote, type Outcome } from '../../terminal/output'
import { batchesOf, summaryOf, type History } from '../history'
import { storyOf } from '../story'
import { fixLines, repairLine } from './story'
import { noteWaiting, withHistory } from './with-history'

export interface HistoryOptions extends RunFilter {
  real?: boolean
  limit?: number
  run?: number
  yield?: boolean
  report?: string[]
}

function table(rows: (string | number)[][]): string[] {
  const cells = rows.map((row) => row.map(String))
  const widths = cells[0].map((_, column) => cells.reduce((widest, row) => Math.max(widest, row[column].length), 0))
  return cells.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widths[column]))
      .join('  ')
      .trimEnd(),
  )
}

function shownVerdict(run: Pick<RunSummary, 'verdict' | 'simulated'>): string {
  return `${verdictOf(run).toUpperCase()}${run.simulated ? ' (simulated)' : ''}`
}

function requireFormats({ run, report = [], yield: isYield }: HistoryOptions): void {
  const [what, only] = isYield ? ['The yield report', 'html'] : ['The list of runs', 'csv']
  for (const path of report)
    if (reportFormatOf(path) !== only && run === undefined)
      throw new BenchError(
        'input',
        `${what} is written as .${only}, not as ${path}. For one run's report, use --run ID.`,
      )
}

async function oneRun(history: History, id: number, reports: string[]): Promise<Outcome> {
  const run = await history.get(id)
  const story = await storyOf(history, run)
  for (const path of reports) await writeReport(path, run)
  const lines = [
    ...table([[`Run ${id}`, localTime(run.startedAt), run.serial, shownVerdict(run), leftOut(run)]]),
    ...table(plannedSteps(run).map((step) => ['', outcomeOf(step), step.title])),
    ...findingsOf(run).flatMap((finding) => [
      `${finding.place}: ${finding.summary}. Probe ${probeOf(finding)}.`,
      ...fixLines(story, finding),
    ]),
    ...story.repairs.map((repair) => `Repair. ${repairLine(repair)}`),
    ...caveatLines(run),
  ]
  return { text: lines, json: { ...runJson(run), ...(story.repairs.length > 0 && { repairs: story.repairs }) } }
}

function section(header: string[], rows: (string | number)[][]): string[] {
  return rows.length ? ['', ...table([header, ...rows])] : []
}

function capabilityOutcome(trends: Summary['trends']): { lines: string[]; json: object[] } {
  const json = trends.map(({ series: { plan, step, name, unit }, points }) => ({
    plan,
    step,
    name,
    unit,
    ...capabilityOf(points),
  }))
  const isOnePlan = new Set(json.map(({ plan }) => plan)).size === 1
  const rows = json
    .filter(({ cpk, drift }) => cpk !== null || drift)
    .map((each) => [
      ...(isOnePlan ? [] : [each.plan]),
      ...[`${each.step}: ${each.name}`, formatMean(each, each.unit), formatSigma(each, each.unit)],
      ...[formatIndex(each.cp), formatIndex(each.cpk), each.drift?.toUpperCase() ?? ''],
    ])
  return {
    lines: section([...(isOnePlan ? [] : ['Plan']), 'Measurement', 'Mean', 'σ', 'Cp', 'Cpk', 'Drift'], rows),
    json,
  }
}

async function yieldOf(history: History, options: HistoryOptions): Promise<Outcome> {
  const { from, to, plan, allStations, station, simulated = false, report = [] } = options
  const summary = await summaryOf(history, { from, to, plan, allStations, station, simulated })
  const { statistics } = summary
  for (const path of report) await replaceFile(path, summaryReport(summary))
  const percent = yieldPercent(statistics)
  if (!simulated && percent === null && (await history.catalog()).hasSimulatedRuns)
    printNote('Simulated runs are counted apart: add --simulated.')
  const failures = (what: string, counts: FailureCount[]): string[] => {
    const rows = pareto(counts).map(({ name, boards, cumulativePercent }) => [boards, `${cumulativePercent} %`, name])
    return section(['Boards', 'Cumulative', what], rows)
  }
  const stations = (statistics.stations ?? []).map((each) => [
    each.station,
    formatYield(each),
    yieldBasis(each),
    runCount(each),
  ])
  const capability = capabilityOutcome(summary.trends)
  const lines = [
    `First-pass yield of ${simulated ? 'simulated' : 'real'} boards: ${formatYield(statistics)}. ${yieldBasis(statistics)}.`,
    `Runs: ${Object.entries(statistics.runs)
      .map(([verdict, count]) => `${count} ${verdict}`)
      .join(', ')}.`,
    ...section(['Station', 'Yield', 'Boards', 'Runs'], stations),
    ...failures('Failed step', statistics.failures.bySteps),
    ...failures('Place', statistics.failures.byPlaces),
    ...capability.lines,
  ]
  return { text: lines, json: { simulated, yieldPercent: percent, ...statistics, trends: capability.json } }
}

async function allRuns(history: History, filter: RunFilter): Promise<RunSummary[]> {
  const runs: RunSummary[] = []
  for await (const batch of batchesOf(history, filter)) runs.push(...batch)
  return runs
}

async function list(history: History, options: HistoryOptions, asJson: boolean): Promise<Outcome> {
  const { report = [], real, limit = asJson || report.length ? undefined : PAGE_SIZE } = options
  const filter = { ...options, simulated: real ? false : options.simulated }
  const { runs, more } = limit
    ? await history.search(filter, undefined, limit)
    : { runs: await allRuns(history, filter), more: false }
  for (const path of report) await replaceFile(path, csvList(runs))
  if (more && !options.limit) printNote(`These are the newest ${limit} runs; --limit shows more.`)
  const rows = runs.map((run) => [
    run.id,
    localTime(run.startedAt),
    ...(options.allStations ? [run.station] : []),
    run.serial,
    run.attempt,
    shownVerdict(run),
    run.failedSteps.join(', '),
    untestedChips(run).join(', '),
  ])
  const header = [
    'Run',
    'Started',
    ...(options.allStations ? ['Station'] : []),
    'Serial',
    'Attempt',
    'Verdict',
    'Failed steps',
    'Chips not tested',
  ]
  return { text: runs.length ? table([header, ...rows]) : 'No runs found.', json: runs }
}

export function historyOutcome(options: HistoryOptions, asJson: boolean): Promise<Outcome> {
  requireFormats(options)
  return withHistory(options.allStations, async (history, store) => {
    if (options.allStations) await noteWaiting(store)
    if (options.run !== undefined) return oneRun(history, options.run, options.report ?? [])
    return options.yield ? yieldOf(history, options) : list(history, options, asJson)
  })
}
