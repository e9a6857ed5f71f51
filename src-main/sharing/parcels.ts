// A bench's records as the rows of the shared database.
import { failedTitlesOf, findingsOf, judgementOf, placeNameOf, type RunRecord } from '@shared/board-test/run'
import type { RecordKind } from '@shared/sharing/api'
import { blamedTitlesOf, documentOf, headerColumns, seriesColumns } from '../history/rules'
import type { Records } from '../history/thread'
import { recordOf } from './search'
import { Refused, storable, type Sql } from './server'

type Row = Record<string, unknown>

/** Hex digits of a hash that a JavaScript number holds. */
const SERIES_ID_DIGITS = 13
const REINDEX_BATCH = 100

const MAY_REWRITE = `SELECT WHERE has_table_privilege('runs', 'UPDATE') AND has_table_privilege('readings', 'DELETE')`

/** One record: its own row, the rows that it shares with others, and those that belong to it. */
export interface Parcel {
  row: Row
  documents: Row[]
  series: Row[]
  steps: Row[]
  readings: Row[]
  /** Roughly. */
  bytes: number
}

function measured({ simulated, plan, startedAt, steps }: RunRecord): Pick<Parcel, 'series' | 'readings'> {
  const [series, readings]: Row[][] = [[], []]
  for (const { title, measurements } of steps)
    for (const measurement of measurements) {
      const names = seriesColumns({ simulated, plan_name: plan.name }, title, measurement)
      if (!names) continue
      const id = parseInt(documentOf(names).sha256.slice(0, SERIES_ID_DIGITS), 16)
      const ordinal = readings.length
      const { value, uncertainty, outcome, limit } = measurement
      const limits = {
        min: limit.min,
        max: limit.max,
        marginal_min: limit.marginalMin,
        marginal_max: limit.marginalMax,
      }
      series.push({ id, ordinal, ...names })
      readings.push({ series_id: id, ordinal, started_at: startedAt, value, uncertainty, outcome, ...limits })
    }
  return { series, readings }
}

/** What is worked out from a run's steps, by rules that a release may correct. */
function judgedColumns(run: RunRecord): Row {
  return {
    judgement: judgementOf(run),
    failed_steps: failedTitlesOf(run),
    blamed_steps: blamedTitlesOf(run),
    is_stale: false,
  }
}

async function runParcel(store: Records, id: number): Promise<Parcel> {
  const run = await store.get(id)
  const documents = [run.plan, run.board, run.warnings, run.untested].map(documentOf)
  const [plan_sha256, board_sha256, warnings_sha256, untested_sha256] = documents.map(({ sha256 }) => sha256)
  const steps = await Promise.all(
    run.steps.map(async (step, position) => {
      const blob = step.hasTrace ? await store.traceBlob(id, position) : undefined
      return { position, json: JSON.stringify(step), trace: blob && `\\x${Buffer.from(blob).toString('hex')}` }
    }),
  )
  const row = {
    ...headerColumns(run),
    ...judgedColumns(run),
    uid: await store.uidOf(id),
    verdict: run.verdict,
    ended_at: run.endedAt,
    places: findingsOf(run).map(placeNameOf),
    ...{ plan_sha256, board_sha256, warnings_sha256, untested_sha256 },
  }
  const texts = [...documents.map(({ json }) => json), ...steps.flatMap(({ json, trace = '' }) => [json, trace])]
  return { row, documents, steps, ...measured(run), bytes: texts.reduce((sum, text) => sum + text.length, 0) }
}

async function repairParcel(store: Records, id: number): Promise<Parcel> {
  const row = Object.fromEntries(Object.entries(await store.outbox.repairRow(id)).filter(([column]) => column !== 'id'))
  return { row, documents: [], series: [], steps: [], readings: [], bytes: JSON.stringify(row).length }
}

export function parcelOf(store: Records, kind: RecordKind, id: number): Promise<Parcel> {
  return (kind === 'run' ? runParcel : repairParcel)(store, id)
}

async function insert<Result>(sql: Sql, table: string, rows: Row[], ending = ''): Promise<Result[]> {
  if (rows.length === 0) return []
  const columns = Object.keys(rows[0]).join(', ')
  return sql<Result>(
    `INSERT INTO ${table} (${columns}) SELECT ${columns} FROM json_populate_recordset(NULL::${table}, $1) ${ending}`,
    JSON.stringify(rows, (_name, value) => storable(value)),
  )
}

/** Every bench adds them in one order, so that no two can each wait for the other's row. */
async function insertMissing(sql: Sql, table: string, key: string, rows: Row[]): Promise<void> {
  const missing = new Map(rows.map((row) => [row[key], row]))
  if (missing.size === 0) return
  for (const row of await sql<Row>(`SELECT ${key} FROM ${table} WHERE ${key} = ANY ($1)`, [...missing.keys()]))
    missing.delete(row[key])
  await insert(sql, table, [...missing.values()], `ORDER BY ${key} ON CONFLICT DO NOTHING`)
}

/** Gives the number that were new. The uid's uniqueness decides, also between two who send the same one at once. */
export async function deliver(sql: Sql, table: string, parcels: Parcel[]): Promise<number> {
  const all = (part: 'documents' | 'series' | 'row'): Row[] => parcels.flatMap<Row>((parcel) => parcel[part])
  await insertMissing(sql, 'documents', 'sha256', all('documents'))
  await insertMissing(sql, 'series', 'id', all('series'))
  const unlessThere = 'ON CONFLICT (uid) DO NOTHING RETURNING id, uid'
  const added = await insert<{ id: number; uid: string }>(sql, table, all('row'), unlessThere)
  const uids = all('row').map(({ uid }) => uid)
  // A trigger can drop a row with no error.
  if ((await sql(`SELECT FROM ${table} WHERE uid = ANY ($1)`, uids)).length < uids.length)
    throw new Refused('the server did not keep it')
  for (const part of ['steps', 'readings'] as const) {
    const partsOf = (uid: string): Row[] => parcels.find(({ row }) => row.uid === uid)?.[part] ?? []
    const rows = added.flatMap(({ id, uid }) => partsOf(uid).map((row) => ({ run_id: id, ...row })))
    await insert(sql, part, rows)
  }
  return added.length
}

/**
 * An earlier release took a repeated step for one, missed a failure whose retry was stopped, and blamed every step that
 * a fault failed. This counts some of its runs again, and leaves what was recorded as it is. False when none is left.
 */
export async function reindexSome(sql: Sql): Promise<boolean> {
  if ((await sql(MAY_REWRITE)).length === 0) return false
  const stale = await sql<{ id: number }>(
    'SELECT id FROM runs WHERE is_stale LIMIT $1 FOR UPDATE SKIP LOCKED',
    REINDEX_BATCH,
  )
  const runs: RunRecord[] = []
  for (const { id } of stale) runs.push(await recordOf(sql, id))
  const series = runs.flatMap((run) => measured(run).series)
  await insertMissing(sql, 'series', 'id', series)
  for (const run of runs) {
    const readings = measured(run).readings.map((row) => ({ run_id: run.id, ...row }))
    await sql('DELETE FROM readings WHERE run_id = $1', run.id)
    await insert(sql, 'readings', readings)
    const judged = judgedColumns(run)
    const changes = Object.keys(judged).map((column, index) => `${column} = $${index + 2}`)
    await sql(`UPDATE runs SET ${changes} WHERE id = $1`, run.id, ...Object.values(judged))
  }
  return stale.length === REINDEX_BATCH
}
