import type { Board } from '../board/schema'
import type { PromptPicture } from '../chips/api'
import type { Limit, Plan } from '../plans/schema'
import type { Caveats } from './caveats'

export type { PromptPicture }

export const VERDICTS = ['pass', 'fail', 'incomplete', 'aborted', 'error'] as const
export type Verdict = (typeof VERDICTS)[number]

export interface Measurement {
  name: string
  value: number
  unit: string
  /** Plus or minus, in the same unit. */
  uncertainty?: number
  /** An operator's answer is `observed`, with the value 1 for "as shown" and 0 for not. */
  source: 'measured' | 'observed'
  /** Set if what observed it was a camera, and no person. */
  by?: 'camera'
  limit: Limit
  outcome: 'pass' | 'marginal' | 'fail'
}

/** How a finding's last cause starts, when it names where to look next. */
export const NEXT_PROBE = 'If that is sound, probe'

/** What is wrong, in repair terms. */
export interface Finding {
  /** As faults name it: `2.5`, `S7`, `S7,S8`, `CLK`. */
  place: string
  chip: string
  /** The package pin to probe, with its name: `pin 10 (LED5)`. */
  pin: string
  /** Only where the board names the part: `U7 pin 10, D22`. Then `chip` and `pin` are its two halves. */
  designated?: string
  summary: string
  /** Most likely first. */
  causes: string[]
  /** Every pin that it sends the probe to, by its id, or every pin of a net, by the net's name. */
  suspects?: string[]
  /** The places of earlier, vaguer findings that this one accounts for. */
  explains?: string[]
  /** Many faults look like this, so it gives way to a finding of any other step. */
  isVague?: boolean
}

export interface Photo {
  caption: string
  /** In base64. */
  jpeg: string
}

export interface StepResult {
  run: string
  title: string
  outcome: Verdict
  /** 0 for a step that did not run. */
  attempts: number
  durationMs: number
  measurements: Measurement[]
  findings: Finding[]
  /** Why it is incomplete, what it could not test, and what earlier attempts found. */
  notes: string[]
  /** Whether the step's pin activity is stored with the record. */
  hasTrace: boolean
  /** What the camera saw, if the step did not pass. */
  photos?: Photo[]
}

/** What is known before the first step; `untested` shrinks as steps judge the board. Times are ISO 8601 in UTC. */
export interface RunHeader extends Caveats {
  serial: string
  startedAt: string
  simulated: boolean
  operator: string
  station: string
  adapter: string
  appVersion: string
  plan: Plan
  board: Board
}

export interface RunRecord extends RunHeader {
  id: number
  /** Null while the run is going. */
  verdict: Verdict | null
  /** `startedAt` plus the time that the run took, even if the clock was set meanwhile. */
  endedAt: string | null
  steps: StepResult[]
}

/** What the technician is told. A finding that a later one explains gives way to it. */
export function findingsOf(run: Pick<RunRecord, 'steps'>): Finding[] {
  const all = run.steps.flatMap((step) => step.findings)
  return all.filter(({ place }, index) => !all.slice(index + 1).some(({ explains }) => explains?.includes(place)))
}

/** Where to put the probe. */
export function probeOf({ chip, pin, designated }: Finding): string {
  return designated ?? `${chip}, ${pin}`
}

/** Tells one finding's place from every other on a product, as the Pareto and stored repairs count them. */
export function placeNameOf({ chip, place, designated }: Finding): string {
  return designated ?? `${chip}: ${place}`
}

/** A place as people are told it: by its pin, unless the finding has none. */
export function placeLabelOf(finding: Finding): string {
  return finding.pin.startsWith('pin ') ? probeOf(finding) : placeNameOf(finding)
}

/** The second step with a title becomes `Title (2)`. No step's name depends on those that follow it. */
export function distinctlyTitled<Step extends Pick<StepResult, 'title'>>(steps: Step[]): Step[] {
  const taken = new Set<string>()
  return steps.map((step) => {
    let { title } = step
    for (let nth = 2; taken.has(title); nth++) title = `${step.title} (${nth})`
    taken.add(title)
    return { ...step, title }
  })
}

/** Only a failure is retried, and only a pass undoes it. */
export function hasFailed({ outcome, attempts }: StepResult): boolean {
  return outcome === 'fail' || (attempts > 1 && outcome !== 'pass')
}

export function failedTitlesOf({ steps }: Pick<RunRecord, 'steps'>): string[] {
  return steps.filter(hasFailed).map(({ title }) => title)
}

/** Stopping a run that has begun to fail must not give the board a second first attempt. */
export function judgementOf(run: Pick<RunRecord, 'verdict' | 'steps'>): 'pass' | 'fail' | null {
  if (run.verdict === null) return null
  if (run.verdict === 'fail' || failedTitlesOf(run).length > 0) return 'fail'
  return run.verdict === 'pass' ? 'pass' : null
}

/** The steps, each with only those of its findings that `findingsOf` keeps. */
export function stepsAsTold(steps: StepResult[]): StepResult[] {
  const kept = new Set(findingsOf({ steps }))
  return steps.map((step) => {
    const findings = step.findings.filter((finding) => kept.has(finding))
    const why = findings.length < step.findings.length ? ['A later finding names the place of this fault.'] : []
    return { ...step, findings, notes: [...step.notes, ...why] }
  })
}

export function photosOf(run: Pick<RunRecord, 'steps'>): Photo[] {
  return run.steps.flatMap(({ photos = [] }) => photos)
}

/** The marginal values of the steps that passed. In any other step, a marginal value may lie past its limit. */
export function marginalsOf(run: Pick<RunRecord, 'steps'>): Measurement[] {
  return run.steps
    .flatMap(({ outcome, measurements }) => (outcome === 'pass' ? measurements : []))
    .filter(({ outcome }) => outcome === 'marginal')
}

export function stepNotRun(run: string, title: string, outcome: Verdict, ...notes: string[]): StepResult {
  return { run, title, outcome, attempts: 0, durationMs: 0, measurements: [], findings: [], notes, hasTrace: false }
}

export interface Prompt {
  question: string
  picture?: PromptPicture
  /** Why a camera passed this question on, and what it saw. */
  doubt?: { why: string; jpeg?: string }
}

export interface Answer {
  yes: boolean
  /** With a no, the places that differ from the picture: `2.5` for an LED, `S7/BP1` for a segment. */
  wrong: string[]
  /** Those of them that show, but too weakly. Only a camera tells them apart. */
  faint?: string[]
}
