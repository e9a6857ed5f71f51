import type { DecodeReport, DecodeVerdict } from '@shared/signals/api'
import type { RuleMargin } from '@shared/signals/trace'
import { plural } from '@shared/values/format'
import type { Examination, Probed } from '../../chips/capture'
import { signalOf } from '../../pins/trace'
import { MAX_FRAMES, MAX_MARKS_OF_A_RULE, type Findings } from './findings'

/** Sampling makes a good interval look short some of the time. At this share, the interval is more likely short. */
const NEARLY_ALWAYS = 0.85

function isNearlyAlwaysMissed({ checks, doubtful, violations }: RuleMargin): boolean {
  return doubtful > 0 && violations === 0 && doubtful >= NEARLY_ALWAYS * checks
}

function verdictOf(findings: Findings, margins: RuleMargin[], examined?: Examination): DecodeVerdict {
  if (findings.violationCount) return 'violations'
  if (findings.unprovenCount || examined?.isComplete === false) return 'inconclusive'
  if (findings.frameCount === 0 && !examined) return 'empty'
  if (margins.some(isNearlyAlwaysMissed)) return 'inconclusive'
  return margins.some(({ checks }) => checks > 0) || findings.frameCount === 0 ? 'clean' : 'untimed'
}

function headlineOf(verdict: DecodeVerdict, findings: Findings, margins: RuleMargin[]): string {
  const { frameCount, violationCount, doubtfulCount, unprovenCount, mayMissPulses } = findings
  if (verdict === 'empty') return 'Nothing was decoded.'
  const frames = plural(frameCount, 'frame')
  if (verdict === 'inconclusive') {
    if (margins.some(isNearlyAlwaysMissed) || (mayMissPulses && unprovenCount))
      return `${frames}, sampled too slowly to judge.`
    if (unprovenCount) return `${frames}, ${doubtfulCount} doubtful: this capture cannot settle it.`
  }
  if (verdict === 'untimed') return `${frames}, no protocol error. No timing was checked.`
  const unchecked = margins.filter(({ checkable }) => !checkable).length
  return [
    `${frames}, ${violationCount ? plural(violationCount, 'violation') : 'no violation'}`,
    doubtfulCount ? `, ${doubtfulCount} doubtful` : '',
    unchecked ? `. ${unchecked} of ${margins.length} timing rules not checkable.` : '.',
  ].join('')
}

function whyEmpty({ trace, channels }: Probed, needed: string[], frameNeeds: string): string[] {
  const still = needed.filter((signal) => !trace.codes.some((code) => signalOf(code) === channels[signal]))
  if (trace.timeBase !== 'captured') return [still.length ? `${still.join(', ')} did not move.` : frameNeeds]
  return [
    still.length
      ? `${still.join(', ')} never changed. Check the probe, its ground, the board's supply and the channel mapping.`
      : 'Likely causes: swapped channels, another part, too low a sample rate, or a capture shorter than one frame.',
    frameNeeds,
  ]
}

function limitNotes(findings: Findings): string[] {
  const { frameCount, violationCount, doubtfulCount, marks, mayMissPulses, unprovenCount } = findings
  const consequence = unprovenCount ? 'What looks like a protocol error is marked doubtful' : 'The data may be misread'
  return [
    mayMissPulses &&
      `The sample period is as long as a pulse, so pulses may be missing. ${consequence}: sample faster.`,
    frameCount > MAX_FRAMES && `All frames were checked; the first ${MAX_FRAMES / 1e6} million are listed.`,
    marks.length < violationCount + doubtfulCount &&
      `All violations are counted; the first ${MAX_MARKS_OF_A_RULE} of each rule are listed.`,
  ].filter((note) => note !== false)
}

function missedNotes(margins: RuleMargin[]): string[] {
  return margins
    .filter(isNearlyAlwaysMissed)
    .map(
      ({ rule, doubtful, checks }) =>
        `${rule} is missed in ${doubtful} of ${plural(checks, 'measurement')}, each by less than a sample period: sample faster.`,
    )
}

/** What the findings amount to. `needed` are the signals without which the chip does nothing. */
export function reportOf(
  findings: Findings,
  timing: RuleMargin[],
  bus: { probed: Probed; needed: string[]; frameNeeds: string },
  examined?: Examination,
): Omit<DecodeReport, 'part'> {
  const margins = timing.map((margin) =>
    findings.mayMissPulses && margin.bound === 'max'
      ? { ...margin, violations: 0, doubtful: margin.doubtful + margin.violations }
      : margin,
  )
  const verdict = verdictOf(findings, margins, examined)
  const { frameCount, violationCount, doubtfulCount } = findings
  const ownMarks = examined && examined.violations.length + examined.suspicions.length
  const isBusSilent = frameCount === 0 && violationCount + doubtfulCount === ownMarks
  return {
    verdict,
    headline: [examined?.headline, !isBusSilent && headlineOf(verdict, findings, margins)].filter(Boolean).join(' '),
    frameCount,
    violationCount,
    doubtfulCount,
    margins,
    notes: [
      ...(frameCount || examined ? [] : whyEmpty(bus.probed, bus.needed, bus.frameNeeds)),
      ...missedNotes(margins),
      ...limitNotes(findings),
      ...(examined?.notes ?? []),
    ],
    ...examined?.fields,
  }
}
