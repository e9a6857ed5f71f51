import { randomUUID } from 'node:crypto'
import {
  distinctlyTitled,
  findingsOf,
  placeNameOf,
  type RunHeader,
  type RunRecord,
  type StepResult,
  type Verdict,
} from '@shared/board-test/run'
import { serialKey } from '@shared/board-test/serial'
import { BenchError } from '@shared/errors'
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
import type { Trace } from '../../pins/trace'
import type { History } from '../history'
import {
  ALL_SERIES,
  boardColumns,
  boardIn,
  boardValues,
  fixesQuery,
  headerColumns,
  namesQuery,
  REPAIRS_OF_BOARD,
  type BoardKey,
} from '../rules'
import { encodeTrace, storedTrace } from '../trace-blob'
import { Connection } from './connection'
import { recordsPath } from './file'
import { Outbox } from './outbox'
import { addToPeriods } from './periods'
import { reindex } from './reindex'
import { basicsOf, documentAt, documentId, RUN_ROW, runRow, stepsOf, uidOf, type RunRow } from './rows'
import { RunLocks } from './run-locks'
import { attemptsAround, failuresOf, findRuns, indexSerial } from './search'
import { addReadings, statisticsOf, tallyRun, trendOf } from './statistics'

/** The test records. Each write is on the disk when it returns, and any number of processes may share the file. */
export class RunStore implements History {
  readonly outbox: Outbox
  private readonly locks: RunLocks
  /** Runs whose process died, while that cannot be stored, as on a full disk. */
  private orphans: number[] = []

  constructor(private readonly db: Connection) {
    this.locks = new RunLocks(db.path)
    this.outbox = new Outbox(db, () => this.abortOrphans())
  }

  static open(path = recordsPath()): RunStore {
    return new RunStore(new Connection(path, reindex))
  }

  begin(header: RunHeader): number {
    const { db } = this
    let id = 0
    // An earlier run of this board may have been killed after a step failed, and then that one counts first.
    this.abortOrphans()
    try {
      return db.write(() => {
        const previous = db.first<RunRow>(
          `SELECT attempt FROM runs WHERE (${boardIn('runs')}) = (?, ?, ?) ORDER BY id DESC LIMIT 1`,
          ...boardValues(header),
        )
        id = db.insert('runs', {
          ...headerColumns(header),
          uid: randomUUID(),
          attempt: (previous?.attempt ?? 0) + 1,
          plan_id: documentId(db, header.plan),
          board_id: documentId(db, header.board),
          warnings_id: documentId(db, header.warnings),
          untested_id: documentId(db, header.untested),
        })
        indexSerial(db, id, serialKey(header.serial))
        addToPeriods(db, id, header.startedAt)
        this.locks.acquire(id)
        return id
      })
    } catch (error) {
      this.locks.unlock(id)
      throw error
    }
  }

  /** `untested` is what remains after this step. Stored with it, it is true of a run that is killed at any moment. */
  addStep(runId: number, step: StepResult, trace?: Trace, untested?: string[]): void {
    const { db } = this
    const blob = trace && encodeTrace(trace)
    db.write(() => {
      const run = this.unfinished(runId)
      const earlier = db.all<{ title: string }>(
        `SELECT json ->> 'title' AS title FROM steps WHERE run_id = ? ORDER BY position`,
        runId,
      )
      const position = earlier.length
      const { title } = distinctlyTitled([...earlier, step])[position]
      db.run('INSERT INTO steps VALUES (?, ?, ?)', runId, position, JSON.stringify({ ...step, hasTrace: !!blob }))
      if (blob) db.run('INSERT INTO traces VALUES (?, ?, ?)', runId, position, blob)
      if (untested) db.run('UPDATE runs SET untested_id = ? WHERE id = ?', documentId(db, untested), runId)
      if (run.retrying) db.run('UPDATE runs SET retrying = NULL WHERE id = ?', runId)
      addReadings(db, run, position, { ...step, title })
    })
  }

  /** `standing` becomes the run's last step, if the run ends before `addStep` gives the real one. */
  noteRetry(runId: number, standing: StepResult): void {
    const sql = 'UPDATE runs SET retrying = ? WHERE id = ?'
    this.db.write(() => this.db.run(sql, JSON.stringify(standing), this.unfinished(runId).id))
  }

  /** If this fails, the run reads `aborted`. */
  finish(runId: number, verdict: Verdict, endedAt: string): void {
    try {
      this.db.write(() => this.end(this.unfinished(runId), verdict, endedAt))
    } finally {
      this.locks.release(runId)
    }
  }

  get(runId: number): RunRecord {
    return this.read(() => {
      const row = runRow(this.db, runId)
      return this.settled<RunRecord>({
        ...basicsOf(row),
        adapter: row.adapter,
        appVersion: row.app_version,
        plan: documentAt(this.db, row.plan_id),
        board: documentAt(this.db, row.board_id),
        steps: stepsOf(this.db, runId),
      })
    })
  }

