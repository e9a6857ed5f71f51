import type { Board } from '@shared/board/schema'
import type { Photo, StepResult, Verdict } from '@shared/board-test/run'
import { BenchError, messageOf } from '@shared/errors'
import type { Limit, PlanStep } from '@shared/plans/schema'
import { significant } from '@shared/values/format'
import type { Lease } from '../bench/session'
import { NO_SUPPLY } from '../chips/current'
import type { StepContext } from '../chips/step'
import type { Capabilities } from '../pins/capabilities'
import type { Program } from '../pins/program'
import { findingOf, inBoardWords, isSuspect, withDesignator } from '../plans/blame'
import type { BoundStep } from '../plans/catalogue'
import { judge } from '../plans/limits'
import type { Operator } from '../plans/operator'

/** Of one step. */
const MOST_PHOTOS = 4

/** What steps are run with. */
export interface Station {
  lease: Lease
  board: Board
  capabilities: Capabilities
  operator: Operator
  /** The steps that have ended so far. */
  earlier: StepResult[]
}

export type Attempt = Pick<StepResult, 'outcome' | 'measurements' | 'findings' | 'notes' | 'photos'>

/** Runs a step once. It passes only if it ran to its end, measured all that it declared, and found nothing wrong. */
export async function attemptStep(
  { step, config, chip }: BoundStep,
  planned: PlanStep,
  station: Station,
): Promise<Attempt> {
  const { lease, board, capabilities, operator, earlier } = station
  const declared = step.measures?.(config) ?? {}
  const attempt: Attempt = { outcome: 'pass', measurements: [], findings: [], notes: [] }
  const { measurements, findings, notes } = attempt
  const fallShort = (outcome: Verdict, why: string): void => {
    attempt.outcome = outcome
    notes.push(why)
  }

  const limitOf = (name: string): Limit => planned.limits?.[name] ?? declared[name].limit
  const known = earlier.flatMap((result) => result.findings)
  const photos: Photo[] = []
  const ringed = new Set<string>()
  let played: Program = []

  const context: StepContext<unknown> = {
    config,
    capabilities,
    play: (program) => lease.play((played = program)),
    letGo: lease.letGo,
    takePins: lease.takePins,
    record(name, value, uncertainty = 0) {
      if (!Number.isFinite(value)) throw new BenchError('link', `The adapter gave no usable reading for ${name}.`)
      const { unit } = declared[name]
      const limit = limitOf(name)
      const { outcome, side, doubt } = judge(value, uncertainty, limit)
      measurements.push({
        name,
        value,
        unit,
        ...(uncertainty > 0 && { uncertainty }),
        source: 'measured',
        limit,
        outcome,
      })
      if (doubt) fallShort('incomplete', `${name} is measured to ±${significant(uncertainty, 2)} ${unit}, ${doubt}.`)
      return side
    },
    isOutside: (name, value, uncertainty) => judge(value, uncertainty, limitOf(name)).outcome === 'fail',
    async readCurrent() {
      if (!lease.power) throw new BenchError('unsupported', NO_SUPPLY)
      return lease.power.readCurrent(lease.abort)
    },
    async ask(name, prompt) {
      await lease.power?.check()
      const answer = await operator(prompt, lease, {
        showAgain: () => lease.play(played),
        note: (text) => void (notes.includes(text) || notes.push(text)),
        ringed,
        offerPhoto: (jpeg, remark) => void photos.push({ caption: `${name}: ${remark}`, jpeg }),
      })
      if (lease.abort.aborted) throw lease.abort.reason
      if (!answer) throw new BenchError('unsupported', `Nobody answered: ${prompt.question}`)
      const yes = answer.yes && answer.wrong.length === 0
      measurements.push({
        name,
        value: Number(yes),
        unit: '',
        source: 'observed',
        ...(answer.by && { by: answer.by }),
        limit: { min: 1 },
        outcome: yes ? 'pass' : 'fail',
      })
      return { yes, wrong: answer.wrong, faint: answer.faint }
    },
    find: (finding) => void findings.push(withDesignator(board, chip, finding)),
    blame: (blame) => void findings.push(findingOf(board, chip, blame)),
    outcomeOf: (run) => earlier.filter((result) => result.run === run).at(-1)?.outcome,
    isSuspect: (name) => isSuspect(chip, name, known),
    note: (text) => void notes.push(inBoardWords(board, chip, text)),
  }

  try {
    await step.execute(context)
  } catch (error) {
    const kind = error instanceof BenchError ? error.kind : undefined
    fallShort(kind === 'unsupported' ? 'incomplete' : kind === 'aborted' ? 'aborted' : 'error', messageOf(error))
  }

  if (attempt.outcome === 'aborted' || attempt.outcome === 'error') return attempt
  const missing = Object.keys(declared).filter((name) => !measurements.some((measurement) => measurement.name === name))
  if (findings.length || measurements.some(({ outcome }) => outcome === 'fail')) attempt.outcome = 'fail'
  else if (attempt.outcome === 'pass' && (missing.length || measurements.length === 0))
    fallShort('incomplete', `Not measured: ${missing.join(', ') || 'anything'}.`)
  return attempt.outcome === 'pass' || photos.length === 0
    ? attempt
    : { ...attempt, photos: photos.slice(0, MOST_PHOTOS) }
}
