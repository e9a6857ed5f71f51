import { z } from 'zod'
import { method } from '../api/method'
import { VERDICTS, type Measurement, type RunRecord, type Verdict } from '../board-test/run'
import { REPAIR_ACTIONS, type Repair, type Story } from './repairs'

export const REPORT_FORMATS = ['html', 'pdf', 'csv', 'xml', 'json'] as const
export type ReportFormat = (typeof REPORT_FORMATS)[number]

export const PAGE_SIZE = 50
export const TREND_POINTS = 200
export const MAX_SEARCH_LENGTH = 200
export const MAX_REPAIR_TEXT = 200

const id = z.int().positive()
const day = z.iso.date('must be a date written YYYY-MM-DD')

/** With `allStations` the shared database is read. It has its own numbers for runs and series. */
const source = { allStations: z.boolean().optional() }
const runSchema = z.strictObject({ ...source, id })
/** Days are local, and both ends are included. Only the shared database can be narrowed to one `station`. */
const span = { ...source, station: z.string().max(1000).optional(), from: day.optional(), to: day.optional() }
const period = { ...span, plan: z.string().max(200).optional() }
/** Statistics are of real boards or of simulated ones, never of both. */
const scopeSchema = z.strictObject({ ...period, simulated: z.boolean() })
const filterSchema = z.strictObject({
  ...period,
  simulated: z.boolean().optional(),
  /** Any part of the serial, in any letter case. */
  serial: z.string().max(MAX_SEARCH_LENGTH).optional(),
  /** `serial` must match whole, as a scanned one does. */
  wholeSerial: z.boolean().optional(),
  verdict: z.enum(VERDICTS).optional(),
})

const repairSchema = z.strictObject({
  action: z.enum(REPAIR_ACTIONS),
  /** Counts the run's findings from 0. It may be left out where there is only one. */
  finding: z.int().nonnegative().optional(),
  /** By default, where that finding sends the probe. */
  location: z.string().trim().max(MAX_REPAIR_TEXT).optional(),
  note: z.string().trim().max(MAX_REPAIR_TEXT).optional(),
  operator: z.string().trim().max(MAX_REPAIR_TEXT).optional(),
})

export type RunAddress = z.output<typeof runSchema>
export type RepairRequest = z.output<typeof repairSchema>
export type Span = Pick<Scope, 'station' | 'from' | 'to'>
export type Scope = z.output<typeof scopeSchema>
export type RunFilter = z.output<typeof filterSchema>

export type RunBasics = Pick<
  RunRecord,
  'id' | 'serial' | 'verdict' | 'simulated' | 'startedAt' | 'endedAt' | 'operator' | 'station' | 'warnings' | 'untested'
>

export interface RunSummary extends RunBasics {
  plan: string
  /** 1 for the first run of this serial on this product. */
  attempt: number
  /** The titles of the steps that failed. */
  failedSteps: string[]
}

export interface RunPage {
  /** Newest first. */
  runs: RunSummary[]
  more: boolean
}

export interface FailureCount {
  name: string
  /** Of a place: what to show, which is its pin where it has one. */
  label?: string
  boards: number
}

export interface Counts {
  /** Ended runs, by verdict. */
  runs: Record<Verdict, number>
  /** Boards by the first run that judged them: one that passed, or in which a step failed. */
  firstPass: { passed: number; failed: number }
}

export interface Statistics extends Counts {
  /** Only from the shared database. A board belongs to the station that judged it first. */
  stations?: (Counts & { station: string })[]
  /** Largest first. A board counts once for each failure, however often it is retested. */
  failures: { bySteps: FailureCount[]; byPlaces: FailureCount[] }
}

/** One measurement of one plan, on real or on simulated boards. */
export interface Series {
  id: number
  simulated: boolean
  plan: string
  step: string
  name: string
  unit: string
}

export interface TrendPoint extends Measurement {
  runId: number
  serial: string
  startedAt: string
  station: string
}

export interface Drift {
  series: Series
  direction: 'up' | 'down'
}

export interface Summary {
  scope: Scope
  statistics: Statistics
  trends: { series: Series; points: TrendPoint[] }[]
}

export interface Catalog {
  hasRealRuns: boolean
  hasSimulatedRuns: boolean
  plans: string[]
  /** Only from the shared database. */
  stations?: string[]
  series: Series[]
  /** PDF is there only in the desktop app. */
  formats: ReportFormat[]
}

export interface ExportedFile {
  fileName: string
  mediaType: string
  base64: string
}

export interface HistoryTopics {
  /** Changes when any process stores something, from the first history call on. */
  historyRevision: string
}

export const historyMethods = {
  'history.catalog': method<Catalog>()(z.strictObject(source).optional()),
  /** `before` is the id of the last run of the previous page. */
  'history.search': method<RunPage>()(z.strictObject({ filter: filterSchema, before: id.optional() })),
  'history.record': method<{ run: RunRecord; attempts: RunSummary[] }>()(runSchema),
  /** With `everywhere` the shared database is asked too, which may take long or fail. */
  'history.story': method<Story>()(runSchema.extend({ everywhere: z.boolean() })),
  'history.addRepair': method<Repair>()(z.strictObject({ run: runSchema, repair: repairSchema })),
  'history.statistics': method<Statistics>()(scopeSchema),
  /** The newest readings, oldest first. */
  'history.trend': method<TrendPoint[]>()(z.strictObject({ ...span, series: id })),
  /** Every trend of the scope that has readings. */
  'history.trends': method<Summary['trends']>()(scopeSchema),
  'history.drifts': method<Drift[]>()(scopeSchema),
  'history.report': method<ExportedFile>()(runSchema.extend({ format: z.enum(REPORT_FORMATS) })),
  /** Yield, Pareto and trends on paper. */
  'history.summary': method<ExportedFile>()(z.strictObject({ scope: scopeSchema, format: z.enum(['html', 'pdf']) })),
  /** The runs that match, one to a row, as CSV. */
  'history.exportList': method<ExportedFile>()(z.strictObject({ filter: filterSchema })),
}
