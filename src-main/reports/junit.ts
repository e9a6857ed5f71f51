import { caveatLists, isWholeChip } from '@shared/board-test/caveats'
import { probeOf, type RunRecord, type StepResult } from '@shared/board-test/run'
import {
  formatBounds,
  formatReading,
  localTime,
  utcOffset,
  VERDICT_MEANINGS,
  verdictOf,
} from '@shared/board-test/run-format'
import { markup, type Markup } from './markup'
import { outcomeOf, plannedSteps } from './outline'

interface Case {
  name: string
  seconds: number
  problem?: { tag: 'failure' | 'error' | 'skipped'; type: string; message: string }
  lines: string[]
}

/** CI servers show a skipped test as green, so a step is skipped only where another has already failed the run. */
function stepCase(step: StepResult, run: RunRecord): Case {
  const lines = [
    ...step.findings.map(
      (finding) =>
        `${finding.place}, ${probeOf(finding)}: ${finding.summary} (likely causes: ${finding.causes.join('; ')})`,
    ),
    ...step.measurements.map(
      (each) =>
        `${each.name}: ${formatReading(each)}` +
        `${each.source === 'measured' ? `, limit ${formatBounds(each.limit, each.unit)}` : ''} (${each.source}, ${each.outcome})`,
    ),
    ...step.notes,
  ]
  const base = { name: step.title, seconds: step.durationMs / 1000, lines }
  if (step.outcome === 'pass') return base
  const tag = step.outcome === 'fail' ? 'failure' : step.attempts === 0 && run.verdict === 'fail' ? 'skipped' : 'error'
  const message = step.findings[0]?.summary ?? step.notes[0] ?? outcomeOf(step)
  return { ...base, problem: { tag, type: step.outcome, message } }
}

/** A chip that a passing plan leaves out shows in a CI server's count of skipped tests. */
function untestedCase(entry: string): Case {
  const problem = { tag: 'skipped', type: 'untested', message: entry } as const
  return { name: `Not tested: ${entry}`, seconds: 0, problem, lines: [] }
}

function casesOf(run: RunRecord): Case[] {
  const cases = plannedSteps(run).map((step) => stepCase(step, run))
  const verdict = verdictOf(run)
  if (verdict === 'pass') return [...cases, ...run.untested.filter(isWholeChip).map(untestedCase)]
  if (cases.some(({ problem }) => problem && problem.tag !== 'skipped')) return cases
  const tag = verdict === 'fail' ? 'failure' : 'error'
  const problem = { tag, type: verdict, message: VERDICT_MEANINGS[verdict] } as const
  return [...cases, { name: 'Verdict', seconds: 0, problem, lines: [] }]
}

function caseXml({ name, seconds, problem, lines }: Case, suite: string): Markup {
  const text = lines.map((line) => markup`${line}\n`)
  const body = problem
    ? markup`<${problem.tag}${problem.tag !== 'skipped' && markup` type="${problem.type}"`} message="${problem.message}">${text}</${problem.tag}>`
    : markup`<system-out>${text}</system-out>`
  return markup`    <testcase classname="${suite}" name="${name}" time="${seconds.toFixed(3)}">
      ${body}
    </testcase>\n`
}

export function junitReport(run: RunRecord): string {
  const cases = casesOf(run)
  const count = (tag: string): number => cases.filter(({ problem }) => problem?.tag === tag).length
  const seconds = cases.reduce((sum, each) => sum + each.seconds, 0).toFixed(3)
  const totals = markup`tests="${cases.length}" failures="${count('failure')}" errors="${count('error')}" time="${seconds}"`
  const suite = `${run.plan.name}${run.simulated ? ' (simulated)' : ''}`
  const properties = Object.entries({
    serial: run.serial,
    verdict: verdictOf(run),
    simulated: run.simulated,
    run: run.id,
    utcOffset: utcOffset(run.startedAt),
    operator: run.operator,
    board: run.board.name,
    adapter: run.adapter,
    appVersion: run.appVersion,
    warnings: run.warnings.join(' | '),
    untested: run.untested.join(' | '),
  }).map(([name, value]) => markup`      <property name="${name}" value="${String(value)}"/>\n`)
  const caveats = caveatLists(run).flatMap(({ heading, entries }) =>
    entries.map((each) => markup`${heading}: ${each}\n`),
  )
  return markup`<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="Pinbench" ${totals}>
  <testsuite name="${suite}: ${run.serial}" ${totals} skipped="${count('skipped')}" timestamp="${localTime(run.startedAt).replace(' ', 'T')}" hostname="${run.station}">
    <properties>
${properties}    </properties>
${cases.map((each) => caseXml(each, suite))}    <system-out>${caveats}</system-out>
  </testsuite>
</testsuites>
`.text
}
