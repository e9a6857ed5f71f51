import { createHash } from 'node:crypto'
import { NOT_RECORDED } from '@shared/board-test/caveats'
import type { StepResult, Verdict } from '@shared/board-test/run'
import { BenchError } from '@shared/errors'
import type { RunBasics } from '@shared/history/api'
import { documentOf, parseSteps } from '../rules'
import type { Connection } from './connection'

export interface RunRow {
  id: number
  serial: string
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
  uid: string | null
  retrying: string | null
  /** Lists, as JSON. */
  warnings: string | null
  untested: string | null
}

export const RUN_ROW = `runs.*, (SELECT json FROM documents WHERE id = warnings_id) AS warnings,
  (SELECT json FROM documents WHERE id = untested_id) AS untested`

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
  const row = db.first<RunRow>(`SELECT ${RUN_ROW} FROM runs WHERE id = ?`, runId)
  if (!row) throw new BenchError('input', `There is no run ${runId} in the records.`)
  return row
}

export function basicsOf(row: RunRow): RunBasics {
  const { id, serial, verdict, operator, station, started_at: startedAt, ended_at: endedAt } = row
  const warnings = row.warnings === null ? [] : JSON.parse(row.warnings)
  const untested = row.untested === null ? [NOT_RECORDED] : JSON.parse(row.untested)
  const simulated = Boolean(row.simulated)
  return { id, serial, verdict, simulated, startedAt, endedAt, operator, station, warnings, untested }
}

export function stepsOf(db: Connection, runId: number): StepResult[] {
  return parseSteps(db.all('SELECT json FROM steps WHERE run_id = ? ORDER BY position', runId))
}

export function documentId(db: Connection, value: object): number {
  const { sha256, json } = documentOf(value)
  return db.idOf('documents', { sha256 }, { json })
}

export function documentAt<Document>(db: Connection, id: number): Document {
  return JSON.parse(db.all<{ json: string }>('SELECT json FROM documents WHERE id = ?', id)[0].json)
}
