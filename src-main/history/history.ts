import { setImmediate } from 'node:timers/promises'
import { VERDICTS, type RunRecord, type Verdict } from '@shared/board-test/run'
import type {
  Catalog,
  Counts,
  Drift,
  FailureCount,
  RunFilter,
  RunPage,
  RunSummary,
  Scope,
  Span,
  Statistics,
  Summary,
  TrendPoint,
} from '@shared/history/api'
import { capabilityOf } from '@shared/history/capability'
import type { Fix, PastFailure, Repair } from '@shared/history/repairs'
import type { Trace } from '../pins/trace'
import type { BoardKey } from './rules'

const EXPORT_BATCH = 500

export type Soon<Value> = Value | Promise<Value>

/** What can be read, from this bench's file or from the shared database. */
export interface History {
  get(runId: number): Soon<RunRecord>
  uidOf(runId: number): Soon<string>
  trace(runId: number, stepIndex: number): Soon<Trace>
  /** One page, newest first, starting after the run `before`. */
  search(filter: RunFilter, before?: number, limit?: number): Soon<RunPage>
  /** The runs of one board that lie nearest to this one, oldest first. */
  attempts(runId: number): Soon<RunSummary[]>
  statistics(scope: Scope): Soon<Statistics>
  trend(seriesId: number, span?: Span): Soon<TrendPoint[]>
  catalog(): Soon<Omit<Catalog, 'formats'>>
  /** The newest. */
  failuresOf(board: BoardKey): Soon<PastFailure[]>
  repairsOf(board: BoardKey): Soon<Repair[]>
  /** Repairs that answered this run's findings on the same product, and whose board was tested again. */
  fixesFor(run: RunRecord): Soon<Fix[]>
}

export function countsOf(runs: (verdict: Verdict) => number, boards: (judged: 'pass' | 'fail') => number): Counts {
  return {
    runs: Object.fromEntries(VERDICTS.map((verdict) => [verdict, runs(verdict)])) as Counts['runs'],
    firstPass: { passed: boards('pass'), failed: boards('fail') },
  }
}

/** Adds up the counts of each failure. One place can be another pin on another product, and is then another failure. */
export function ranked(counts: FailureCount[]): FailureCount[] {
  const totals = new Map<string, FailureCount>()
  for (const { name, label, boards } of counts) {
    const key = `${name}\0${label}`
    totals.set(key, { name, ...(label && { label }), boards: boards + (totals.get(key)?.boards ?? 0) })
  }
  return [...totals]
    .sort(([keyA, a], [keyB, b]) => b.boards - a.boards || (keyA < keyB ? -1 : 1))
    .map(([, each]) => each)
}

/** Every match, newest first, read in batches so that a run in progress is never kept waiting. */
export async function* batchesOf(history: History, filter: RunFilter): AsyncGenerator<RunSummary[]> {
  let page: RunPage | undefined
  do {
    page = await history.search(filter, page?.runs.at(-1)?.id, EXPORT_BATCH)
    yield page.runs
    await setImmediate()
  } while (page.more)
}

export async function trendsOf(history: History, scope: Scope): Promise<Summary['trends']> {
  const trends: Summary['trends'] = []
  for (const series of (await history.catalog()).series) {
    if (series.simulated !== scope.simulated || series.plan !== (scope.plan ?? series.plan)) continue
    const points = await history.trend(series.id, scope)
    if (points.length > 0) trends.push({ series, points })
    await setImmediate()
  }
  return trends
}

export function driftsIn(trends: Summary['trends']): Drift[] {
  return trends.flatMap(({ series, points }) => {
    const direction = capabilityOf(points).drift
    return direction ? { series, direction } : []
  })
}

export async function summaryOf(history: History, scope: Scope): Promise<Summary> {
  return { scope, statistics: await history.statistics(scope), trends: await trendsOf(history, scope) }
}
