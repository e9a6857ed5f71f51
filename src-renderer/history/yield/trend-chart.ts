import type { ChartData, ChartDataset, ChartOptions, Point } from 'chart.js'
import { formatReading, localTime } from '@shared/board-test/run-format'
import type { TrendPoint } from '@shared/history/api'
import { histogramOf, type ControlLimits } from '@shared/history/capability'
import type { Limit } from '@shared/plans/schema'
import { axis, series } from '../../components/chart'
import { palette } from '../../components/palette'

type Line = ChartDataset<'line', Point[]>

const SHAPES = { pass: 'circle', marginal: 'triangle', fail: 'crossRot' } as const

/** A limit steps where the plan changed it, since each reading was judged by the limits of its day. */
function limitLine(points: TrendPoint[], name: keyof Limit, colour: string, borderDash: number[]): Line {
  const data = points.flatMap(({ limit }, index) =>
    [-0.5, 0.5].map((side) => ({ x: index + side, y: limit[name] ?? NaN })),
  )
  return guide(data, colour, { borderDash })
}

function guide(data: Point[], colour: string, more: Partial<Line> = {}): Line {
  return series(data, colour, { normalized: false, pointHitRadius: 0, pointHoverRadius: 0, ...more })
}

function controlLines(points: TrendPoint[], control: ControlLimits | null): Line[] {
  if (!control) return []
  const { lower, upper } = control
  const { muted } = palette.value
  const across = (y: number): Point[] => [-0.5, points.length - 0.5].map((x) => ({ x, y }))
  const beyond = points.flatMap(({ value, outcome }, x) =>
    outcome !== 'fail' && (value < lower || value > upper) ? { x, y: value } : [],
  )
  return [
    ...[lower, upper].map((level) => guide(across(level), muted, { borderWidth: 1 })),
    guide(beyond, muted, { showLine: false, pointRadius: 6, pointBackgroundColor: 'transparent' }),
  ]
}

export function trendData(points: TrendPoint[], control: ControlLimits | null): ChartData<'line'> {
  const { trace1, warn, fail } = palette.value
  const colours = points.map(({ outcome }) => ({ pass: trace1, marginal: warn, fail })[outcome])
  const readings = series(
    points.map(({ value }, x) => ({ x, y: value ?? NaN })),
    trace1,
    {
      showLine: false,
      pointStyle: points.map(({ outcome }) => SHAPES[outcome]),
      pointRadius: points.map(({ outcome }) => (outcome === 'pass' ? 2 : 5)),
      pointBorderWidth: 2,
      pointHitRadius: 6,
      pointHoverRadius: 6,
      pointBorderColor: colours,
      pointBackgroundColor: colours,
    },
  )
  return {
    datasets: [
      readings,
      ...(['min', 'max'] as const).map((name) => limitLine(points, name, fail, [6, 4])),
      ...(['marginalMin', 'marginalMax'] as const).map((name) => limitLine(points, name, warn, [2, 4])),
      ...controlLines(points, control),
    ],
  }
}

export function trendOptions(points: TrendPoint[], open: (point: TrendPoint) => void): ChartOptions<'line'> {
  const timeAt = (index: number | string): string | undefined =>
    points[+index] && localTime(points[+index].startedAt).slice(0, -3)
  return {
    scales: {
      x: axis('', { min: -0.5, max: points.length - 0.5, ticks: { precision: 0, callback: timeAt } }),
      y: axis(points[0].unit, { grace: '10%' }),
    },
    plugins: {
      tooltip: {
        displayColors: false,
        filter: ({ datasetIndex }) => datasetIndex === 0,
        callbacks: {
          title: ([item]) => item && `${points[item.dataIndex].serial}, ${timeAt(item.dataIndex)}`,
          label: ({ dataIndex }) => `${formatReading(points[dataIndex])}, ${points[dataIndex].outcome}`,
        },
      },
    },
    onClick: (_event, [hit]) => hit?.datasetIndex === 0 && open(points[hit.index]),
  }
}

/** The readings between the newest limits, which Cp and Cpk are taken against. */
export function histogramChart(points: TrendPoint[]): { data: ChartData<'line'>; options: ChartOptions<'line'> } {
  const { trace1, fail } = palette.value
  const { limit, unit } = points[points.length - 1]
  const bins = histogramOf(points)
  const top = Math.ceil(1.1 * Math.max(1, ...bins.map(({ count }) => count)))
  const upright = (x: number, y: number): Point[] => [0, y].map((height) => ({ x, y: height }))
  const bars = bins.flatMap(({ from, to, count }) => [...upright(from, count), ...upright(to, count).reverse()])
  const limits = [limit.min, limit.max].flatMap((x) =>
    x === undefined ? [] : guide(upright(x, top), fail, { borderDash: [6, 4] }),
  )
  return {
    data: { datasets: [guide(bars, trace1, { fill: 'origin', backgroundColor: `${trace1}55` }), ...limits] },
    options: {
      scales: {
        x: axis(unit, { grace: '5%', ticks: { maxTicksLimit: 5 } }),
        y: axis('readings', { min: 0, max: top, ticks: { precision: 0 } }),
      },
      plugins: { tooltip: { enabled: false } },
    },
  }
}
