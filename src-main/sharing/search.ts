import type { RunRecord, StepResult } from '@shared/board-test/run'
import { BenchError } from '@shared/errors'
import type { RunFilter, RunSummary } from '@shared/history/api'
import { Conditions } from '../history/conditions'
import { boardIn, parseSteps } from '../history/rules'
import type { Sql } from './server'

/** The newest runs tell how common a part of a serial is. A common one is sought in order, a rare one in the index. */
const RUNS_READ_IN_ORDER = { first: 2000, most: 60_000 }

const NEWEST_FIRST = 'ORDER BY started_at DESC, id DESC'

const documentAs = (name: string): string =>
  `(SELECT json::json FROM documents WHERE sha256 = ${name}_sha256) AS ${name}`

const BASICS = `id, serial, verdict, simulated, started_at AS "startedAt", ended_at AS "endedAt", operator, station,
  ${documentAs('warnings')}, ${documentAs('untested')}`

function summaries(sql: Sql, page: string, values: unknown[]): Promise<RunSummary[]> {
  return sql<RunSummary>(
    `SELECT ${BASICS}, plan_name AS plan, (SELECT attempt FROM run_list WHERE run_id = page.id) AS attempt,
       failed_steps AS "failedSteps"
     FROM (${page}) page ${NEWEST_FIRST}`,
    ...values,
  )
}

export async function findRuns(sql: Sql, filter: RunFilter, limit: number, before?: number): Promise<RunSummary[]> {
  const where = new Conditions(filter).and('(started_at, id) < (SELECT started_at, id FROM runs WHERE id = ?)', before)
  const key = where.serialPart
  const page = `${NEWEST_FIRST} LIMIT ${where.parameter(limit)}`
  if (!key) return summaries(sql, `SELECT * FROM runs WHERE ${where} ${page}`, where.values)

  // The planner cannot tell how common a part is, and its wrong guess reads every run.
  const part = `$${where.values.length + 1}`
  const amongNewest = (runs: number): Promise<RunSummary[]> => {
    const newest = `SELECT * FROM runs WHERE ${where} ${NEWEST_FIRST} LIMIT ${runs}`
    const matches = `SELECT * FROM (${newest}) runs WHERE strpos(serial_key, ${part}) > 0 ${page}`
    return summaries(sql, matches, [...where.values, key])
  }
  const { first, most } = RUNS_READ_IN_ORDER
  let found = await amongNewest(first)
  if (found.length < limit && (found.length * most) / first > limit) found = await amongNewest(most)
  if (found.length === limit) return found
  await sql('SET LOCAL enable_seqscan = off')
  const byIndex = `WITH matches AS MATERIALIZED (SELECT * FROM runs WHERE endings(serial_key) @@ ${part}::tsquery)
    SELECT * FROM matches runs WHERE ${where} ${page}`
  return summaries(sql, byIndex, [...where.values, `'${key.replace(/['\\]/g, '\\$&')}':*`])
}

/** A reference board can have thousands. */
export async function attemptsAround(sql: Sql, runId: number, eachWay: number): Promise<RunSummary[]> {
  const nearest = (side: string, order: string): string =>
    `(SELECT runs.* FROM runs this, LATERAL (
        SELECT * FROM runs WHERE (${boardIn('runs')}) = (${boardIn('this')})
          AND (started_at, id) ${side} (this.started_at, this.id) ${order} LIMIT $2
      ) runs WHERE this.id = $1)`
  const page = `${nearest('<=', NEWEST_FIRST)} UNION ALL ${nearest('>', 'ORDER BY started_at, id')}`
  return (await summaries(sql, page, [runId, eachWay])).reverse()
}

export async function runColumns<Row>(sql: Sql, columns: string, runId: number): Promise<Row> {
  const [row] = await sql<Row>(`SELECT ${columns} FROM runs WHERE id = $1`, runId)
  if (!row) throw new BenchError('input', `There is no run ${runId} in the shared database.`)
  return row
}

export async function recordOf(sql: Sql, runId: number): Promise<RunRecord> {
  const columns = `${BASICS}, adapter, app_version AS "appVersion", ${documentAs('plan')}, ${documentAs('board')}`
  const run = await runColumns<Omit<RunRecord, 'steps'>>(sql, columns, runId)
  return { ...run, steps: await stepsOf(sql, runId) }
}

export async function stepsOf(sql: Sql, runId: number): Promise<StepResult[]> {
  return parseSteps(await sql('SELECT json FROM steps WHERE run_id = $1 ORDER BY position', runId))
}
