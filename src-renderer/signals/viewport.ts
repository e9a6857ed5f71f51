import type { Tile } from '@shared/signals/api'

const MARGIN = 0.04
const SHORTEST_SPAN_NS = 20
/** What is shown around an instant, such as a STOP. */
const INSTANT_SPAN_NS = 10_000
const TICK_SPACING_PX = 130

export interface Viewport {
  fromNs: number
  spanNs: number
}

export interface Extent {
  startNs: number
  endNs: number
}

export function centredOn(timeNs: number, spanNs: number): Viewport {
  return { fromNs: timeNs - spanNs / 2, spanNs }
}

export function fitted(fromNs: number, toNs: number): Viewport {
  return centredOn(
    (fromNs + toNs) / 2,
    Math.max(SHORTEST_SPAN_NS, (toNs - fromNs || INSTANT_SPAN_NS) * (1 + 2 * MARGIN)),
  )
}

/** Moved by a share of its width. Its middle stays within the trace. */
export function panned({ fromNs, spanNs }: Viewport, share: number, { startNs, endNs }: Extent): Viewport {
  return centredOn(Math.min(endNs, Math.max(startNs, fromNs + (0.5 + share) * spanNs)), spanNs)
}

/** The time at `anchor`, a share of the width from the left, stays where it is. */
export function zoomed({ fromNs, spanNs }: Viewport, factor: number, anchor: number, extent: Extent): Viewport {
  const longestNs = Math.max(spanNs, fitted(extent.startNs, extent.endNs).spanNs)
  const nextNs = Math.min(longestNs, Math.max(SHORTEST_SPAN_NS, spanNs * factor))
  return panned({ fromNs: fromNs + anchor * (spanNs - nextNs), spanNs: nextNs }, 0, extent)
}

export function ticksOf({ fromNs, spanNs }: Viewport, widthPx: number): { stepNs: number; ticksNs: number[] } {
  const leastNs = (spanNs * TICK_SPACING_PX) / widthPx
  const decade = 10 ** Math.floor(Math.log10(leastNs))
  const stepNs = decade * ([1, 2, 5].find((step) => step * decade >= leastNs) ?? 10)
  const first = Math.ceil(fromNs / stepNs)
  const length = Math.max(0, Math.floor((fromNs + spanNs) / stepNs) - first + 1)
  return { stepNs, ticksNs: Array.from({ length }, (_, tick) => (first + tick) * stepNs) }
}

/** A tile reaches a whole width to either side, so that panning draws from it while the next one comes. */
export function tileFor({ fromNs, spanNs }: Viewport, widthPx: number): Pick<Tile, 'fromNs' | 'toNs' | 'pixels'> {
  return { fromNs: fromNs - spanNs, toNs: fromNs + 2 * spanNs, pixels: Math.min(30_000, Math.ceil(3 * widthPx)) }
}

export function tileServes(tile: Tile, { fromNs, spanNs }: Viewport, widthPx: number): boolean {
  const coarseness = (tile.toNs - tile.fromNs) / tile.pixels / (spanNs / widthPx)
  const hasRoom = tile.fromNs <= fromNs - spanNs / 2 && tile.toNs >= fromNs + 1.5 * spanNs
  return hasRoom && coarseness > 0.7 && coarseness < 1.2
}

/** The times at which these lanes change, in order. */
export function edgesOf(tile: Tile, lanes: { channel: number }[]): number[] {
  const timesNs = lanes.flatMap(({ channel }) => tile.waves[channel].filter((_, index) => index && index % 2 === 0))
  return timesNs.sort((a, b) => a - b)
}

export function nearest(timesNs: number[], timeNs: number, reachNs = Infinity): number | undefined {
  const near = timesNs.filter((each) => Math.abs(each - timeNs) <= reachNs)
  return near.sort((a, b) => Math.abs(a - timeNs) - Math.abs(b - timeNs))[0]
}
