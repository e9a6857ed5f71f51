// One fault can fail several steps; the technician is sent to its place once.
import { ALREADY_NAMED } from '@shared/explained'
import { findingsOf, type Finding, type StepResult } from '@shared/run'

const isSamePlace = (a: Finding, b: Finding): boolean => a.chip === b.chip && a.place === b.place

function repeats(finding: Finding, earlier: Finding): boolean {
  if (earlier.isVague) return false
  if (finding.isVague) return true
  if (finding.explains?.includes(earlier.place)) return false
  return isSamePlace(finding, earlier) || (earlier.suspects ?? []).some((each) => finding.suspects?.includes(each))
}

/** An earlier step is already stored, so its vague findings give way by being named in the new ones' `explains`. */
export function withoutKnownFindings(result: StepResult, steps: StepResult[]): StepResult {
  const known = findingsOf({ steps })
  const vague = known.filter(({ isVague }) => isVague).map(({ place }) => place)
  const fresh = result.findings.filter((finding) => !known.some((earlier) => repeats(finding, earlier)))
  const findings = fresh
    .filter((finding, index) => fresh.findIndex((other) => isSamePlace(finding, other)) === index)
    .map((finding) => (vague.length ? { ...finding, explains: [...(finding.explains ?? []), ...vague] } : finding))
  const why = fresh.length < result.findings.length ? [ALREADY_NAMED] : []
  return { ...result, findings, notes: [...result.notes, ...why] }
}
