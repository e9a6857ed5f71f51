// The rules that this bench's file and the shared database both follow. Their tables have the same names for the
// same columns, so the SQL here serves both.
import { createHash } from 'node:crypto'
import { blamedSteps } from '@shared/board-test/explained'
import {
  distinctlyTitled,
  failedTitlesOf,
  findingsOf,
  hasFailed,
  placeLabelOf,
  placeNameOf,
  type Measurement,
  type RunHeader,
  type RunRecord,
  type StepResult,
} from '@shared/board-test/run'
import { serialKey } from '@shared/board-test/serial'
import type { PastFailure } from '@shared/history/repairs'
import { planKeyOf, productKeyOf } from '@shared/products/names'

/** A reference board can have failed, or been repaired, thousands of times. */
export const MOST_OF_A_BOARD = { failures: 5, repairs: 50 }

export type Columns = Record<string, string | number | boolean | null>

/** A board is its product and its serial together. A simulated one is never the real one. */
export type BoardKey = Pick<RunRecord, 'serial' | 'simulated' | 'board'>

/** The product of a row of `runs` or `repairs`. Earlier releases stored no keys, as they kept no former names. */
export const productIn = (table: string): string => `coalesce(${table}.product_key, ${table}.product)`

export const boardIn = (table: string): string => `${table}.serial_key, ${table}.simulated, ${productIn(table)}`

/** A board has its first pass, its failures and its retests under each plan apart. */
export const boardAndPlanIn = (table: string): string =>
  `${boardIn(table)}, coalesce(${table}.plan_key, ${table}.plan_name)`

/** To compare with `boardIn`. */
export function boardValues({ serial, simulated, board }: BoardKey): [string, boolean, string] {
  return [serialKey(serial), simulated, productKeyOf(board)]
}

/** The columns that `boardAndPlanIn` reads, with the names as they were on the day. */
export function boardColumns(run: RunHeader): Columns {
  return {
    serial: run.serial,
    serial_key: serialKey(run.serial),
    simulated: run.simulated,
    product: run.board.name,
    product_key: productKeyOf(run.board),
    plan_name: run.plan.name,
    plan_key: planKeyOf(run),
  }
}

export function headerColumns(run: RunHeader): Columns {
  const { operator, station, adapter, appVersion, startedAt } = run
  const started_at = new Date(startedAt).toISOString()
  return { ...boardColumns(run), operator, station, adapter, app_version: appVersion, started_at }
}

/** A plan, a board or a list of sentences is stored once, under its hash. */
export function documentOf(value: object): { sha256: string; json: string } {
  const json = JSON.stringify(value)
  return { sha256: createHash('sha256').update(json).digest('hex'), json }
}

/** Earlier releases stored a repeated step under the title of the first. */
export function parseSteps(rows: { json: string }[]): StepResult[] {
  return distinctlyTitled(rows.map(({ json }) => JSON.parse(json)))
}

/** The steps that the Pareto counts. */
export function blamedTitlesOf({ steps }: Pick<RunRecord, 'steps'>): string[] {
  const judged = steps.map((step): StepResult => (hasFailed(step) ? { ...step, outcome: 'fail' } : step))
  return blamedSteps({ steps: judged }).map(({ title }) => title)
}

export function whatFailedIn(steps: StepResult[]): Pick<PastFailure, 'failedSteps' | 'places' | 'placeLabels'> {
  const findings = findingsOf({ steps })
  return {
    failedSteps: failedTitlesOf({ steps }),
    places: findings.map(placeNameOf),
    placeLabels: findings.map(placeLabelOf),
  }
}

/**
 * The columns that name a measurement's series. An operator's yes or no has none.
 * The shared database numbers a series by the `documentOf` these, so their order must never change.
 */
export function seriesColumns(
  { simulated, plan_name }: { simulated: boolean | number; plan_name: string },
  step: string,
  { name, unit, source }: Measurement,
): Columns | undefined {
  return source === 'measured' ? { simulated, plan_name, step, name, unit } : undefined
}

export const ALL_SERIES = 'SELECT id, simulated, plan_name AS plan, step, name, unit FROM series'

/** Steps from name to name through the column's index, where DISTINCT would read all of it. */
export const namesQuery = (column: 'plan_name' | 'station'): string =>
  `WITH RECURSIVE names (name) AS (
     SELECT min(${column}) FROM runs
     UNION ALL SELECT (SELECT min(${column}) FROM runs WHERE ${column} > name) FROM names WHERE name IS NOT NULL
   ) SELECT name FROM names WHERE name IS NOT NULL`

/** Takes `boardValues`. */
export const REPAIRS_OF_BOARD = `
  SELECT uid, run_uid AS "runUid", action, finding, location, note, operator, station, recorded_at AS "recordedAt"
  FROM repairs WHERE (${boardIn('repairs')}) = ($1, $2, $3)
  ORDER BY recorded_at DESC, id DESC LIMIT ${MOST_OF_A_BOARD.repairs}`

/**
 * Whether the retest of a row of `repairs` passed; NULL until there is one. The retest is the board's next run under
 * the same plan that passes, or that fails after the repair was recorded: one may be recorded late.
 */
export const THEN_PASSED = `(
  SELECT judgement = 'pass' FROM runs WHERE (${boardAndPlanIn('runs')}) = (${boardAndPlanIn('repairs')})
    AND started_at > run_started_at AND (judgement = 'pass' OR judgement = 'fail' AND started_at > recorded_at)
  ORDER BY started_at, id LIMIT 1)`

/** Takes a product's key and `simulated`. `findings` is a query for the names of the places. */
export const fixesQuery = (findings: string): string =>
  `SELECT finding, action, location, count(DISTINCT run_uid) AS retested,
     count(DISTINCT run_uid) FILTER (WHERE then_passed) AS passed
   FROM (
     SELECT *, ${THEN_PASSED} AS then_passed FROM repairs
     WHERE ${productIn('repairs')} = $1 AND simulated = $2 AND finding IN (${findings})
   ) answers WHERE then_passed IS NOT NULL GROUP BY finding, action, location`
