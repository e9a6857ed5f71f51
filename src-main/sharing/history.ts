import { findingsOf, placeNameOf, type RunRecord } from '@shared/board-test/run'
import {
  PAGE_SIZE,
  type Catalog,
  type RunFilter,
  type RunPage,
  type RunSummary,
  type Scope,
  type Series,
  type Span,
  type Statistics,
  type TrendPoint,
} from '@shared/history/api'
import type { Fix, PastFailure, Repair } from '@shared/history/repairs'
import { productKeyOf } from '@shared/products/names'
import type { History } from '../history/history'
import {
  ALL_SERIES,
  boardIn,
  boardValues,
  fixesQuery,
  MOST_OF_A_BOARD,
  namesQuery,
  REPAIRS_OF_BOARD,
  whatFailedIn,
  type BoardKey,
} from '../history/rules'
import { storedTrace } from '../history/trace-blob'
import type { Trace } from '../pins/trace'
import { attemptsAround, findRuns, recordOf, runColumns, stepsOf } from './search'
import type { Server } from './server'
import { statisticsOf, trendOf } from './statistics'

/** The records of all stations. A board's runs are in the order of their benches' clocks. */
export class SharedHistory implements History {
  constructor(private readonly server: Server) {}

  get(runId: number): Promise<RunRecord> {
    return this.server.read((sql) => recordOf(sql, runId))
  }

  async uidOf(runId: number): Promise<string> {
    return (await this.server.read((sql) => runColumns<{ uid: string }>(sql, 'uid', runId))).uid
  }

  async trace(runId: number, stepIndex: number): Promise<Trace> {
    const query = 'SELECT trace FROM steps WHERE run_id = $1 AND position = $2::bigint'
    const [step] = await this.rows<{ trace: Buffer | null }>(query, runId, stepIndex)
    return storedTrace(step?.trace ?? undefined, runId, stepIndex)
  }

  async search(filter: RunFilter, before?: number, limit = PAGE_SIZE): Promise<RunPage> {
    const runs = await this.server.read((sql) => findRuns(sql, filter, limit + 1, before))
    return { runs: runs.slice(0, limit), more: runs.length > limit }
  }

  attempts(runId: number): Promise<RunSummary[]> {
    return this.server.read((sql) => attemptsAround(sql, runId, PAGE_SIZE / 2))
  }

  statistics(scope: Scope): Promise<Statistics> {
    return this.server.read((sql) => statisticsOf(sql, scope))
  }

  trend(seriesId: number, span: Span = {}): Promise<TrendPoint[]> {
    return this.server.read((sql) => trendOf(sql, seriesId, span))
  }

  catalog(): Promise<Omit<Catalog, 'formats'>> {
    return this.server.read(async (sql) => {
      const has = async (simulated: boolean): Promise<boolean> =>
        (await sql('SELECT FROM runs WHERE simulated = $1 ORDER BY started_at LIMIT 1', simulated)).length > 0
      const names = async (column: 'plan_name' | 'station'): Promise<string[]> =>
        (await sql<{ name: string }>(namesQuery(column))).map(({ name }) => name)
      return {
        hasRealRuns: await has(false),
        hasSimulatedRuns: await has(true),
        plans: await names('plan_name'),
        stations: await names('station'),
        series: await sql<Series>(`${ALL_SERIES} ORDER BY plan, ordinal, id`),
      }
    })
  }

  failuresOf(board: BoardKey): Promise<PastFailure[]> {
    return this.server.read(async (sql) => {
      const runs = await sql<Pick<PastFailure, 'id' | 'uid' | 'startedAt' | 'station'>>(
        `SELECT id, uid, started_at AS "startedAt", station FROM runs
         WHERE (${boardIn('runs')}) = ($1, $2, $3) AND judgement = 'fail' ORDER BY started_at DESC LIMIT $4`,
        ...[...boardValues(board), MOST_OF_A_BOARD.failures],
      )
      const failures: PastFailure[] = []
      for (const run of runs) failures.push({ ...run, allStations: true, ...whatFailedIn(await stepsOf(sql, run.id)) })
      return failures
    })
  }

  repairsOf(board: BoardKey): Promise<Repair[]> {
    return this.rows(REPAIRS_OF_BOARD, ...boardValues(board))
  }

  fixesFor(run: RunRecord): Promise<Fix[]> {
    const query = fixesQuery('SELECT unnest($3::text[])')
    return this.rows(query, productKeyOf(run.board), run.simulated, findingsOf(run).map(placeNameOf))
  }

  private rows<Row>(query: string, ...values: unknown[]): Promise<Row[]> {
    return this.server.read((sql) => sql<Row>(query, ...values))
  }
}
