import type { Caveats } from '@shared/board-test/caveats'
import { probeOf, type RunRecord } from '@shared/board-test/run'
import { localTime, utcOffset, verdictOf } from '@shared/board-test/run-format'
import type { RunSummary } from '@shared/history/api'
import { formatCsv, keptAsText, type CsvCell } from '../files/csv'
import { outcomeOf, plannedSteps } from './outline'

const RUN_COLUMNS = ['Run', 'Serial', 'Verdict', 'Simulated', 'Started', 'Time zone', 'Operator', 'Station', 'Plan']
const STEP_COLUMNS = ['Step', 'Step outcome', 'Findings', 'Notes']
const VALUE_COLUMNS = ['Measurement', 'Value', 'Unit', 'Uncertainty', 'Source', 'Outcome']
const LIMIT_COLUMNS = ['Min', 'Marginal min', 'Marginal max', 'Max']
const CAVEAT_COLUMNS = ['Warnings', 'Not tested']

function runCells(run: RunRecord | RunSummary): CsvCell[] {
  return [
    run.id,
    keptAsText(run.serial),
    verdictOf(run),
    run.simulated ? 'yes' : 'no',
    localTime(run.startedAt),
    `UTC${utcOffset(run.startedAt)}`,
    run.operator,
    run.station,
    typeof run.plan === 'string' ? run.plan : run.plan.name,
  ]
}

function caveatCells({ warnings, untested }: Caveats): CsvCell[] {
  return [warnings.join(' | '), untested.join(' | ')]
}

/** One table with a row for each measurement, so that the reports of many boards can be stacked and pivoted. */
export function csvReport(run: RunRecord): string {
  const header = [...RUN_COLUMNS, ...STEP_COLUMNS, ...VALUE_COLUMNS, ...LIMIT_COLUMNS]
  const rows = plannedSteps(run).flatMap((step) => {
    const findings = step.findings.map((finding) => `${finding.place}, ${probeOf(finding)}: ${finding.summary}`)
    const cells = [...runCells(run), step.title, outcomeOf(step), findings.join(' | '), step.notes.join(' | ')]
    if (step.measurements.length === 0) return [header.map((_, column) => cells[column])]
    return step.measurements.map(({ name, value, unit, uncertainty, source, by, outcome, limit }) => [
      ...cells,
      ...[name, value, unit, uncertainty, by ?? source, outcome],
      ...[limit.min, limit.marginalMin, limit.marginalMax, limit.max],
    ])
  })
  return formatCsv([[...header, ...CAVEAT_COLUMNS], ...rows.map((row) => [...row, ...caveatCells(run)])])
}

/** A long list is made in pieces, so as not to hold up the bench. Only the first has the header. */
export function csvList(runs: RunSummary[], isFirstPiece = true): string {
  const header = [...RUN_COLUMNS, 'Attempt', 'Failed steps', ...CAVEAT_COLUMNS]
  const rows = runs.map((run) => [...runCells(run), run.attempt, run.failedSteps.join(' | '), ...caveatCells(run)])
  return isFirstPiece ? formatCsv([header, ...rows]) : formatCsv(rows, { bom: false })
}
