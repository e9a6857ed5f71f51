import { failedTitlesOf, judgementOf, type RunRecord } from '@shared/board-test/run'
import { blamedTitlesOf } from '../history/history'
import { insert, insertMissing, measured } from './parcels'
import { recordOf } from './search'
import type { Sql } from './server'

const BATCH = 100

const MAY_REWRITE = `SELECT WHERE has_table_privilege('runs', 'UPDATE') AND has_table_privilege('readings', 'DELETE')`

/**
 * An earlier release took a repeated step for one, missed a failure whose retry was stopped, and blamed every step that
 * a fault failed. This counts some of its runs again, and leaves what was recorded as it is. False when none is left.
 */
export async function reindexSome(sql: Sql): Promise<boolean> {
  if ((await sql(MAY_REWRITE)).length === 0) return false
  const stale = await sql<{ id: number }>(`SELECT id FROM runs WHERE is_stale LIMIT ${BATCH} FOR UPDATE SKIP LOCKED`)
  const runs: RunRecord[] = []
  for (const { id } of stale) runs.push(await recordOf(sql, id))
  const parts = runs.map(measured)
  await insertMissing(
    sql,
    'series',
    'id',
    parts.flatMap(({ series }) => series),
  )
  for (const [index, run] of runs.entries()) {
    await sql('DELETE FROM readings WHERE run_id = $1', run.id)
    await insert(
      sql,
      'readings',
      parts[index].readings.map((row) => ({ run_id: run.id, ...row })),
    )
    const update =
      'UPDATE runs SET judgement = $2, failed_steps = $3, blamed_steps = $4, is_stale = false WHERE id = $1'
    await sql(update, run.id, judgementOf(run), failedTitlesOf(run), blamedTitlesOf(run))
  }
  return stale.length === BATCH
}
