import type { Limit } from '../plans/schema'
import { formatDuration, significant } from '../values/format'
import type { Measurement, RunRecord, Verdict } from './run'

const two = (value: number): string => String(value).padStart(2, '0')

/** `2026-03-01`, in local time. */
export function localDay(time: Date): string {
  return `${time.getFullYear()}-${two(time.getMonth() + 1)}-${two(time.getDate())}`
}

/** `2026-03-01 14:05:09`, in local time: it sorts, and means the same in every country and spreadsheet. */
export function localTime(iso: string): string {
  const time = new Date(iso)
  return `${localDay(time)} ${two(time.getHours())}:${two(time.getMinutes())}:${two(time.getSeconds())}`
}

/** `+01:00`: how far local time was ahead of UTC at that moment. */
export function utcOffset(iso: string): string {
  const minutes = -new Date(iso).getTimezoneOffset()
  return `${minutes < 0 ? '-' : '+'}${two(Math.floor(Math.abs(minutes) / 60))}:${two(Math.abs(minutes) % 60)}`
}

export const VERDICT_MEANINGS: Record<Verdict | 'running', string> = {
  pass: 'Every step of the plan ran and met its limits.',
  fail: 'The board did not meet the limits of the plan.',
  incomplete: 'Not every step could be judged, so the board has not passed.',
  aborted: 'The run was stopped before its end, so the board has not passed.',
  error: 'The test station failed during the run, so the board has not passed.',
  running: 'The run has not ended, so the board has not passed.',
}

export function verdictOf(run: Pick<RunRecord, 'verdict'>): Verdict | 'running' {
  return run.verdict ?? 'running'
}

function durationOf({ startedAt, endedAt }: RunRecord): string {
  if (!endedAt) return ''
  const ms = Date.parse(endedAt) - Date.parse(startedAt)
  // A run from a version-1 database took its end from the computer's clock.
  return ms < 0 ? 'Not known: the clock was set back' : formatDuration(1e6 * ms)
}

/** Who tested what, where and when, by label. What is not known is left out. */
export function runFacts(run: RunRecord): Record<string, string> {
  const facts = {
    Board: run.board.name,
    Plan: run.plan.name,
    [`Started (UTC${utcOffset(run.startedAt)})`]: localTime(run.startedAt),
    Duration: durationOf(run),
    Operator: run.operator,
    Station: run.station,
    Adapter: run.adapter,
    Record: `Run ${run.id}, Pinbench ${run.appVersion}`,
  }
  return Object.fromEntries(Object.entries(facts).filter(([, value]) => value !== ''))
}

const MAX_DECIMALS = 20

function decimalsFor(size: number, digits: number): number {
  return size ? Math.min(MAX_DECIMALS, Math.max(0, digits - 1 - Math.floor(Math.log10(Math.abs(size))))) : 0
}

/**
 * `40 ± 12 mV`, with the digits that the uncertainty supports, and more only where rounding would bring the value to
 * the other side of a limit: a failed 20.04 must not read as 20.
 */
export function formatReading({ source, value, uncertainty, unit, limit }: Measurement): string {
  if (source === 'observed') return value ? 'yes' : 'no'
  if (!Number.isFinite(value)) return 'no reading'
  const side = (shown: number): string =>
    [limit.min, limit.marginalMin].map((low = -Infinity) => shown < low).join() +
    [limit.max, limit.marginalMax].map((high = Infinity) => shown > high).join()
  const supported = uncertainty ? decimalsFor(uncertainty, 2) : decimalsFor(value, 4)
  let decimals = supported
  while (decimals < MAX_DECIMALS && side(Number(value.toFixed(decimals))) !== side(value)) decimals++
  const rounded = Number(value.toFixed(decimals))
  return `${uncertainty ? `${rounded.toFixed(decimals)} ± ${uncertainty.toFixed(supported)}` : rounded} ${unit}`.trim()
}

export function formatBounds({ min, max }: Pick<Limit, 'min' | 'max'>, unit: string): string {
  const [low, high] = [min, max].map((bound) => bound && significant(bound, 12))
  if (low === undefined) return `at most ${high} ${unit}`.trim()
  if (high === undefined) return `at least ${low} ${unit}`.trim()
  return `${low === high ? `exactly ${low}` : `${low} to ${high}`} ${unit}`.trim()
}
