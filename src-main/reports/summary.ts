import { localTime, utcOffset } from '@shared/board-test/run-format'
import { TREND_POINTS, type FailureCount, type Statistics, type Summary } from '@shared/history/api'
import { CAPABILITY_RULE, capabilityOf, describeCapability } from '@shared/history/capability'
import { formatYield, pareto, PARETO_RULE, runCount, YIELD_RULE, yieldBasis } from '@shared/history/yield'
import { plural } from '@shared/values/format'
import { APP_VERSION } from '../files/version'
import { barChart, trendChart } from './charts'
import { markup, type Markup } from './markup'
import { pageHtml } from './page'

function paretoHtml(what: string, failures: FailureCount[]): Markup | false {
  const rows = pareto(failures).map(
    ({ name, boards, length, cumulativePercent }) =>
      markup`<tr><th scope="row">${name}</th><td>${barChart(length, plural(boards, 'board'))}</td><td class="number">${boards}</td><td class="number">${cumulativePercent} %</td></tr>\n`,
  )
  return (
    rows.length > 0 &&
    markup`<h2>Failures by ${what.toLowerCase()}</h2>
<table><colgroup><col width="38%"><col width="38%"><col width="11%"><col width="13%"></colgroup>
<thead><tr><th colspan="2">${what}</th><th class="number">Boards</th><th class="number">Cumulative</th></tr></thead>
<tbody>${rows}</tbody></table>\n`
  )
}

function stationsHtml({ stations = [] }: Statistics): Markup | false {
  const rows = stations.map(
    (each) =>
      markup`<tr><th scope="row">${each.station}</th><td>${yieldBasis(each)}</td><td class="number">${formatYield(each)}</td><td class="number">${runCount(each)}</td></tr>\n`,
  )
  return (
    rows.length > 1 &&
    markup`<h2>Stations</h2>
<table><colgroup><col width="38%"><col width="38%"><col width="11%"><col width="13%"></colgroup>
<thead><tr><th>Station</th><th>Boards that it judged first</th><th class="number">Yield</th><th class="number">Runs</th></tr></thead>
<tbody>${rows}</tbody></table>\n`
  )
}

function trendHtml({ series, points }: Summary['trends'][number]): Markup {
  const title = `${series.name}${series.unit && ` (${series.unit})`}`
  const capability = capabilityOf(points)
  const drift = capability.drift !== null && markup` <span class="grave">Drifting ${capability.drift}</span>`
  return markup`<figure><figcaption><b>${title}</b>${drift}<small>${series.plan}: ${series.step}${series.simulated && ' (simulated)'}</small><small>${describeCapability(capability, series.unit)}</small></figcaption>${trendChart(points, capability.control, `${title}, ${plural(points.length, 'reading')}`)}</figure>\n`
}

/** Yield, Pareto and trends for a period, as a printable page. */
export function summaryReport({ scope, statistics, trends }: Summary): string {
  const now = new Date().toISOString()
  const verdicts = Object.entries(statistics.runs).filter(([, count]) => count > 0)
  return pageHtml({
    kind: scope.allStations ? `Yield report, ${scope.station ?? 'all stations'}` : 'Yield report',
    heading: scope.plan ?? 'All plans',
    simulated: scope.simulated,
    stamp: markup`<p class="stamp">${formatYield(statistics)}<small>${scope.simulated && 'simulated '}first-pass yield</small></p>`,
    facts: {
      Period:
        [scope.from && `from ${scope.from}`, scope.to && `to ${scope.to}`].filter(Boolean).join(' ') || 'All runs',
      Boards: yieldBasis(statistics),
      'Runs, with retests': verdicts.map(([verdict, count]) => `${count} ${verdict}`).join(', ') || 'None',
      [`Made (UTC${utcOffset(now)})`]: `${localTime(now)} by Pinbench ${APP_VERSION}`,
    },
    body: markup`${stationsHtml(statistics)}${paretoHtml('Step', statistics.failures.bySteps)}${paretoHtml('Place', statistics.failures.byPlaces)}
${trends.length > 0 && markup`<h2>Trends</h2><div class="trends">${trends.map(trendHtml)}</div>`}`,
    footnotes: [
      `First-pass yield. ${YIELD_RULE}`,
      `Failures. ${PARETO_RULE}`,
      `Trends. The last ${TREND_POINTS} readings of the period, in order. Dashed lines are limits, dotted ones the marginal band and solid ones the control limits; a cross failed, and a triangle is marginal. The bars on the right are their histogram.`,
      `Capability. ${CAPABILITY_RULE}`,
    ],
  })
}
