import { placeNameOf, type Finding } from '../board-test/run'
import { localTime } from '../board-test/run-format'

const MOST_FIXES = 4

export const REPAIR_ACTIONS = ['resoldered', 'replaced', 'bridge-removed', 'no-fault-found', 'scrapped'] as const
export type RepairAction = (typeof REPAIR_ACTIONS)[number]

export const ACTION_LABELS: Record<RepairAction, string> = {
  resoldered: 'Resoldered',
  replaced: 'Replaced',
  'bridge-removed': 'Bridge removed',
  'no-fault-found': 'No fault found',
  scrapped: 'Scrapped',
}

export function needsPlace(action: RepairAction): boolean {
  return action !== 'no-fault-found' && action !== 'scrapped'
}

/** What was done about a failed run. It is a record of its own, and is never changed. */
export interface Repair {
  uid: string
  /** Names the run on every bench, as its number does not. */
  runUid: string
  action: RepairAction
  /** The `placeNameOf` the finding that it answers, or empty. */
  finding: string
  /** Where the work was done, which need not be where the finding pointed. */
  location: string
  note: string
  operator: string
  station: string
  recordedAt: string
}

/** One kind of repair that has answered a finding on this product. */
export interface Fix extends Pick<Repair, 'finding' | 'action' | 'location'> {
  /** Failed runs that got this repair, and whose board was judged again. */
  retested: number
  passed: number
}

export interface PastFailure {
  id: number
  /** Whether `id` is the shared database's. */
  allStations: boolean
  uid: string
  startedAt: string
  station: string
  failedSteps: string[]
  /** Each finding's `placeNameOf`, and its `placeLabelOf`. */
  places: string[]
  placeLabels: string[]
}

/** What the records know that bears on one run. */
export interface Story {
  /** The board's latest other failed runs, newest first. */
  failures: (PastFailure & { repairs: Repair[] })[]
  /** Of this run, oldest first. */
  repairs: Repair[]
  /** For this run's findings, those that were most often followed by a pass first. */
  fixes: Fix[]
}

export function describeRepair({ action, location }: Pick<Repair, 'action' | 'location'>): string {
  return `${ACTION_LABELS[action]}${location && `: ${location}`}`
}

export function describeFailure({ placeLabels, failedSteps }: PastFailure): string {
  return (placeLabels.length ? placeLabels : failedSteps).join('; ')
}

export function describeAuthor({ recordedAt, station, operator }: Repair): string {
  return [localTime(recordedAt), station, operator].filter(Boolean).join(', ')
}

export function describeOutcome({ passed, retested }: Fix): string {
  return `${passed} of ${retested} then passed`
}

export function fixesAt(fixes: Fix[], finding: Finding): Fix[] {
  return fixes.filter((fix) => fix.finding === placeNameOf(finding)).slice(0, MOST_FIXES)
}
