import { longestCrossingNs } from '../../analog/crossings'
import type { SampleClock } from '../../analog/samples'
import type { Capture, TimeDigits } from '../../capture'
import { contradicts, digitAt, furthestOf, settleSampling } from '../period'
import type { CsvChannels } from './csv-channels'
import type { RowClock } from './csv-clock'

/** Rows that are this far from the declared period contradict it. */
const PERIOD_SLACK = 0.01
const UNEVEN = 'The rows are unevenly spaced. The sample period is the longest step in which a channel changes state.'

type Timing = Pick<Capture, 'sampling' | 'digits' | 'notes'> & { isContradicted: boolean }

/** Of a file with a row for every sample. Its edges are timed by their rows, and not by the written times. */
export function evenSampling({ periodNs }: SampleClock, rows: RowClock, statedNs?: number): Timing {
  if (statedNs && Math.abs(periodNs / statedNs - 1) <= PERIOD_SLACK)
    return { sampling: { periodNs: statedNs, basis: 'declared' }, notes: [], isContradicted: false }
  // Times this coarse could hide that one row is missing, which would shorten an interval by a period.
  const isCoarse = rows.longestGapNs - rows.shortestGapNs > periodNs / 2
  const digits = isCoarse ? { lastNs: (1 + PERIOD_SLACK) * periodNs, significant: Infinity } : undefined
  return { sampling: { periodNs, basis: 'rows' }, digits, notes: [], isContradicted: statedNs !== undefined }
}

type Channels = Pick<Capture, 'trace' | 'analog'> & Pick<CsvChannels, 'idleRows' | 'longestEdgeStepNs'>

/** How well the worst-placed edge is known, of those that lie somewhere between two rows. */
function unevenPeriodNs(channels: Channels, rows: RowClock, digits: TimeDigits): number {
  const digitNs = digitAt(digits, furthestOf([rows.startNs, rows.lastNs]))
  // Levels are samples too, if most rows change nothing and few are left out. A list of edges has long pauses.
  const areSampled = channels.idleRows > rows.count / 2 && rows.meanGapNs() <= 2 * (rows.shortestGapNs + digitNs)
  const stepsNs = (channels.analog ?? []).flatMap((each) => longestCrossingNs(each) ?? [])
  if (areSampled && channels.trace.codes.length) stepsNs.push(channels.longestEdgeStepNs)
  if (stepsNs.length === 0) return 0
  // Rounding may have shortened that step, and an interval too, unless the times are whole steps of several digits.
  const isExact = rows.shortestGapNs > 2 * digitNs && rows.isOnSteps()
  return Math.max(...stepsNs) + (isExact ? 0 : 2 * digitNs)
}

/** Of a list of edges, or of samples at uneven times. */
export function unevenSampling(channels: Channels, rows: RowClock, digits: TimeDigits, statedNs?: number): Timing {
  const { timesNs } = channels.trace
  const isContradicted = statedNs !== undefined && contradicts(timesNs, statedNs, digitAt(digits, furthestOf(timesNs)))
  const ofEdges = settleSampling(timesNs, digits, isContradicted ? undefined : statedNs)
  const periodNs = unevenPeriodNs(channels, rows, digits)
  if (periodNs <= ofEdges.sampling.periodNs) return { ...ofEdges, notes: [], isContradicted }
  return { sampling: { periodNs, basis: 'rows' }, digits, notes: [UNEVEN], isContradicted }
}
