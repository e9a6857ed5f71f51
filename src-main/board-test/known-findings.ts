// One fault can fail several steps; the technician is sent to its place once.
import { ALREADY_NAMED } from '@shared/board-test/explained'
import { findingsOf, type Finding, type StepResult } from '@shared/board-test/run'
import { CHIP_KEYS } from '@shared/chips'
import { PROMPT_STEP } from '../plans/catalogue'

/** A finding, and the step that made it. */
interface Found {
  run: string
  finding: Finding
}

const isSamePlace = (a: Finding, b: Finding): boolean => a.chip === b.chip && a.place === b.place
const chipKeyOf = (run: string): string | undefined => CHIP_KEYS.find((key) => run.startsWith(`${key}.`))

/** Whether one fault could be behind both. If not, the vague finding is a second fault, and is told too. */
function mayCause({ run, finding }: Found, vague: Found): boolean {
  const [key, vagueKey] = [run, vague.run].map(chipKeyOf)
  if (!key || !vagueKey) return run !== PROMPT_STEP
  const isOnePin = finding.suspects?.length === 1 && finding.suspects[0].startsWith(`${key}:`) && !finding.explains
  return key === vagueKey && (!isOnePin || finding.chip === vague.finding.chip)
}

function repeats(found: Found, known: Found): boolean {
  const [{ finding }, { finding: earlier }] = [found, known]
  if (earlier.isVague) return false
  if (finding.isVague) return mayCause(known, found)
  if (finding.explains?.includes(earlier.place)) return false
  return isSamePlace(finding, earlier) || (earlier.suspects ?? []).some((each) => finding.suspects?.includes(each))
}

/** An earlier step is already stored, so its vague findings give way by being named in the new ones' `explains`. */
export function withoutKnownFindings(result: StepResult, steps: StepResult[]): StepResult {
  const { run } = result
  const told = new Set(findingsOf({ steps }))
  const known = steps.flatMap((step) =>
    step.findings.filter((finding) => told.has(finding)).map((finding): Found => ({ run: step.run, finding })),
  )
  const fresh = result.findings.filter((finding) => !known.some((earlier) => repeats({ run, finding }, earlier)))
  const findings = fresh
    .filter((finding, index) => fresh.findIndex((other) => isSamePlace(finding, other)) === index)
    .map((finding) => {
      const vague = known
        .filter((earlier) => earlier.finding.isVague && mayCause({ run, finding }, earlier))
        .map((earlier) => earlier.finding.place)
      return vague.length ? { ...finding, explains: [...(finding.explains ?? []), ...vague] } : finding
    })
  return {
    ...result,
    findings,
    notes: [...result.notes, ...(fresh.length < result.findings.length ? [ALREADY_NAMED] : [])],
  }
}
