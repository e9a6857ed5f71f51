import { placeLabelOf, placeNameOf, type StepResult } from '@shared/board-test/run'
import {
  TREND_POINTS,
  type Counts,
  type FailureCount,
  type Scope,
  type Span,
  type Statistics,
  type TrendPoint,
} from '@shared/history/api'
import { Conditions } from '../history/conditions'
import { countsOf, ranked } from '../history/history'
import { productIn } from '../history/rules'
import { IS_EARLIER } from './schema'
import type { Sql } from './server'

interface Tally {
  station: string
  name: string
  count: number
}

const stepsIn = (table: string): string => `coalesce(${table}.blamed_steps, ${table}.failed_steps)`
const placesIn = (table: string): string => `${table}.places`

/** A board counts once for each name, in the run that first showed it, on whichever bench. `runId` is one such run. */
function failuresBy(
  sql: Sql,
  namesIn: (table: string) => string,
  where: Conditions,
): Promise<(FailureCount & { runId: number })[]> {
  return sql(
    `SELECT name, count(DISTINCT id) AS boards, max(id) AS "runId" FROM runs, unnest(${namesIn('runs')}) name
     WHERE ${where} AND ${namesIn('runs')} <> '{}' AND NOT EXISTS (
       SELECT FROM runs earlier WHERE ${IS_EARLIER}
         AND ${namesIn('earlier')} <> '{}' AND name = ANY (${namesIn('earlier')}))
     GROUP BY name, ${productIn('runs')}`,
    ...where.values,
  )
}

/** The pins are not in a column, so each place takes its label from the last of the product's runs that counts for it. */
async function failuresByPlace(sql: Sql, where: Conditions): Promise<FailureCount[]> {
  const failures = await failuresBy(sql, placesIn, where)
  const steps = await sql<{ runId: number; json: string }>(
    `SELECT run_id AS "runId", json FROM steps WHERE run_id = ANY ($1) AND json NOT LIKE '%"findings":[]%'`,
    failures.map(({ runId }) => runId),
  )
  const labels = new Map(
    steps.flatMap(({ runId, json }) =>
      (JSON.parse(json) as StepResult).findings.map((each) => [`${runId} ${placeNameOf(each)}`, placeLabelOf(each)]),
    ),
  )
  return failures.map((each) => ({ ...each, label: labels.get(`${each.runId} ${each.name}`) }))
}

export async function statisticsOf(sql: Sql, scope: Scope): Promise<Statistics> {
  const where = new Conditions(scope)
  const tally = (name: string, table: string): Promise<Tally[]> =>
    sql<Tally>(
      `SELECT station, ${name} AS name, count(*) FROM ${table} runs WHERE ${where} GROUP BY 1, 2`,
      ...where.values,
    )
  const runs = await tally('verdict', 'runs')
  const boards = await tally(`CASE WHEN passed THEN 'pass' ELSE 'fail' END`, 'first_pass_list')

  const counts = (station?: string): Counts => {
    const total = (tallies: Tally[]) => (name: string) =>
      tallies
        .filter((each) => each.name === name && each.station === (station ?? each.station))
        .reduce((sum, { count }) => sum + count, 0)
    return countsOf(total(runs), total(boards))
  }
  const stations = [...new Set(runs.map(({ station }) => station))].sort()
  return {
    ...counts(),
    failures: {
      bySteps: ranked(await failuresBy(sql, stepsIn, where)),
      byPlaces: ranked(await failuresByPlace(sql, where)),
    },
    stations: stations.map((station) => ({ station, ...counts(station) })),
  }
}

export async function trendOf(sql: Sql, seriesId: number, { from, to, station }: Span): Promise<TrendPoint[]> {
  const where = new Conditions({ from, to, station }, 'readings').and('series_id = ?', seriesId)
  const rows = await sql<Omit<TrendPoint, 'uncertainty'> & { uncertainty: number | null }>(
    `SELECT name, value, unit, uncertainty, 'measured' AS source, outcome, run_id AS "runId", serial, station,
       readings.started_at AS "startedAt", json_strip_nulls(json_build_object(
         'min', min, 'max', max, 'marginalMin', marginal_min, 'marginalMax', marginal_max)) AS limit
     FROM readings JOIN runs ON runs.id = run_id JOIN series ON series.id = series_id WHERE ${where}
     ORDER BY readings.started_at DESC, run_id DESC, readings.ordinal DESC LIMIT ${TREND_POINTS}`,
    ...where.values,
  )
  return rows.map((row) => ({ ...row, uncertainty: row.uncertainty ?? undefined })).reverse()
}