  uidOf(runId: number): string {
    return this.db.read(() => uidOf(runRow(this.db, runId)))
  }

  /** As it is stored, if it is. */
  traceBlob(runId: number, stepIndex: number): Uint8Array | undefined {
    const sql = 'SELECT blob FROM traces WHERE run_id = ? AND position = ?'
    const row = this.db.read(() => this.db.first<{ blob: ArrayBuffer }>(sql, runId, stepIndex))
    return row && new Uint8Array(row.blob)
  }

  trace(runId: number, stepIndex: number): Trace {
    return storedTrace(this.traceBlob(runId, stepIndex), runId, stepIndex)
  }

  addRepair(run: RunRecord, repair: Repair): void {
    const { runUid, recordedAt, ...rest } = repair
    const row = {
      ...rest,
      ...boardColumns(run),
      run_uid: runUid,
      run_started_at: run.startedAt,
      recorded_at: recordedAt,
    }
    this.db.write(() => this.outbox.add('repair', this.db.insert('repairs', row)))
  }

  repairsOf(board: BoardKey): Repair[] {
    return this.db.read(() => this.db.all(REPAIRS_OF_BOARD, ...boardValues(board)))
  }

  failuresOf(board: BoardKey): PastFailure[] {
    return this.read(() => failuresOf(this.db, board))
  }

  fixesFor(run: RunRecord): Fix[] {
    const sql = fixesQuery('SELECT value FROM json_each($3)')
    const places = JSON.stringify(findingsOf(run).map(placeNameOf))
    return this.read(() => this.db.all(sql, productKeyOf(run.board), run.simulated, places))
  }

  search(filter: RunFilter, before?: number, limit = PAGE_SIZE): RunPage {
    const runs = this.read(() => findRuns(this.db, filter, limit + 1, before))
    return { runs: runs.slice(0, limit).map((run) => this.settled(run)), more: runs.length > limit }
  }

  attempts(runId: number): RunSummary[] {
    return this.read(() => attemptsAround(this.db, runId, PAGE_SIZE / 2)).map((run) => this.settled(run))
  }

  statistics(scope: Scope): Statistics {
    return this.read(() => statisticsOf(this.db, scope))
  }

  trend(seriesId: number, days: Span = {}): TrendPoint[] {
    return this.db.read(() => trendOf(this.db, seriesId, days))
  }

  catalog(): Omit<Catalog, 'formats'> {
    const { db } = this
    const has = (simulated: boolean): boolean => !!db.first('SELECT 1 FROM runs WHERE simulated = ? LIMIT 1', simulated)
    return db.read(() => ({
      hasRealRuns: has(false),
      hasSimulatedRuns: has(true),
      plans: db.all<{ name: string }>(namesQuery('plan_name')).map(({ name }) => name),
      series: db.all<Series>(`${ALL_SERIES} ORDER BY id`).map((each) => ({ ...each, simulated: !!each.simulated })),
    }))
  }

  /** Changes when any process stores something. */
  revision(): string {
    const sql = `SELECT max(id) AS runs, (SELECT max(rowid) FROM steps) AS steps,
      (SELECT max(id) FROM repairs) AS repairs,
      (SELECT count(*) FROM runs WHERE verdict IS NULL) AS going FROM runs`
    return this.read(() => JSON.stringify([this.db.first(sql), this.orphans]))
  }

  /** A run that has not been finished reads `aborted` from here on. */
  close(): void {
    this.locks.releaseAll()
    this.db.close()
  }

  private read<Result>(work: () => Result): Result {
    this.abortOrphans()
    return this.db.read(work)
  }

  private abortOrphans(): void {
    const find = (): RunRow[] =>
      this.db
        .all<RunRow>(`SELECT ${RUN_ROW} FROM runs WHERE verdict IS NULL`)
        .filter(({ id }) => !this.locks.isHeld(id))
    this.orphans = this.db.read(find).map(({ id }) => id)
    if (this.orphans.length === 0) return
    try {
      this.db.write(() => find().forEach((run) => this.end(run, 'aborted', null)))
    } catch {
      return
    }
    for (const id of this.orphans.splice(0)) this.locks.release(id)
  }

  private settled<Run extends Pick<RunRecord, 'id' | 'verdict'>>(run: Run): Run {
    return run.verdict === null && this.orphans.includes(run.id) ? { ...run, verdict: 'aborted' } : run
  }

  private unfinished(runId: number): RunRow {
    const run = runRow(this.db, runId)
    if (run.verdict) throw new BenchError('storage', `Run ${runId} has ended as ${run.verdict}, and cannot be changed.`)
    return run
  }

  private end(run: RunRow, verdict: Verdict, endedAt: string | null): void {
    if (run.retrying) this.addStep(run.id, JSON.parse(run.retrying))
    this.db.run('UPDATE runs SET verdict = ?, ended_at = ? WHERE id = ?', verdict, endedAt, run.id)
    tallyRun(this.db, run, verdict, stepsOf(this.db, run.id))
    this.outbox.add('run', run.id)
  }
}
