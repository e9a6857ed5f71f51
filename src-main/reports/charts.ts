import type { Measurement } from '@shared/board-test/run'
import { formatBounds, formatReading, localTime } from '@shared/board-test/run-format'
import type { TrendPoint } from '@shared/history/api'
import { histogramOf, type ControlLimits } from '@shared/history/capability'
import type { Limit } from '@shared/plans/schema'
import { significant } from '@shared/values/format'
import { markup, type Markup } from './markup'

const COLOURS = { pass: '#0d7038', marginal: '#875200', fail: '#bd1f2b', ink: '#555f6d', line: '#0a5fc9' }
const ZONES = { outside: '#eef1f4', marginal: '#f8dfa5', inside: '#c2e7cf' }

/** Spreads the values from `start` to `end`, and holds anything beyond them at the edge of the `margin`. */
function scale(values: (number | undefined)[], start: number, end: number, margin = 0): (value: number) => number {
  const known = values.filter((value): value is number => Number.isFinite(value))
  const [low, high] = [Math.min(...known), Math.max(...known)]
  const [least, most] = [Math.min(start, end) - margin, Math.max(start, end) + margin]
  return (value) => {
    const share = value === low && low === high ? 0.5 : (value - low) / (high - low)
    return Math.round(10 * Math.min(most, Math.max(least, start + share * (end - start)))) / 10
  }
}

/** The shape tells the outcome too, for a report printed in black. */
function marker(x: number, y: number, outcome: Measurement['outcome'], size: number): Markup {
  const colour = COLOURS[outcome]
  if (outcome === 'pass') return markup`<circle cx="${x}" cy="${y}" r="${size}" fill="${colour}"/>`
  const shape = outcome === 'fail' ? 'M-1-1L1 1M1-1L-1 1' : 'M0-.9L.9 .7H-.9Z'
  return markup`<path d="${shape}" transform="translate(${x} ${y}) scale(${size})" fill="${colour}" stroke="${colour}" stroke-width=".6"/>`
}

/** One value, with its uncertainty, between its limits. */
export function limitChart(measurement: Measurement): Markup {
  const { value, uncertainty = 0, limit, unit, outcome } = measurement
  const { min = -Infinity, max = Infinity, marginalMin = min, marginalMax = max } = limit
  // With one limit there is no span to show the margin against, but for the distance from zero.
  const origin = Number.isFinite(max - min) ? undefined : 0
  const x = scale([min, max, marginalMin, marginalMax, origin, value - uncertainty, value + uncertainty], 14, 126, 14)
  const zone = (from: number, to: number, fill: string): Markup =>
    markup`<rect x="${x(from)}" y="3" width="${significant(x(to) - x(from))}" height="8" fill="${fill}"/>`
  return markup`<svg viewBox="0 0 140 14" role="img" aria-label="${formatReading(measurement)}, limit ${formatBounds(limit, unit)}">${[
    zone(-Infinity, Infinity, ZONES.outside),
    zone(min, max, ZONES.marginal),
    zone(marginalMin, marginalMax, ZONES.inside),
    [min, max].filter(Number.isFinite).map((bound) => markup`<path d="M${x(bound)} 1V13" stroke="${COLOURS.ink}"/>`),
    Number.isFinite(value) && [
      markup`<path d="M${x(value - uncertainty)} 7H${x(value + uncertainty)}" stroke="${COLOURS[outcome]}" stroke-width="1.5"/>`,
      marker(x(value), 7, outcome, 3),
    ],
  ]}</svg>`
}

export function barChart(length: number, label: string): Markup {
  return markup`<svg viewBox="0 0 260 12" role="img" aria-label="${label}"><rect width="${significant(260 * length)}" height="12" rx="2" fill="${COLOURS.line}"/></svg>`
}

/** Readings in the order they were taken, each against the limits that it was judged by. */
export function trendChart(points: TrendPoint[], control: ControlLimits | null, label: string): Markup {
  const [left, right, top, bottom, barsWidth] = [40, 316, 8, 88, 40]
  const controls = control ? [control.lower, control.upper] : []
  const all = [...points.flatMap(({ value, limit }) => [value, ...Object.values(limit)]), ...controls].filter(
    Number.isFinite,
  )
  const bins = histogramOf(points)
  const tallest = Math.max(...bins.map(({ count }) => count))
  const x = scale([-0.5, points.length - 0.5], left, right)
  const y = scale(all, bottom, top)
  const limitLine = (name: keyof Limit, colour: string, dashes: string): Markup => {
    const pieces = points.map(({ limit }, index) => {
      const [bound, goesOn] = [limit[name], points[index - 1]?.limit[name] === limit[name]]
      return bound === undefined ? '' : `${goesOn ? '' : `M${x(index - 0.5)} ${y(bound)}`}H${x(index + 0.5)}`
    })
    return markup`<path d="${pieces.join('')}" fill="none" stroke="${colour}" stroke-dasharray="${dashes}"/>`
  }
  const text = (atX: number, atY: number, anchor: string, words: string | number): Markup =>
    markup`<text x="${atX}" y="${atY}" text-anchor="${anchor}" fill="${COLOURS.ink}">${words}</text>`
  const last = points[points.length - 1]
  // A limit is given as it is, and the lowest and highest values with no more digits than the chart can show.
  const decimals = Math.min(9, Math.max(0, 2 - Math.floor(Math.log10(Math.max(...all) - Math.min(...all) || 1))))
  const extremes = [Math.min(...all), Math.max(...all)].map((value) => Number(value.toFixed(decimals)))
  const ticks = [last.limit.min, last.limit.max, ...extremes]
    .filter((tick) => tick !== undefined)
    .filter((tick, index, ticks) => ticks.slice(0, index).every((other) => Math.abs(y(other) - y(tick)) > 10))
  return markup`<svg viewBox="0 0 360 108" role="img" aria-label="${label}">${[
    markup`<rect x="${left}" width="${right - left}" height="${bottom + top}" fill="#f7f8fa"/>`,
    (['min', 'max'] as const).map((name) => limitLine(name, COLOURS.fail, '5 3')),
    (['marginalMin', 'marginalMax'] as const).map((name) => limitLine(name, COLOURS.marginal, '1 3')),
    controls.map(
      (level) => markup`<path d="M${left} ${y(level)}H${right}" stroke="${COLOURS.line}" stroke-width=".6"/>`,
    ),
    bins.map(
      ({ from, to, count }) =>
        markup`<rect x="${right + 3}" y="${y(to)}" width="${significant((barsWidth * count) / tallest)}" height="${significant(Math.max(1, y(from) - y(to)))}" fill="${COLOURS.line}"/>`,
    ),
    points.map(
      ({ value, outcome }, index) =>
        Number.isFinite(value) && marker(x(index), y(value), outcome, outcome === 'pass' ? 1.6 : 2.4),
    ),
    ticks.map((tick) => text(left - 4, y(tick) + 3, 'end', significant(tick, 6))),
    text(left, 106, 'start', localTime(points[0].startedAt)),
    text(right, 106, 'end', localTime(last.startedAt)),
  ]}</svg>`
}
