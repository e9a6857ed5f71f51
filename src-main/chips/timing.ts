import type { RuleMargin, Violation } from '@shared/signals/trace'
import { formatDuration } from '@shared/values/format'

export interface TimingRule {
  /** The datasheet's symbol. */
  rule: string
  description: string
  bound: 'min' | 'max'
  limitNs: number
}

/** A time that goes by reference: V8 puts a number past 2^31, here 2 s, on the heap for each call that is passed it. */
export interface Moment {
  readonly nowNs: number
}

/** Holds intervals against one datasheet limit, and remembers the closest. */
export class TimingCheck {
  private checks = 0
  private violations = 0
  private doubtful = 0
  private worstMarginNs = Infinity
  private worstTimeNs = NaN
  /** A margin of at least this is neither a miss nor the worst so far. */
  private unremarkableNs = NaN
  private readonly sign: number
  private readonly limitNs: number
  private readonly checkable: boolean

  constructor(
    private readonly rule: TimingRule,
    private readonly resolutionNs: number,
    private readonly report: (violation: Violation, isCertain: boolean) => void,
    private readonly resolutionAt?: (timeNs: number) => number,
  ) {
    this.sign = rule.bound === 'min' ? 1 : -1
    this.limitNs = rule.limitNs
    this.checkable = rule.limitNs >= resolutionNs
  }

  /** Checks the time from `sinceNs` to an edge of `signal`. A `sinceNs` of NaN, for an edge never seen, checks nothing. */
  check(sinceNs: number, timeNs: number, signal: string): void {
    this.checkEnded(timeNs - sinceNs, { nowNs: timeNs }, signal)
  }

  /** The same for an interval that ends at `end`, which costs less where there are millions. */
  checkEnded(intervalNs: number, end: Moment, signal: string): void {
    const marginNs = this.sign * (intervalNs - this.limitNs)
    if (marginNs >= this.unremarkableNs) this.checks++
    else this.remark(marginNs, end, signal)
  }

  margin(): RuleMargin {
    const { checks, violations, doubtful, worstMarginNs: marginNs, worstTimeNs: timeNs } = this
    const worst = checks ? { measuredNs: this.measuredNs(marginNs), marginNs, timeNs } : null
    return { ...this.rule, checkable: this.checkable || violations > 0, checks, violations, doubtful, worst }
  }

  private remark(marginNs: number, { nowNs }: Moment, signal: string): void {
    if (Number.isNaN(marginNs) || !(this.checkable || (this.resolutionAt && this.isCertain(marginNs, nowNs)))) return
    this.checks++
    if (marginNs < this.worstMarginNs) {
      this.worstMarginNs = marginNs
      this.worstTimeNs = nowNs
      this.unremarkableNs = Math.max(0, marginNs)
    }
    if (marginNs < 0) this.judge(marginNs, nowNs, signal)
  }

  private measuredNs(marginNs: number): number {
    return this.limitNs + this.sign * marginNs
  }

  /** Sampling can shorten or stretch an interval by just under one period, so a smaller miss proves nothing. */
  private isCertain(marginNs: number, endNs: number): boolean {
    if (marginNs >= 0) return false
    return -marginNs >= (this.resolutionAt?.(Math.max(endNs, this.measuredNs(marginNs) - endNs)) ?? this.resolutionNs)
  }

  private judge(marginNs: number, timeNs: number, signal: string): void {
    const isCertain = this.isCertain(marginNs, timeNs)
    if (isCertain) this.violations++
    else this.doubtful++
    const { rule, description, bound, limitNs } = this.rule
    const measuredNs = this.measuredNs(marginNs)
    const message = `${description} was ${formatDuration(measuredNs)}; the ${bound}imum is ${formatDuration(limitNs)}`
    this.report({ rule, signal, timeNs, measuredNs, limitNs, message }, isCertain)
  }
}
