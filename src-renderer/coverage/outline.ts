// Where a package's pins stand in its picture, seen from above. The body's centre is the origin.
import type { Sheet } from './sheets'

export interface Point {
  x: number
  y: number
}

export interface PinPlace {
  /** Where it meets the body. */
  root: Point
  /** A step of 1 away from the body. */
  out: Point
  mark: Point
  /** Where a bridge touches it. */
  joint: Point
}

export const PITCH = 21
const LEAD = 30
const BALL_PITCH = 64
/** Anticlockwise from the left side. */
const SIDES: Record<Exclude<Sheet['outline'], 'grid'>, Point[]> = {
  header: [{ x: 1, y: 0 }],
  dual: [
    { x: -1, y: 0 },
    { x: 1, y: 0 },
  ],
  quad: [
    { x: -1, y: 0 },
    { x: 0, y: 1 },
    { x: 1, y: 0 },
    { x: 0, y: -1 },
  ],
}

export function along(from: Point, step: Point, distance: number): Point {
  return { x: from.x + step.x * distance, y: from.y + step.y * distance }
}

interface Outline {
  /** Half the body's width and height. */
  half: Point
  places: PinPlace[]
}

/** Rows are letters and columns digits. */
function gridOutline(numbers: string[]): Outline {
  const cells = numbers.map((number) => ({ x: Number(number.slice(1)) - 1, y: number.charCodeAt(0) - 65 }))
  const last = { x: Math.max(...cells.map(({ x }) => x)), y: Math.max(...cells.map(({ y }) => y)) }
  const half = { x: (last.x / 2 + 0.7) * BALL_PITCH, y: (last.y / 2 + 0.5) * BALL_PITCH }
  const places = cells.map(({ x, y }) => {
    const mark = { x: (x - last.x / 2) * BALL_PITCH, y: (y - last.y / 2) * BALL_PITCH }
    const out = { x: mark.x < 0 ? -1 : 1, y: 0 }
    return { root: { x: out.x * half.x, y: mark.y }, out, mark, joint: mark }
  })
  return { half, places }
}

export function outlineOf({ outline, pins }: Pick<Sheet, 'outline' | 'pins'>): Outline {
  if (outline === 'grid') return gridOutline(pins.map(({ number }) => number))
  const perSide = pins.length / SIDES[outline].length
  const halfLength = (perSide * PITCH) / 2 + (outline === 'quad' ? 20 : 6)
  const half = { x: outline === 'quad' ? halfLength : 48, y: halfLength }
  const places = pins.map((_, index) => {
    const out = SIDES[outline][Math.floor(index / perSide)]
    const onward = outline === 'header' ? { x: 0, y: 1 } : { x: out.y, y: -out.x }
    const root = along(
      { x: out.x * half.x, y: out.y * half.y },
      onward,
      ((index % perSide) - (perSide - 1) / 2) * PITCH,
    )
    return { root, out, mark: along(root, out, LEAD), joint: along(root, out, 11) }
  })
  return { half, places }
}

/** The index of the nearest point in a direction; one that is straight ahead counts as nearer. */
export function nearestTowards(points: Point[], from: number, step: Point): number {
  const costs = points.map((point) => {
    const [dx, dy] = [point.x - points[from].x, point.y - points[from].y]
    const ahead = dx * step.x + dy * step.y
    return ahead > 0 ? ahead + 2 * Math.abs(dx * step.y - dy * step.x) : Infinity
  })
  const least = Math.min(...costs)
  return least === Infinity ? from : costs.indexOf(least)
}
