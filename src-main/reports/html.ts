import { caveatLists, isWholeChip, leftOut } from '@shared/board-test/caveats'
import {
  findingsOf,
  marginalsOf,
  photosOf,
  probeOf,
  type Finding,
  type Measurement,
  type Photo,
  type RunRecord,
  type StepResult,
} from '@shared/board-test/run'
import { formatBounds, formatReading, runFacts, VERDICT_MEANINGS, verdictOf } from '@shared/board-test/run-format'
import { plural } from '@shared/values/format'
import { limitChart } from './charts'
import { markup, type Markup } from './markup'
import { outcomeOf, plannedSteps } from './outline'
import { pageHtml } from './page'

/** A step with more rows than this may be split between pages. */
const ROWS_KEPT_TOGETHER = 14

const LEGEND =
  'In each chart the upright lines are the limits, and the line through the mark is the uncertainty of the ' +
  'measurement. A marginal value lies outside the range given as clear, or within its uncertainty of a limit. ' +
  'One that is past its limit, or too uncertain for its limits, proves nothing, and its step cannot pass.'

function findingHtml(finding: Finding): Markup {
  const { place, summary, causes } = finding
  return markup`<section class="finding"><h3>${summary}</h3>
<p><span class="muted">Place</span> ${place} &nbsp; <span class="muted">Probe</span> ${probeOf(finding)}</p>
${causes.length > 0 && markup`<p class="muted">Likely causes</p><ol>${causes.map((cause) => markup`<li>${cause}</li>`)}</ol>`}
</section>\n`
}

function photoHtml({ caption, jpeg }: Photo): Markup {
  return markup`<figure class="photo"><img src="data:image/jpeg;base64,${jpeg}" alt=""><figcaption class="muted">${caption}</figcaption></figure>\n`
}

function caveatsHtml(run: RunRecord): Markup[] {
  return caveatLists(run).map(({ heading, entries }) => {
    const isGrave = (entry: string): boolean => isWholeChip(entry) || run.warnings.includes(entry)
    const items = entries.map((entry) => markup`<li class="${isGrave(entry) ? 'grave' : 'muted'}">${entry}</li>`)
    return markup`<h2>${heading}</h2>\n<ul>${items}</ul>\n`
  })
}

function outcomeCell(outcome: string): Markup {
  return markup`<td class="outcome ${outcome.replace(' ', '-')}">${outcome}</td>`
}

function measurementRow(measurement: Measurement): Markup {
  const { name, source, by = 'operator', limit, unit, outcome } = measurement
  const { marginalMin: min, marginalMax: max } = limit
  const clear =
    (min ?? max) !== undefined && markup`<br><small class="muted">clear: ${formatBounds({ min, max }, unit)}</small>`
  const against =
    source === 'observed'
      ? markup`<td colspan="2" class="muted">observed by the ${by}</td>`
      : markup`<td>${formatBounds(limit, unit)}${clear}</td><td>${limitChart(measurement)}</td>`
  return markup`<tr><th scope="row">${name}</th><td class="number${outcome === 'fail' && ' wrong'}">${formatReading(measurement)}</td>${against}${outcomeCell(outcome)}</tr>\n`
}

function stepRows(step: StepResult, index: number): Markup {
  return markup`<tbody${step.measurements.length > ROWS_KEPT_TOGETHER && markup` class="long"`}>
<tr class="step"><th colspan="4" scope="rowgroup">${index + 1}. ${step.title}${step.attempts > 1 && markup` <span class="muted">(${step.attempts} attempts)</span>`}</th>${outcomeCell(outcomeOf(step))}</tr>
${step.measurements.map(measurementRow)}${step.notes.map((note) => markup`<tr><td colspan="5" class="muted">${note}</td></tr>\n`)}</tbody>\n`
}

export function htmlReport(run: RunRecord): string {
  const verdict = verdictOf(run)
  const steps = plannedSteps(run)
  const findings = findingsOf(run)
  const passed = steps.filter(({ outcome }) => outcome === 'pass').length
  const marginal = marginalsOf({ steps }).length
  return pageHtml({
    kind: 'Board test report',
    heading: run.serial,
    simulated: run.simulated,
    stamp: markup`<p class="stamp ${verdict}">${verdict.toUpperCase()}${verdict === 'pass' && leftOut(run) && markup`<small>part of the board</small>`}${run.simulated && markup`<small>simulated</small>`}</p>`,
    facts: runFacts(run),
    body: markup`<h2>Result</h2>
${leftOut(run) && markup`<p class="left-out">${leftOut(run)}: this verdict does not cover the whole board.</p>`}
<p>${VERDICT_MEANINGS[verdict]} ${passed} of ${plural(steps.length, 'step')} passed${marginal > 0 && `, with ${plural(marginal, 'marginal value')}`}.</p>
${findings.length > 0 && markup`<h2>Findings</h2>\n${findings.map(findingHtml)}`}
${photosOf(run).length > 0 && markup`<h2>Photos</h2>\n${photosOf(run).map(photoHtml)}`}${caveatsHtml(run)}<h2>Steps</h2>
<table>
<colgroup><col width="29%"><col width="19%"><col width="19%"><col width="20%"><col width="13%"></colgroup>
<thead>
<tr class="running-head"><td colspan="5"><bdi>${run.serial}</bdi>: ${verdict}${run.simulated && ', simulated'}</td></tr>
<tr><th>Measurement</th><th class="number">Value</th><th>Limits</th><th>Against the limits</th><th class="number">Outcome</th></tr></thead>
${steps.map(stepRows)}</table>`,
    footnotes: [LEGEND],
  })
}
