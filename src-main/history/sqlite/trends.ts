import { TREND_POINTS, type Series, type TrendPoint } from '@shared/history/api'
import type { StepResult } from '@shared/board-test/run'
import type { Connection } from './connection'
import { duringDays, runIdsOf, type Days } from './periods'
import type { RunRow } from './rows'

/** An operator's yes or no has no trend. */
export function addReadings(db: Connection, run: RunRow, position: number, step: StepResult): void {
  step.measurements.forEach(({ name, unit, source }, ordinal) => {
    if (source !== 'measured') return
    const key = [run.simulated, run.plan_name, step.title, name, unit]
    const { id } =
      db.first<{ id: number }>(
        'SELECT id FROM series WHERE (simulated, plan_name, step, name, unit) = (?, ?, ?, ?, ?)',
        ...key,
      ) ?? db.run('INSERT INTO series VALUES (NULL, ?, ?, ?, ?, ?)', ...key)
    db.run('INSERT INTO readings VALUES (?, ?, ?, ?)', id, run.id, position, ordinal)
  })
}

export function allSeries(db: Connection): Series[] {
  return db
    .all<Series>('SELECT id, simulated, plan_name AS plan, step, name, unit FROM series ORDER BY id')
    .map((series) => ({ ...series, simulated: Boolean(series.simulated) }))
}

/** The `+` keeps SQLite from moving the range of ids over to `runs`, and then reading the whole series. */
export function trendOf(db: Connection, seriesId: number, days: Days): TrendPoint[] {
  const { first, last } = runIdsOf(db, days)
  return db
    .all<Pick<TrendPoint, 'runId' | 'serial' | 'startedAt' | 'station'> & { json: string }>(
      `SELECT run_id AS runId, serial, started_at AS startedAt, station, (
         SELECT json -> '$.measurements' -> ordinal FROM steps
         WHERE steps.run_id = readings.run_id AND steps.position = readings.position
       ) AS json
       FROM readings CROSS JOIN runs ON runs.id = +run_id
       WHERE series_id = ? AND run_id BETWEEN ? AND ? AND started_at >= ? AND started_at < ?
       ORDER BY run_id DESC, position DESC, ordinal DESC LIMIT ${TREND_POINTS}`,
      ...[seriesId, first, last, ...duringDays(days)],
    )
    .map(({ json, ...run }) => ({ ...JSON.parse(json), ...run }))
    .reverse()
}
