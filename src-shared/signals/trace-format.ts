import { plural } from '../values/format'
import type { SamplePeriod } from './api'
import type { RuleMargin } from './trace'

/** Writes places in a trace, with every digit down to `stepNs`, in the unit that suits `sizeNs`. */
export function instantFormat(stepNs: number, sizeNs: number): (timeNs: number) => string {
  const [power, unit] = sizeNs >= 1e9 ? [9, 's'] : sizeNs >= 1e6 ? [6, 'ms'] : sizeNs >= 1e3 ? [3, 'µs'] : [0, 'ns']
  const [scale, decimals] = [10 ** power, Math.max(0, power - Math.floor(Math.log10(stepNs) + 1e-9))]
  return (timeNs) => `${(timeNs / scale).toFixed(decimals)} ${unit}`
}

/** For a column of times: one unit throughout, and no more digits than the sample period gives meaning to. */
export function instantsOf(
  trace: { startNs: number; endNs: number },
  period: SamplePeriod,
): (timeNs: number) => string {
  return instantFormat(period.ns || 1, Math.max(Math.abs(trace.startNs), Math.abs(trace.endNs)))
}

/** How a trace stands against one timing rule. */
export function ruleStanding(margin: RuleMargin): { text: string; tone: 'pass' | 'warn' | 'fail' | 'neutral' } {
  if (!margin.checkable) return { text: 'not checkable', tone: 'neutral' }
  if (margin.violations) return { text: plural(margin.violations, 'violation'), tone: 'fail' }
  if (margin.doubtful) return { text: `${margin.doubtful} doubtful`, tone: 'warn' }
  return margin.checks ? { text: 'met', tone: 'pass' } : { text: 'did not occur', tone: 'neutral' }
}
