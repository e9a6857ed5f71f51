import { WAVE, type Mark, type Tile } from '@shared/signals/api'
import { instantFormat } from '@shared/signals/trace-format'
import { formatDuration, formatVolts } from '@shared/values/format'
import type { Palette } from '../components/palette'
import type { Lane } from './lanes'
import { ticksOf, type Extent, type Viewport } from './viewport'

/** From the top: the time axis, the marks' flags, the frames, then a lane for each channel. */
export const ROWS_PX = { axis: 22, marks: 20, frames: 28, lane: 34, analogLane: 54 }
export const FRAMES_TOP_PX = ROWS_PX.axis + ROWS_PX.marks
export const LANES_TOP_PX = FRAMES_TOP_PX + ROWS_PX.frames
const WAVE_INSET_PX = 7
/** The logic trace of an analog channel runs just outside its voltage. */
const FRAMING_INSET_PX = 4
const DOT_SPACING_PX = 8
const CHARACTER_PX = 6.6

export interface Scene {
  viewport: Viewport
  extent: Extent
  hasTimes: boolean
  tile: Tile | null
  lanes: Lane[]
  selectedFrame: number | null
  cursorsNs: number[]
  colours: Palette
  widthPx: number
  heightPx: number
}

type Pen = CanvasRenderingContext2D
/** A time's pixel. Far outside the canvas it is cut short, since a rectangle kilometres wide is drawn wrongly. */
type Scale = (timeNs: number) => number

export function lanePx(lanes: Lane[]): number {
  return lanes.some(({ volts }) => volts) ? ROWS_PX.analogLane : ROWS_PX.lane
}

export function drawScene(pen: Pen, scene: Scene): void {
  const { viewport, widthPx, heightPx, colours, tile } = scene
  const xOf: Scale = (timeNs) =>
    Math.round(Math.min(widthPx + 50, Math.max(-50, ((timeNs - viewport.fromNs) / viewport.spanNs) * widthPx)))
  pen.fillStyle = colours.surface
  pen.fillRect(0, 0, widthPx, heightPx)
  pen.font = `11px ${colours.font}`
  pen.textBaseline = 'middle'
  drawAxis(pen, scene, xOf)
  if (tile) {
    drawFrames(pen, scene, tile, xOf)
    scene.lanes.forEach((lane, row) => {
      const top = LANES_TOP_PX + row * lanePx(scene.lanes)
      if (lane.volts) drawVolts(pen, scene, lane.volts, tile.volts[lane.channel], top)
      drawWave(pen, scene, lane, tile, top, xOf)
    })
    drawMarks(pen, scene, tile.marks, xOf)
  }
  scene.cursorsNs.forEach((timeNs, cursor) => {
    const x = xOf(timeNs)
    pen.fillStyle = colours.text
    pen.fillRect(x, 3, 1, heightPx)
    pen.fillRect(x - 8, 3, 17, 16)
    pen.fillStyle = colours.surface
    pen.fillText('AB'[cursor], x - 3, 12)
  })
}

function drawAxis(pen: Pen, { viewport, hasTimes, colours, widthPx, heightPx }: Scene, xOf: Scale): void {
  pen.fillStyle = colours.grid
  pen.fillRect(0, ROWS_PX.axis, widthPx, 1)
  if (!hasTimes) {
    pen.fillStyle = colours.muted
    return pen.fillText('Not to scale', 6, 12)
  }
  const { stepNs, ticksNs } = ticksOf(viewport, widthPx)
  const instant = instantFormat(stepNs, Math.max(...ticksNs.map(Math.abs)))
  for (const timeNs of ticksNs) {
    pen.fillStyle = colours.grid
    pen.fillRect(xOf(timeNs), 6, 1, heightPx)
    pen.fillStyle = colours.muted
    pen.fillText(instant(timeNs), xOf(timeNs) + 5, 12)
  }
}

function drawFrames(pen: Pen, { colours, selectedFrame, widthPx, heightPx }: Scene, tile: Tile, xOf: Scale): void {
  const [top, height] = [FRAMES_TOP_PX + 2, ROWS_PX.frames - 6]
  for (const { index, count, startNs, endNs, label, refused } of tile.frames) {
    const left = xOf(startNs)
    const width = Math.max(3, xOf(endNs) - left)
    if (left > widthPx || left + width < 0) continue
    const isSelected = selectedFrame !== null && selectedFrame >= index && selectedFrame < index + count
    pen.fillStyle = refused ? colours.fail : colours.accent
    pen.globalAlpha = 0.08
    if (isSelected) pen.fillRect(left, top, width, heightPx)
    pen.globalAlpha = isSelected ? 1 : 0.18
    pen.fillRect(left, top, width, height)
    pen.globalAlpha = 1
    pen.fillRect(left, top, 1, height)
    const textLeft = Math.max(0, left) + 5
    const room = Math.floor((Math.min(widthPx, left + width) - textLeft) / CHARACTER_PX)
    pen.fillStyle = isSelected ? colours.surface : colours.text
    if (room >= 3)
      pen.fillText(label.length > room ? `${label.slice(0, room - 1)}…` : label, textLeft, top + height / 2 + 1)
  }
}

