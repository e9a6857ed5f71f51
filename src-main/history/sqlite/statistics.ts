import { judgementOf, type StepResult, type Verdict } from '@shared/board-test/run'
import {
  TREND_POINTS,
  type FailureCount,
  type Scope,
  type Span,
  type Statistics,
  type TrendPoint,
} from '@shared/history/api'
import { Conditions } from '../conditions'
import { countsOf, ranked } from '../history'
import { blamedTitlesOf, boardAndPlanIn, seriesColumns, whatFailedIn } from '../rules'
import type { Connection } from './connection'
import { bucketsOf, runIdsOf, spansOf } from './periods'
import type { RunRow } from './rows'

interface Tally extends Omit<FailureCount, 'boards'> {
  kind: 'verdict' | 'first' | 'step' | 'place'
}

/** Judges a run that has ended, and adds it to the running totals. A board counts once for each fact. */
export function tallyRun(db: Connection, run: RunRow, verdict: Verdict, steps: StepResult[]): void {
  const judgement = judgementOf({ verdict, steps })
  db.run('UPDATE runs SET judgement = ? WHERE id = ?', judgement, run.id)
  const count = `INSERT OR IGNORE INTO counted SELECT ${boardAndPlanIn('runs')}, ? FROM runs WHERE id = ?`
  const isNew = (fact: string): boolean => db.run(count, fact, run.id).changes > 0
  const { places, placeLabels } = whatFailedIn(steps)
  const due: Tally[] = [{ kind: 'verdict', name: verdict }]
  if (judgement && isNew('judged')) due.push({ kind: 'first', name: judgement })
  for (const name of blamedTitlesOf({ steps })) if (isNew(`step ${name}`)) due.push({ kind: 'step', name })
  for (const [index, name] of places.entries())
    if (isNew(`place ${name}`)) due.push({ kind: 'place', name, label: placeLabels[index] })
  for (const { kind, name, label = '' } of due)
    db.run(
      `INSERT INTO tallies SELECT ?, key, value, ?, ?, ?, ?, 1 FROM json_each(?) WHERE true
       ON CONFLICT DO UPDATE SET count = count + 1`,
      ...[run.simulated, run.plan_name, kind, name, label, JSON.stringify(bucketsOf(run.started_at))],
    )
}

export function statisticsOf(db: Connection, scope: Scope): Statistics {
  const tallies = spansOf(scope).flatMap((span) =>
    db.all<Tally & FailureCount>(
      `SELECT kind, name, label, sum(count) AS boards FROM tallies
       WHERE level = ?1 AND bucket >= ?2 AND bucket < ?3 AND simulated = ?4 AND (?5 IS NULL OR plan_name = ?5)
       GROUP BY kind, name, label`,
      ...[...span, Number(scope.simulated), scope.plan ?? null],
    ),
  )
  const totals = (kind: Tally['kind']): FailureCount[] => ranked(tallies.filter((each) => each.kind === kind))
  const total = (kind: Tally['kind']) => (name: string) => totals(kind).find((each) => each.name === name)?.boards ?? 0
  return {
    ...countsOf(total('verdict'), total('first')),
    failures: { bySteps: totals('step'), byPlaces: totals('place') },
  }
}

export function addReadings(db: Connection, run: RunRow, position: number, step: StepResult): void {
  step.measurements.forEach((measurement, ordinal) => {
    const series = seriesColumns(run, step.title, measurement)
    if (series) db.insert('readings', { series_id: db.idOf('series', series), run_id: run.id, position, ordinal })
  })
}

/** The `+` keeps SQLite from moving the range of ids over to `runs`, and then reading the whole series. */
export function trendOf(db: Connection, seriesId: number, { from, to }: Span): TrendPoint[] {
  const { first, last } = runIdsOf(db, { from, to })
  const where = new Conditions({ from, to }).and('series_id = ?', seriesId)
  where.and('run_id >= ?', first).and('run_id <= ?', last)
  return db
    .all<Pick<TrendPoint, 'runId' | 'serial' | 'startedAt' | 'station'> & { json: string }>(
      `SELECT run_id AS runId, serial, started_at AS startedAt, station, (
         SELECT json -> '$.measurements' -> ordinal FROM steps
         WHERE steps.run_id = readings.run_id AND steps.position = readings.position
       ) AS json
       FROM readings CROSS JOIN runs ON runs.id = +run_id WHERE ${where}
       ORDER BY run_id DESC, position DESC, ordinal DESC LIMIT ${TREND_POINTS}`,
      ...where.values,
    )
    .map(({ json, ...run }) => ({ ...JSON.parse(json), ...run }))
    .reverse()
}
