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
import { productKeyOf } from '@shared/products/names'
import type { Fix, PastFailure, Repair } from '@shared/history/repairs'
import { findingsOf, placeNameOf, type RunRecord } from '@shared/board-test/run'
import type { Trace } from '../pins/trace'
import { boardValues, MOST_OF_A_BOARD, whatFailedIn, type BoardKey, type History } from '../history/history'
import { REPAIR_COLUMNS } from '../history/sqlite/repairs'
import { storedTrace } from '../history/sqlite/trace-blob'
import { boardIn } from './conditions'
import { attemptsAround, findRuns, namesIn, recordOf, runColumns, stepsOf } from './search'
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
      return {
        hasRealRuns: await has(false),
        hasSimulatedRuns: await has(true),
        plans: await namesIn(sql, 'plan_name'),
        stations: await namesIn(sql, 'station'),
        series: await sql<Series>(
          'SELECT id, simulated, plan_name AS plan, step, name, unit FROM series ORDER BY plan, ordinal, id',
        ),
      }
    })
  }

  failuresOf(board: BoardKey): Promise<PastFailure[]> {
    return this.server.read(async (sql) => {
      const runs = await sql<Pick<PastFailure, 'id' | 'uid' | 'startedAt' | 'station'>>(
        `SELECT id, uid, started_at AS "startedAt", station FROM runs
         WHERE ${boardIn('runs')} = ($1, $2, $3) AND judgement = 'fail' ORDER BY started_at DESC LIMIT $4`,
        ...[...boardValues(board), MOST_OF_A_BOARD.failures],
      )
      const failures: PastFailure[] = []
      for (const run of runs) failures.push({ ...run, allStations: true, ...whatFailedIn(await stepsOf(sql, run.id)) })
      return failures
    })
  }

  repairsOf(board: BoardKey): Promise<Repair[]> {
    return this.rows(
      `SELECT ${REPAIR_COLUMNS} FROM repairs WHERE ${boardIn('repairs')} = ($1, $2, $3) ORDER BY recorded_at DESC LIMIT $4`,
      ...[...boardValues(board), MOST_OF_A_BOARD.repairs],
    )
  }

  fixesFor(run: RunRecord): Promise<Fix[]> {
    return this.rows(
      `SELECT finding, action, location, count(DISTINCT run_uid) AS retested,
         count(DISTINCT run_uid) FILTER (WHERE then_passed) AS passed
       FROM repair_list WHERE product_key = $1 AND simulated = $2 AND finding = ANY ($3) AND then_passed IS NOT NULL
       GROUP BY finding, action, location`,
      ...[productKeyOf(run.board), run.simulated, findingsOf(run).map(placeNameOf)],
    )
  }

  private rows<Row>(query: string, ...values: unknown[]): Promise<Row[]> {
    return this.server.read((sql) => sql<Row>(query, ...values))
  }
}
