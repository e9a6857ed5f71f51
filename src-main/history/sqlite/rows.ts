import { createHash } from 'node:crypto'
import type { RunBasics } from '@shared/history/api'
import { NOT_RECORDED } from '@shared/board-test/caveats'
import { BenchError } from '@shared/errors'
import { distinctlyTitled, type StepResult, type Verdict } from '@shared/board-test/run'
import type { Connection } from './connection'
import type { DocumentReader } from './documents'

export interface RunRow {
  id: number
  serial: string
  serial_key: string
  attempt: number
  simulated: 0 | 1
  verdict: Verdict | null
  started_at: string
  ended_at: string | null
  operator: string
  station: string
  adapter: string
  app_version: string
  plan_name: string
  plan_id: number
  board_id: number
  warnings_id: number | null
  untested_id: number | null
  uid: string | null
  product_key: string
  plan_key: string
  retrying: string | null
}

/** Names a run on every bench. One from version 1 is named by its contents, so that all copies of the file agree. */
export function uidOf({ uid, id, serial, started_at, station, operator, adapter, plan_name }: RunRow): string {
  if (uid) return uid
  const contents = JSON.stringify([id, serial, started_at, station, operator, adapter, plan_name])
  return createHash('sha256')
    .update(contents)
    .digest('hex')
    .replace(/(.{8})(.{4})(.{4})(.{4})(.{12}).*/, '$1-$2-$3-$4-$5')
}

export function runRow(db: Connection, runId: number): RunRow {
  const row = db.first<RunRow>('SELECT * FROM runs WHERE id = ?', runId)
  if (!row) throw new BenchError('input', `There is no run ${runId} in the records.`)
  return row
}

export function basicsOf(row: RunRow, document: DocumentReader): RunBasics {
  const { id, serial, verdict, operator, station, started_at: startedAt, ended_at: endedAt } = row
  const warnings = row.warnings_id === null ? [] : document<string[]>(row.warnings_id)
  const untested = row.untested_id === null ? [NOT_RECORDED] : document<string[]>(row.untested_id)
  const simulated = Boolean(row.simulated)
  return { id, serial, verdict, simulated, startedAt, endedAt, operator, station, warnings, untested }
}

/** Earlier releases stored a repeated step under the title of the first. */
export function parseSteps(rows: { json: string }[]): StepResult[] {
  return distinctlyTitled(rows.map(({ json }) => JSON.parse(json)))
}

export function stepsOf(db: Connection, runId: number): StepResult[] {
  return parseSteps(db.all('SELECT json FROM steps WHERE run_id = ? ORDER BY position', runId))
}
