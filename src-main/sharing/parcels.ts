// A bench's records as the rows of the shared database.
import type { RecordKind } from '@shared/sharing/api'
import { planKeyOf, productKeyOf } from '@shared/products/names'
import { failedTitlesOf, findingsOf, judgementOf, placeNameOf, type RunRecord } from '@shared/board-test/run'
import { serialKey } from '@shared/board-test/serial'
import { documentOf } from '../history/sqlite/documents'
import { blamedTitlesOf } from '../history/history'
import type { Records } from '../history/thread'
import { Refused, storable, type Sql } from './server'

type Row = Record<string, unknown>

/** Hex digits of a hash that a JavaScript number holds. */
const SERIES_ID_DIGITS = 13

/** One record: its own row, the rows that it shares with others, and those that belong to it. */
export interface Parcel {
  row: Row
  documents: { sha256: string; json: string }[]
  series: (Row & { id: number })[]
  steps: Row[]
  readings: Row[]
  /** Roughly. */
  bytes: number
}

export function measured({ simulated, plan, startedAt, steps }: RunRecord): Pick<Parcel, 'series' | 'readings'> {
  const rows = steps
    .flatMap(({ title, measurements }) => measurements.map((measurement) => ({ ...measurement, title })))
    .filter(({ source }) => source === 'measured')
    .map(({ title, name, unit, value, uncertainty, outcome, limit }, ordinal) => {
      const names = { simulated, plan_name: plan.name, step: title, name, unit }
      const id = parseInt(documentOf(names).sha256.slice(0, SERIES_ID_DIGITS), 16)
      const limits = {
        min: limit.min,
        max: limit.max,
        marginal_min: limit.marginalMin,
        marginal_max: limit.marginalMax,
      }
      return {
        series: { id, ordinal, ...names },
        reading: { series_id: id, ordinal, started_at: startedAt, value, uncertainty, outcome, ...limits },
      }
    })
  return { series: rows.map(({ series }) => series), readings: rows.map(({ reading }) => reading) }
}

async function runParcel(store: Records, id: number): Promise<Parcel> {
  const run = await store.get(id)
  const documents = [run.plan, run.board, run.warnings, run.untested].map(documentOf)
  const [plan_sha256, board_sha256, warnings_sha256, untested_sha256] = documents.map(({ sha256 }) => sha256)
  const blobs = await Promise.all(
    run.steps.map((step, position) => (step.hasTrace ? store.traceBlob(id, position) : undefined)),
  )
  const steps = run.steps.map((step, position) => {
    const blob = blobs[position]
    return { position, json: JSON.stringify(step), trace: blob && `\\x${Buffer.from(blob).toString('hex')}` }
  })
  const { serial, simulated, verdict, operator, station, adapter } = run
  const row = {
    ...{
      uid: await store.uidOf(id),
      serial,
      serial_key: serialKey(serial),
      simulated,
      verdict,
      operator,
      station,
      adapter,
    },
    ...{ started_at: run.startedAt, ended_at: run.endedAt, app_version: run.appVersion },
    ...{ product: run.board.name, plan_name: run.plan.name, judgement: judgementOf(run) },
    ...{ product_key: productKeyOf(run.board), plan_key: planKeyOf(run), is_stale: false },
    ...{
      failed_steps: failedTitlesOf(run),
      blamed_steps: blamedTitlesOf(run),
      places: findingsOf(run).map(placeNameOf),
    },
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

export async function insert<Result>(sql: Sql, table: string, rows: Row[], ending = ''): Promise<Result[]> {
  if (rows.length === 0) return []
  const columns = Object.keys(rows[0]).join(', ')
  return sql<Result>(
    `INSERT INTO ${table} (${columns}) SELECT ${columns} FROM json_populate_recordset(NULL::${table}, $1) ${ending}`,
    JSON.stringify(rows, (_name, value) => storable(value)),
  )
}

/** Every bench adds them in one order, so that no two can each wait for the other's row. */
export async function insertMissing<Each extends Row>(
  sql: Sql,
  table: string,
  key: string,
  rows: Each[],
): Promise<void> {
  const missing = new Map(rows.map((row) => [row[key], row]))
  if (missing.size === 0) return
  for (const row of await sql<Row>(`SELECT ${key} FROM ${table} WHERE ${key} = ANY ($1)`, [...missing.keys()]))
    missing.delete(row[key])
  await insert(sql, table, [...missing.values()], `ORDER BY ${key} ON CONFLICT DO NOTHING`)
}

/** Gives the number that were new. The uid's uniqueness decides, also between two who send the same one at once. */
export async function deliver(sql: Sql, table: string, parcels: Parcel[]): Promise<number> {
  await insertMissing(
    sql,
    'documents',
    'sha256',
    parcels.flatMap(({ documents }) => documents),
  )
  await insertMissing(
    sql,
    'series',
    'id',
    parcels.flatMap(({ series }) => series),
  )
  const rows = parcels.map(({ row }) => row)
  const added = await insert<{ id: number; uid: string }>(
    sql,
    table,
    rows,
    'ON CONFLICT (uid) DO NOTHING RETURNING id, uid',
  )
  const uids = rows.map(({ uid }) => uid)
  // A trigger can drop a row with no error.
  if ((await sql(`SELECT FROM ${table} WHERE uid = ANY ($1)`, uids)).length < uids.length)
    throw new Refused('the server did not keep it')
  for (const part of ['steps', 'readings'] as const) {
    const partsOf = (uid: string): Row[] => parcels.find(({ row }) => row.uid === uid)?.[part] ?? []
    await insert(
      sql,
      part,
      added.flatMap(({ id, uid }) => partsOf(uid).map((row) => ({ run_id: id, ...row }))),
    )
  }
  return added.length
}