function drawWave(pen: Pen, scene: Scene, lane: Lane, tile: Tile, top: number, xOf: Scale): void {
  const { colours, extent, widthPx } = scene
  const outline = tile.waves[lane.channel]
  const insetPx = lane.volts ? FRAMING_INSET_PX : WAVE_INSET_PX
  const [high, height] = [top + insetPx, lanePx(scene.lanes) - 2 * insetPx]
  const xWithin = (timeNs: number): number => xOf(Math.min(extent.endNs, Math.max(extent.startNs, timeNs)))
  pen.fillStyle = lane.source === 'sampled' ? colours.trace2 : lane.signal ? colours.trace3 : colours.muted
  for (let at = 0; at < outline.length; at += 2) {
    const [left, right, state] = [xWithin(outline[at]), xWithin(outline[at + 2] ?? tile.toNs), outline[at + 1]]
    if (right < 0) continue
    if (left > widthPx) break
    // Over a voltage, a busy stretch is left open, so that the envelope shows.
    if (state === WAVE.busy && lane.volts)
      for (const y of [high, high + height]) pen.fillRect(left, y, right - left + 1, 1)
    else if (state === WAVE.busy) pen.fillRect(left, high, right - left + 1, height + 1)
    else if (state === WAVE.unknown) for (let x = left; x < right; x += 6) pen.fillRect(x, high + height / 2, 2, 1)
    else {
      pen.fillRect(left, state === WAVE.high ? high : high + height, right - left + 1, 1)
      if (at) pen.fillRect(left, high, 1, height + 1)
    }
  }
}

/** An analog channel's voltage, over dotted lines at its thresholds. `envelope` is as in a tile. */
function drawVolts(pen: Pen, scene: Scene, span: NonNullable<Lane['volts']>, envelope: number[], top: number): void {
  const { viewport, colours, widthPx } = scene
  const { min, max, thresholds } = span
  const [low, high] = [Math.min(min, ...thresholds), Math.max(max, ...thresholds)]
  const yOf = (volts: number): number =>
    top + WAVE_INSET_PX + ((high - volts) / (high - low || 1)) * (ROWS_PX.analogLane - 2 * WAVE_INSET_PX)
  const xOf = (timeNs: number): number => ((timeNs - viewport.fromNs) / viewport.spanNs) * widthPx
  pen.fillStyle = colours.muted
  for (const volts of thresholds)
    for (let x = 0; x < widthPx; x += DOT_SPACING_PX) pen.fillRect(x, Math.round(yOf(volts)), 1, 1)

  // Opaque rectangles, with equal neighbours joined: far quicker to paint than a path through noise.
  pen.fillStyle = colours.trace1
  const run = { left: 0, right: 0, top: 0, bottom: 0 }
  const paint = (): void => pen.fillRect(run.left, run.top, run.right - run.left, run.bottom - run.top + 1)
  const column = (x: number, from: number, to: number): void => {
    const upper = Math.round(Math.min(from, to))
    const lower = Math.round(Math.max(from, to))
    if (x > run.right || upper !== run.top || lower !== run.bottom) {
      paint()
      run.left = x
      run.top = upper
      run.bottom = lower
    }
    run.right = x + 1
  }
  for (let at = 0; at + 3 < envelope.length; at += 3) {
    const right = xOf(envelope[at + 3])
    if (right < 0) continue
    const left = xOf(envelope[at])
    if (left > widthPx) break
    const [least, most, , nextLeast, nextMost] = envelope.slice(at + 1, at + 6)
    const isLine = least === most && nextLeast === nextMost && right - left > 2
    const lineAt = (x: number): number => yOf(least + ((nextLeast - least) * (x - left)) / (right - left))
    const first = Math.max(0, Math.floor(left))
    for (let x = first; x === first || x < Math.min(widthPx, Math.floor(right)); x++)
      if (isLine) column(x, lineAt(Math.max(left, x)), lineAt(x + 2 > right ? right : x + 1))
      else column(x, yOf(Math.min(least, nextMost)), yOf(Math.max(most, nextLeast)))
  }
  paint()
}

function flagOf({ rule, doubtful, measuredNs, limitNs, measuredVolts }: Mark): string {
  const name = `${doubtful ? '?' : '✕'} ${rule}`
  if (measuredVolts !== undefined) return `${name} ${formatVolts(measuredVolts)}`
  if (measuredNs === undefined || limitNs === undefined) return name
  return `${name} ${formatDuration(measuredNs)}, ${measuredNs < limitNs ? 'min' : 'max'} ${formatDuration(limitNs)}`
}

/** A line at the edge, the interval shaded on its signal, and a flag that says as much as there is room for. */
function drawMarks(pen: Pen, { colours, lanes, widthPx, heightPx }: Scene, marks: Mark[], xOf: Scale): void {
  marks.forEach((mark, index) => {
    const x = xOf(mark.timeNs)
    if (x < 0 || x > widthPx) return
    const row = lanes.findIndex(({ signal }) => signal === mark.signal)
    const since = xOf(mark.timeNs - (mark.measuredNs ?? 0))
    pen.fillStyle = mark.doubtful ? colours.warn : colours.fail
    pen.globalAlpha = 0.25
    if (row >= 0) pen.fillRect(since, LANES_TOP_PX + row * lanePx(lanes) + 2, x - since, lanePx(lanes) - 3)
    pen.globalAlpha = 1
    pen.fillRect(x, ROWS_PX.axis + 3, 1, heightPx)
    const roomPx = (marks[index + 1] ? xOf(marks[index + 1].timeNs) : widthPx + 50) - x
    const flag = flagOf(mark)
    const text = [flag, flag.split(' ', 2).join(' '), flag[0]].find((each) => each.length * CHARACTER_PX + 8 < roomPx)
    pen.fillRect(x, ROWS_PX.axis + 3, text ? pen.measureText(text).width + 8 : 4, 15)
    pen.fillStyle = colours.surface
    if (text) pen.fillText(text, x + 4, ROWS_PX.axis + 11)
  })
}
