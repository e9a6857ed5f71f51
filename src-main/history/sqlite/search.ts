import type { RunFilter, RunSummary } from '@shared/history/api'
import { failedTitlesOf } from '@shared/board-test/run'
import { serialKey } from '@shared/board-test/serial'
import type { Connection } from './connection'
import { documentReader } from './documents'
import { BOARD_COLUMNS } from '../history'
import { duringDays, runIdsOf } from './periods'
import { basicsOf, runRow, stepsOf, type RunRow } from './rows'
import { partsQuery } from './serials'

function summarizer(db: Connection): (row: RunRow) => RunSummary {
  const document = documentReader(db)
  return (row) => ({
    ...basicsOf(row, document),
    plan: row.plan_name,
    attempt: row.attempt,
    failedSteps: row.verdict === 'pass' ? [] : failedTitlesOf({ steps: stepsOf(db, row.id) }),
  })
}

/** Newest first, starting below the id `before`. */
export function findRuns(db: Connection, filter: RunFilter, limit: number, before = Infinity): RunSummary[] {
  const key = serialKey(filter.serial ?? '')
  const { first, last } = runIdsOf(db, filter)
  const [start, end] = duringDays(filter)
  const part = filter.wholeSerial ? '' : key
  const searched = key && !part ? 'runs INDEXED BY runs_by_serial' : 'runs'
  const id = part ? 'serial_parts.rowid' : 'id'
  // libsql binds every number as a real, and the full-text index narrows its search only by an integer.
  const conditions = Object.entries({
    [`${id} >= CAST(? AS INTEGER)`]: first,
    [`${id} <= CAST(? AS INTEGER)`]: Math.min(last, before - 1),
    'started_at >= ?': start,
    'started_at < ?': end,
    'serial_parts MATCH ?': part ? partsQuery(part) : undefined,
    [part ? 'instr(serial_key, ?)' : 'serial_key = ?']: key || undefined,
    'verdict = ?': filter.verdict,
    'simulated = ?': filter.simulated === undefined ? undefined : Number(filter.simulated),
    'plan_name = ?': filter.plan,
  }).filter((condition): condition is [string, string | number] => condition[1] !== undefined)
  return db
    .all<RunRow>(
      `SELECT runs.* FROM ${part ? `serial_parts CROSS JOIN runs ON id = ${id}` : searched}
       WHERE ${conditions.map(([sql]) => sql).join(' AND ')} ORDER BY ${id} DESC LIMIT ?`,
      ...conditions.map(([, value]) => value),
      limit,
    )
    .map(summarizer(db))
}

/** The runs of one board that lie nearest to this one, oldest first. A reference board can have thousands. */
export function attemptsAround(db: Connection, runId: number, eachWay: number): RunSummary[] {
  const run = runRow(db, runId)
  const nearest = (side: string): RunSummary[] =>
    db
      .all<RunRow>(
        `SELECT runs.* FROM runs WHERE ${BOARD_COLUMNS} = (?, ?, ?) AND ${side} LIMIT ?`,
        ...[run.serial_key, run.simulated, run.product_key, runId, eachWay],
      )
      .map(summarizer(db))
  return [...nearest('id <= ? ORDER BY id DESC').reverse(), ...nearest('id > ? ORDER BY id')]
}

/** Steps from name to name through the index, where DISTINCT would read all of it. */
export function planNames(db: Connection): string[] {
  return db
    .all<{ name: string }>(
      `WITH RECURSIVE plans (name) AS (
         SELECT min(plan_name) FROM runs
         UNION ALL SELECT (SELECT min(plan_name) FROM runs WHERE plan_name > name) FROM plans WHERE name IS NOT NULL
       ) SELECT name FROM plans WHERE name IS NOT NULL`,
    )
    .map(({ name }) => name)
}
