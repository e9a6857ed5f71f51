import { failedTitlesOf } from '@shared/board-test/run'
import type { RunFilter, RunSummary } from '@shared/history/api'
import type { PastFailure } from '@shared/history/repairs'
import { Conditions } from '../conditions'
import { boardIn, boardValues, MOST_OF_A_BOARD, whatFailedIn, type BoardKey } from '../rules'
import type { Connection } from './connection'
import { runIdsOf } from './periods'
import { basicsOf, RUN_ROW, runRow, stepsOf, uidOf, type RunRow } from './rows'

// A serial is indexed under each of its short parts, so that a search for any part of it reads only the runs that
// match. Parts are spelled in hex, which leaves nothing in a user's text for the query language to interpret.
const LONGEST_PART = 6

function partsOf(characters: string[], length: number): string[] {
  return characters
    .slice(length - 1)
    .map((_, start) => Buffer.from(characters.slice(start, start + length).join('')).toString('hex'))
}

export function indexedParts(key: string): string {
  return Array.from({ length: LONGEST_PART }, (_, index) => partsOf([...key], index + 1))
    .flat()
    .join(' ')
}

/** libsql binds every number as a real, and the full-text index takes only integers. */
export function indexSerial(db: Connection, runId: number, key: string): void {
  db.run('INSERT INTO serial_parts (rowid, parts) VALUES (CAST(? AS INTEGER), ?)', runId, indexedParts(key))
}

/** A full-text query that every serial containing `key` matches. For a long key a few others may match too. */
function partsQuery(key: string): string {
  const characters = [...key]
  return partsOf(characters, Math.min(characters.length, LONGEST_PART)).join(' ')
}

function summaries(db: Connection, from: string, ...values: Conditions['values']): RunSummary[] {
  return db.all<RunRow>(`SELECT ${RUN_ROW} FROM ${from}`, ...values).map((row) => ({
    ...basicsOf(row),
    plan: row.plan_name,
    attempt: row.attempt,
    failedSteps: row.verdict === 'pass' ? [] : failedTitlesOf({ steps: stepsOf(db, row.id) }),
  }))
}

/** Newest first, starting below the id `before`. */
export function findRuns(db: Connection, filter: RunFilter, limit: number, before = Infinity): RunSummary[] {
  const where = new Conditions(filter)
  const part = where.serialPart
  const { first, last } = runIdsOf(db, filter)
  const id = part ? 'serial_parts.rowid' : 'id'
  where.and(`${id} >= CAST(? AS INTEGER)`, first).and(`${id} <= CAST(? AS INTEGER)`, Math.min(last, before - 1))
  where.and('serial_parts MATCH ?', part && partsQuery(part)).and('instr(serial_key, ?)', part)
  const runs = where.wholeSerial ? 'runs INDEXED BY runs_by_serial' : 'runs'
  const from = part ? `serial_parts CROSS JOIN runs ON id = ${id}` : runs
  return summaries(db, `${from} WHERE ${where} ORDER BY ${id} DESC LIMIT ${where.parameter(limit)}`, ...where.values)
}

/** The runs of one board that lie nearest to this one, oldest first. A reference board can have thousands. */
export function attemptsAround(db: Connection, runId: number, eachWay: number): RunSummary[] {
  const { id } = runRow(db, runId)
  const ofBoard = `runs WHERE (${boardIn('runs')}) = (SELECT ${boardIn('this')} FROM runs this WHERE id = ?1)`
  const nearest = (side: string): RunSummary[] => summaries(db, `${ofBoard} AND ${side} LIMIT ?2`, id, eachWay)
  return [...nearest('id <= ?1 ORDER BY id DESC').reverse(), ...nearest('id > ?1 ORDER BY id')]
}

export function failuresOf(db: Connection, board: BoardKey): PastFailure[] {
  const sql = `SELECT ${RUN_ROW} FROM runs WHERE (${boardIn('runs')}) = (?, ?, ?) AND judgement = 'fail'
    ORDER BY id DESC LIMIT ${MOST_OF_A_BOARD.failures}`
  return db.all<RunRow>(sql, ...boardValues(board)).map((row) => {
    const { id, started_at: startedAt, station } = row
    return { id, allStations: false, uid: uidOf(row), startedAt, station, ...whatFailedIn(stepsOf(db, id)) }
  })
}
