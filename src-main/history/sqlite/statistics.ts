import type { FailureCount, Scope, Statistics } from '@shared/history/api'
import { judgementOf, type StepResult, type Verdict } from '@shared/board-test/run'
import type { Connection } from './connection'
import { blamedTitlesOf, countsOf, ranked, whatFailedIn } from '../history'
import { bucketsOf, spansOf } from './periods'
import type { RunRow } from './rows'

interface Tally extends Omit<FailureCount, 'boards'> {
  kind: 'verdict' | 'first' | 'step' | 'place'
}

/** What a run shows of its board. Each counts once for a board, under its `fact`. */
function boardFacts(verdict: Verdict, steps: StepResult[]): (Tally & { fact: string })[] {
  const { places, placeLabels } = whatFailedIn(steps)
  const judged = judgementOf({ verdict, steps })
  return [
    ...(judged ? [{ fact: 'judged', kind: 'first' as const, name: judged }] : []),
    ...blamedTitlesOf({ steps }).map((name) => ({ fact: `step ${name}`, kind: 'step' as const, name })),
    ...places.map((name, index) => ({
      fact: `place ${name}`,
      kind: 'place' as const,
      name,
      label: placeLabels[index],
    })),
  ]
}

/** Adds a run that has just ended to the running totals. */
export function tallyRun(db: Connection, run: RunRow, verdict: Verdict, steps: StepResult[]): void {
  const board = [run.serial_key, run.simulated, run.product_key, run.plan_key]
  const due: Tally[] = boardFacts(verdict, steps).filter(
    ({ fact }) => db.run('INSERT OR IGNORE INTO counted VALUES (?, ?, ?, ?, ?)', ...board, fact).changes > 0,
  )
  for (const { kind, name, label = '' } of [{ kind: 'verdict', name: verdict } as Tally, ...due])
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
