import { significant } from '@shared/values/format'
import type { SampleClock } from '../../analog/samples'
import type { TimeDigits } from '../../capture'
import { digitAt, furthestOf, isMultiple } from '../period'

/** While rows stay within this share of a period of one straight line, their times are not kept. */
const STRAIGHT_SHARE = 0.1
/** Rows within this share of a period of their places count as even. */
const EVEN_SHARE = 0.3
/** Some scopes compute their times in single precision, and then print more digits than that has. */
const SINGLE_PRECISION = 2 ** -23
/** How many uneven rows keep their times. A list of edges needs none, but it takes some rows to tell that it is one. */
export const KEPT_ROWS = { edges: 10_000, levels: 20e6, voltages: Infinity }

/** The rows' times. While they are evenly spaced, only the first and the last are kept. */
export class RowClock {
  count = 0
  startNs = NaN
  lastNs = NaN
  shortestGapNs = Infinity
  longestGapNs = 0
  mostKept = KEPT_ROWS.edges
  isLost = false
  private timesNs?: number[]
  /** The periods that would put every row so far near its place. */
  private leastPeriodNs = 0
  private mostPeriodNs = Infinity

  add(timeNs: number): void {
    const gapNs = timeNs - this.lastNs
    if (gapNs < this.shortestGapNs) this.shortestGapNs = gapNs
    if (gapNs > this.longestGapNs) this.longestGapNs = gapNs
    if (this.count === 0) this.startNs = timeNs
    else if (!this.isLost && (this.timesNs || !this.staysStraight(timeNs))) this.keep(timeNs)
    this.lastNs = timeNs
    this.count++
  }

  /** Even, if only the rounding of the times makes the rows look otherwise. */
  finish(digits: TimeDigits, statedNs?: number): SampleClock {
    const { startNs, timesNs, count } = this
    const meanNs = this.meanGapNs()
    const slackNs = worthAt(digits, furthestOf([startNs, this.lastNs])) / (count - 1) + 2e-7 * meanNs
    // An instrument's period or rate is a round number.
    const round = (places: number[]): number[] =>
      places.flatMap((each) => [significant(meanNs, each), 1 / significant(1 / meanNs, each)])
    const usual = [statedNs ?? NaN, ...round([1, 2, 3])]
    for (const periodNs of this.isLost ? [] : new Set([...usual, ...round([4, 5]), meanNs])) {
      if (!(Math.abs(periodNs - meanNs) <= slackNs) && count > 1) continue
      const firstNs = timesNs ? evenStartNs(timesNs, periodNs, usual.includes(periodNs) ? digits : undefined) : startNs
      if (firstNs !== undefined) return { startNs: firstNs, periodNs: periodNs || 0 }
    }
    return { startNs, periodNs: meanNs, timesNs: timesNs ?? [] }
  }

  meanGapNs(): number {
    return (this.lastNs - this.startNs) / (this.count - 1) || 0
  }

  /** Whether every time is a whole number of the shortest gap after the first. */
  isOnSteps(): boolean {
    const { timesNs, startNs, shortestGapNs } = this
    return timesNs?.every((ns) => ns === startNs || isMultiple(ns - startNs, shortestGapNs)) ?? false
  }

  private staysStraight(timeNs: number): boolean {
    const sinceNs = timeNs - this.startNs
    const slackNs = STRAIGHT_SHARE * this.shortestGapNs
    if (sinceNs - slackNs > this.count * this.leastPeriodNs) this.leastPeriodNs = (sinceNs - slackNs) / this.count
    if (sinceNs + slackNs < this.count * this.mostPeriodNs) this.mostPeriodNs = (sinceNs + slackNs) / this.count
    return this.leastPeriodNs <= this.mostPeriodNs
  }

  private keep(timeNs: number): void {
    if (!this.timesNs && this.count < this.mostKept) {
      const meanNs = this.meanGapNs()
      this.timesNs = Array.from({ length: this.count }, (_, row) => this.startNs + row * meanNs)
    }
    this.isLost = (this.timesNs?.push(timeNs) ?? Infinity) > this.mostKept
    if (this.isLost) this.timesNs = undefined
  }
}

function worthAt(digits: TimeDigits, timeNs: number): number {
  return Math.max(digitAt(digits, timeNs), SINGLE_PRECISION * Math.abs(timeNs))
}

/**
 * The time of the first row, if the rows are `periodNs` apart. However coarse the `digits`, a written time steps just
 * where the true one passes half-way between the two values. So a gap in the rows shows, though it is under one digit.
 */
function evenStartNs(timesNs: number[], periodNs: number, digits?: TimeDigits): number | undefined {
  const roundingNs = (timeNs: number): number =>
    digits && !isMultiple(periodNs, worthAt(digits, timeNs)) ? 1.01 * worthAt(digits, timeNs) : 0
  const evenNs = EVEN_SHARE * periodNs
  const spreadNs = Math.max(evenNs, Math.min(roundingNs(furthestOf(timesNs)), 1.01 * periodNs))
  let [earlyNs, lateNs] = [Infinity, -Infinity]
  for (let row = 1; row < timesNs.length; row++) {
    if (timesNs[row] === timesNs[row - 1]) continue
    const firstNs = (timesNs[row] + timesNs[row - 1]) / 2 - (row - 0.5) * periodNs
    earlyNs = Math.min(earlyNs, firstNs)
    lateNs = Math.max(lateNs, firstNs)
    if (lateNs - earlyNs > spreadNs) return undefined
  }
  const startNs = (earlyNs + lateNs) / 2
  const isNear = (timeNs: number, row: number): boolean => {
    const offNs = Math.abs(timeNs - startNs - row * periodNs)
    return offNs <= evenNs || offNs <= roundingNs(timeNs)
  }
  return timesNs.every(isNear) ? startNs : undefined
}
