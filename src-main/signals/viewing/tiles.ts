import { WAVE, type FrameSpan, type Mark } from '@shared/signals/api'
import type { Frame, Level } from '@shared/signals/trace'
import { levelOf, signalOf, type Trace } from '../../pins/trace'
import { firstAfter } from '../search'

const NARROWEST_FRAME_PIXELS = 4
const MARK_SPACING_PIXELS = 6
const LONGEST_LABEL = 80

/** One channel's edges, which alternate. Any stretch of it costs a search for each pixel, however many edges it has. */
export class Wave {
  private firstLevel: Level = 0

  private constructor(
    readonly timesNs: Float64Array,
    private readonly initial: Level | null,
  ) {}

  static allOf({ signals, timesNs, codes }: Trace): Wave[] {
    const counts = new Uint32Array(signals.length)
    for (let edge = 0; edge < codes.length; edge++) counts[signalOf(codes[edge])]++
    const waves = signals.map(({ initial }, channel) => new Wave(new Float64Array(counts[channel]), initial))
    for (let edge = codes.length - 1; edge >= 0; edge--) {
      const channel = signalOf(codes[edge])
      waves[channel].timesNs[--counts[channel]] = timesNs[edge]
      waves[channel].firstLevel = levelOf(codes[edge])
    }
    return waves
  }

  /** Times and `WAVE` values in turn. Edges less than a pixel apart become one busy stretch. */
  outline(fromNs: number, toNs: number, pixelNs: number): number[] {
    const { timesNs } = this
    const timeAt = (edge: number): number => timesNs[edge]
    const after = (timeNs: number, low = 0): number => firstAfter(timeAt, timesNs.length, timeNs, low)
    let edge = after(fromNs)
    const outline = [fromNs, edge ? this.levelAfter(edge - 1) : (this.initial ?? WAVE.unknown)]
    while (edge < timesNs.length && timesNs[edge] <= toNs) {
      let last = edge
      while (timesNs[last] <= toNs && timesNs[last + 1] <= timesNs[last] + pixelNs)
        last = after(timesNs[last] + pixelNs, last) - 1
      if (last > edge) outline.push(timesNs[edge], WAVE.busy)
      outline.push(timesNs[last], this.levelAfter(last))
      edge = last + 1
    }
    return outline
  }

  private levelAfter(edge: number): number {
    return this.firstLevel ^ (edge & 1)
  }
}

/** The frames in a stretch of time. Narrow ones that touch become one span. */
export function frameSpans(frames: Frame[], fromNs: number, toNs: number, pixelNs: number): FrameSpan[] {
  const narrowNs = NARROWEST_FRAME_PIXELS * pixelNs
  const startAt = (index: number): number => frames[index].startNs
  const isNarrow = (index: number): boolean => frames[index].endNs - frames[index].startNs < narrowNs
  const spans: FrameSpan[] = []
  // An instant, such as a VSYNC load, can lie inside the frame before it.
  let index = Math.max(0, firstAfter(startAt, frames.length, fromNs) - 3)
  while (index < frames.length && startAt(index) <= toNs) {
    let last = index
    while (isNarrow(index) && startAt(last) <= toNs) {
      let next = firstAfter(startAt, frames.length, startAt(last) + narrowNs, last) - 1
      if (!isNarrow(next)) next--
      if (next <= last) break
      last = next
    }
    const { startNs, summary, kind } = frames[index]
    const count = last - index + 1
    const label = count > 1 ? `${count} frames` : summary.slice(0, LONGEST_LABEL)
    spans.push({ index, count, startNs, endNs: frames[last].endNs, label, refused: count === 1 && kind === 'refused' })
    index = last + 1
  }
  return spans.filter(({ endNs }) => endNs >= fromNs)
}

/** The marks in a stretch of time, no closer than they can be drawn. A violation goes before a doubt. */
export function spacedMarks(marks: Mark[], fromNs: number, toNs: number, pixelNs: number): Mark[] {
  const spaced: Mark[] = []
  let index = firstAfter((each) => marks[each].timeNs, marks.length, fromNs - pixelNs)
  for (; index < marks.length && marks[index].timeNs <= toNs; index++) {
    const [mark, last] = [marks[index], spaced.at(-1)]
    if (!last || mark.timeNs - last.timeNs >= MARK_SPACING_PIXELS * pixelNs) spaced.push(mark)
    else if (last.doubtful && !mark.doubtful) spaced[spaced.length - 1] = mark
  }
  return spaced
}
