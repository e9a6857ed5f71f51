import type { Span } from '@shared/history/api'
import { boundsOf } from '../conditions'
import type { Connection } from './connection'

// Time is cut into buckets at six levels, so that any period is a few dozen of them, however many runs it holds.
// The finest is a quarter of an hour, because midnight in every time zone falls on one.
const FINEST_MS = 15 * 60_000
const FAN_OUT = 8
const LEVELS = 6
const ALL_TIME_MS = FINEST_MS * FAN_OUT ** (LEVELS - 1) * 1e4

/** Buckets `start` up to, but not including, `end`. */
type Buckets = [level: number, start: number, end: number]

/** The bucket that holds a time, at each level. */
export function bucketsOf(time: string): number[] {
  return Array.from({ length: LEVELS }, (_, level) => Math.floor(Date.parse(time) / (FINEST_MS * FAN_OUT ** level)))
}

function cover(level: number, start: number, end: number): Buckets[] {
  const [innerStart, innerEnd] = [Math.ceil(start / FAN_OUT), Math.floor(end / FAN_OUT)]
  if (level === LEVELS - 1 || innerStart >= innerEnd) return [[level, start, end]]
  return [
    [level, start, innerStart * FAN_OUT],
    ...cover(level + 1, innerStart, innerEnd),
    [level, innerEnd * FAN_OUT, end],
  ]
}

/** The fewest buckets that make up these local days. */
export function spansOf(days: Span): Buckets[] {
  const bounds = boundsOf(days)
  const [startMs, endMs] = [bounds.start?.getTime() ?? -ALL_TIME_MS, bounds.end?.getTime() ?? ALL_TIME_MS]
  return cover(0, Math.floor(startMs / FINEST_MS), Math.ceil(endMs / FINEST_MS)).filter(([, start, end]) => start < end)
}

export function addToPeriods(db: Connection, runId: number, startedAt: string): void {
  bucketsOf(startedAt).forEach((bucket, level) =>
    db.run('INSERT INTO periods VALUES (?1, ?2, ?3, ?3) ON CONFLICT DO UPDATE SET last_run = ?3', level, bucket, runId),
  )
}

/** Every run of these days has an id in this range. So may others, if the clock was ever set back. */
export function runIdsOf(db: Connection, days: Span): { first: number; last: number } {
  const ranges = spansOf(days).flatMap((span) =>
    db.all<{ first_run: number; last_run: number }>(
      'SELECT first_run, last_run FROM periods WHERE level = ? AND bucket >= ? AND bucket < ?',
      ...span,
    ),
  )
  return {
    first: Math.min(Number.MAX_SAFE_INTEGER, ...ranges.map((range) => range.first_run)),
    last: Math.max(0, ...ranges.map((range) => range.last_run)),
  }
}
