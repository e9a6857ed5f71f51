import type { StepResult } from '@shared/board-test/run'
import { serialKey } from '@shared/board-test/serial'
import { boardIn } from '../rules'
import type { Connection } from './connection'
import { runRow, stepsOf } from './rows'
import { indexedParts, indexSerial } from './search'
import { addReadings, tallyRun } from './statistics'

/** After an upgrade, works out attempts, totals and trends again by today's rules. What was recorded stays as it is. */
export function reindex(db: Connection): void {
  rekeySerials(db)
  db.run(
    `UPDATE runs SET attempt = nth FROM (
       SELECT id, row_number() OVER (PARTITION BY ${boardIn('runs')} ORDER BY id) AS nth FROM runs
     ) numbered WHERE runs.id = numbered.id AND attempt <> nth`,
  )
  for (const table of ['counted', 'tallies', 'readings']) db.run(`DELETE FROM ${table}`)
  for (const { id } of db.all<{ id: number }>('SELECT id FROM runs ORDER BY id')) {
    const run = runRow(db, id)
    const steps = readableSteps(db, id)
    steps.forEach((step, position) => addReadings(db, run, position, step))
    if (run.verdict) tallyRun(db, run, run.verdict, steps)
  }
  db.run('DELETE FROM series WHERE NOT EXISTS (SELECT 1 FROM readings WHERE series_id = series.id)')
}

/** One run whose steps cannot be read must not lock the others away. Its verdict still counts. */
function readableSteps(db: Connection, runId: number): StepResult[] {
  try {
    return stepsOf(db, runId)
  } catch (error) {
    if (error instanceof SyntaxError) return []
    throw error
  }
}

/** Version 1 took a serial with a scanner's wrapping for another board. */
function rekeySerials(db: Connection): void {
  const suspects = db.all<{ id: number; key: string }>(
    `SELECT id, serial_key AS key FROM runs WHERE serial_key GLOB '*[^ -~]*' OR serial_key LIKE ']%'`,
  )
  for (const { id, key } of suspects.filter(({ key }) => serialKey(key) !== key)) {
    const columns = 'serial_parts (serial_parts, rowid, parts)'
    db.run(`INSERT INTO ${columns} VALUES ('delete', CAST(? AS INTEGER), ?)`, id, indexedParts(key))
    indexSerial(db, id, serialKey(key))
    db.run('UPDATE runs SET serial_key = ? WHERE id = ?', serialKey(key), id)
  }
}
