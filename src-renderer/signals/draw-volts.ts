import type { Channel } from '@shared/signals/api'
import type { Palette } from '../components/palette'
import type { Viewport } from './viewport'

const INSET_PX = 7
const DOT_SPACING_PX = 8

interface Box {
  top: number
  heightPx: number
  widthPx: number
  viewport: Viewport
  colours: Palette
}

/** An analog channel's voltage, over dotted lines at its thresholds. `envelope` is as in a tile. */
export function drawVolts(
  pen: CanvasRenderingContext2D,
  envelope: number[],
  { min, max, thresholds }: NonNullable<Channel['volts']>,
  { top, heightPx, widthPx, viewport, colours }: Box,
): void {
  const [low, high] = [Math.min(min, ...thresholds), Math.max(max, ...thresholds)]
  const yOf = (volts: number): number =>
    top + INSET_PX + ((high - volts) / (high - low || 1)) * (heightPx - 2 * INSET_PX)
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
