import { planKeyOf, productKeyOf } from '@shared/products/names'
import type { Fix, PastFailure, Repair } from '@shared/history/repairs'
import { findingsOf, placeNameOf, type RunRecord } from '@shared/board-test/run'
import { serialKey } from '@shared/board-test/serial'
import type { Connection } from './connection'
import { BOARD_COLUMNS, boardValues, MOST_OF_A_BOARD, whatFailedIn, type BoardKey } from '../history'
import { stepsOf, uidOf, type RunRow } from './rows'

/** `judgementOf` is `fail`, for a row of `runs`. */
const HAS_FAILED = `(verdict = 'fail' OR verdict <> 'pass' AND EXISTS (
  SELECT 1 FROM steps WHERE run_id = runs.id
    AND (json ->> 'outcome' = 'fail' OR json ->> 'attempts' > 1 AND json ->> 'outcome' <> 'pass')))`

/** A row of `repairs` as a `Repair`, here and in the shared database. */
export const REPAIR_COLUMNS = `uid, run_uid AS "runUid", action, finding, location, note, operator, station,
  recorded_at AS "recordedAt"`

export function addRepair(db: Connection, run: RunRecord, repair: Repair): number {
  return db.run(
    'INSERT INTO repairs VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)',
    ...[repair.uid, repair.runUid, run.startedAt, run.serial, serialKey(run.serial), Number(run.simulated)],
    ...[run.board.name, run.plan.name, repair.finding, repair.action, repair.location, repair.note],
    ...[repair.operator, repair.station, repair.recordedAt, productKeyOf(run.board), planKeyOf(run)],
  ).id
}

export function repairsOf(db: Connection, board: BoardKey): Repair[] {
  return db.all<Repair>(
    `SELECT ${REPAIR_COLUMNS} FROM repairs INDEXED BY repairs_by_serial
     WHERE ${BOARD_COLUMNS} = (?, ?, ?) ORDER BY id DESC LIMIT ?`,
    ...[...boardValues(board), MOST_OF_A_BOARD.repairs],
  )
}

export function failuresOf(db: Connection, board: BoardKey): PastFailure[] {
  return db
    .all<RunRow>(
      `SELECT * FROM runs WHERE ${BOARD_COLUMNS} = (?, ?, ?) AND ${HAS_FAILED} ORDER BY id DESC LIMIT ?`,
      ...[...boardValues(board), MOST_OF_A_BOARD.failures],
    )
    .map((row) => {
      const { id, started_at: startedAt, station } = row
      return { id, allStations: false, uid: uidOf(row), startedAt, station, ...whatFailedIn(stepsOf(db, id)) }
    })
}

export function fixesFor(db: Connection, run: RunRecord): Fix[] {
  return db.all<Fix>(
    `SELECT finding, action, location, count(DISTINCT run_uid) AS retested,
       count(DISTINCT run_uid) FILTER (WHERE retest = 'pass') AS passed
     FROM (
       SELECT *, (
         SELECT verdict FROM runs INDEXED BY runs_by_serial
         WHERE ${BOARD_COLUMNS} = (repairs.serial_key, repairs.simulated, repairs.product_key)
           AND plan_key = repairs.plan_key
           AND started_at > run_started_at AND (verdict = 'pass' OR started_at > recorded_at AND ${HAS_FAILED})
         ORDER BY id LIMIT 1
       ) AS retest
       FROM repairs WHERE product_key = ? AND simulated = ? AND finding IN (SELECT value FROM json_each(?))
     ) WHERE retest IS NOT NULL GROUP BY finding, action, location`,
    ...[productKeyOf(run.board), Number(run.simulated), JSON.stringify(findingsOf(run).map(placeNameOf))],
  )
}
