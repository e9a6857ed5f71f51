// Finds the board in a frame by patches of it that look the same whatever it shows.
import {
  colourOf,
  colourOver,
  distance,
  median,
  moved,
  UNMOVED,
  type Colour,
  type Grey,
  type Pixels,
  type Point,
  type Pose,
} from './image'

const SIDE = 10
const STRIDE = 2
export const PATCH_SAMPLES = SIDE * SIDE
/** From a patch's centre to its first sample. */
export const PATCH_REACH = (STRIDE * (SIDE - 1)) / 2
const OFFSETS = Array.from({ length: PATCH_SAMPLES }, (_, sample) => ({
  x: STRIDE * (sample % SIDE) - PATCH_REACH,
  y: STRIDE * Math.floor(sample / SIDE) - PATCH_REACH,
}))
const SPARSE_OFFSETS = OFFSETS.filter((_, sample) => sample % 3 === 0)

/** How far a board may be from its taught place, as a share of the picture's longer side. */
const SEARCH_SHARE = 0.04
/** Three degrees, or 5 % in size. */
const MOST_DISTORTION = 0.05
const LEAST_LIKENESS = 0.7
const MOST_ERROR_PX = 1.25
export const FEWEST_LANDMARKS = 3

export interface Landmark extends Point {
  patch: Uint8Array
  colour: Colour
}

export interface Location {
  pose: Pose
  /** For each landmark, whether it is where the pose puts it. */
  found: boolean[]
}

interface Match {
  from: Point
  to: Point
}

export function patchColour(pixels: Pixels, { x, y }: Point): Colour {
  return colourOver(pixels, SPARSE_OFFSETS, { ...UNMOVED, shiftX: x, shiftY: y })
}

export function patchAt({ width, grey }: Grey, centre: Point): Uint8Array {
  return Uint8Array.from(OFFSETS, ({ x, y }) => grey[(centre.y + y) * width + centre.x + x])
}

/** Normalised correlation with a patch, which no change of exposure alters. */
export function likenessTo(patch: Uint8Array, { width, height, grey }: Grey): (x: number, y: number) => number {
  let patchSum = 0
  let patchSquares = 0
  for (const level of patch) {
    patchSum += level
    patchSquares += level * level
  }
  const patchSpread = PATCH_SAMPLES * patchSquares - patchSum ** 2
  return (x, y) => {
    if (!(x >= PATCH_REACH && y >= PATCH_REACH && x < width - PATCH_REACH && y < height - PATCH_REACH)) return -1
    let sum = 0
    let squares = 0
    let products = 0
    for (let row = 0, sample = 0; row < SIDE; row++)
      for (let column = 0, at = (y - PATCH_REACH + STRIDE * row) * width + x - PATCH_REACH; column < SIDE; column++) {
        const level = grey[at + STRIDE * column]
        sum += level
        squares += level * level
        products += level * patch[sample++]
      }
    const spread = PATCH_SAMPLES * squares - sum * sum
    return (PATCH_SAMPLES * products - sum * patchSum) / Math.sqrt(spread * patchSpread + 1)
  }
}

function search({ patch }: Landmark, image: Grey, around: Point, reach: number): Point | undefined {
  const likeness = likenessTo(patch, image)
  let best = { x: Math.round(around.x), y: Math.round(around.y), likeness: -1 }
  const scan = (within: number, step: number): void => {
    const { x: centreX, y: centreY } = best
    for (let y = centreY - within; y <= centreY + within; y += step)
      for (let x = centreX - within; x <= centreX + within; x += step) {
        const here = likeness(x, y)
        if (here > best.likeness) best = { x, y, likeness: here }
      }
  }
  if (reach) scan(reach, 2)
  scan(1, 1)
  if (best.x !== Math.round(around.x) || best.y !== Math.round(around.y)) scan(1, 1)
  if (best.likeness < LEAST_LIKENESS) return undefined
  const { x, y } = best
  const summit = (before: number, after: number): number =>
    Math.max(-0.5, Math.min(0.5, (after - before) / (2 * (2 * best.likeness - before - after)) || 0))
  return {
    x: x + summit(likeness(x - 1, y), likeness(x + 1, y)),
    y: y + summit(likeness(x, y - 1), likeness(x, y + 1)),
  }
}

/** The affine map of least squares, drawn a little towards a plain shift, so that two or three points give a sane one. */
function fitted(matches: Match[]): Pose | undefined {
  const mean = (of: (match: Match) => number): number =>
    matches.reduce((sum, match) => sum + of(match), 0) / matches.length
  const centre = { x: mean(({ from }) => from.x), y: mean(({ from }) => from.y) }
  const xx = mean(({ from }) => (from.x - centre.x) ** 2) + 10
  const yy = mean(({ from }) => (from.y - centre.y) ** 2) + 10
  const xy = mean(({ from }) => (from.x - centre.x) * (from.y - centre.y))
  const [across, down] = (['x', 'y'] as const).map((axis) => {
    const shift = mean(({ from, to }) => to[axis] - from[axis])
    const withX = mean(({ from, to }) => (from.x - centre.x) * (to[axis] - from[axis]))
    const withY = mean(({ from, to }) => (from.y - centre.y) * (to[axis] - from[axis]))
    const determinant = xx * yy - xy * xy
    return { shift, byX: (withX * yy - withY * xy) / determinant, byY: (withY * xx - withX * xy) / determinant }
  })
  if (![across.byX, across.byY, down.byX, down.byY].every((slope) => Math.abs(slope) <= MOST_DISTORTION))
    return undefined
  const [shiftX, shiftY] = [across, down].map(({ shift, byX, byY }) => shift - byX * centre.x - byY * centre.y)
  return { xx: 1 + across.byX, xy: across.byY, yx: down.byX, yy: 1 + down.byY, shiftX, shiftY }
}

/** The largest set that one turn and shift explains. Each pair proposes one. */
function agreeing(matches: Match[]): Match[] {
  let best: Match[] = []
  for (const [index, a] of matches.entries())
    for (const b of matches.slice(index + 1)) {
      const [dx, dy, toX, toY] = [b.from.x - a.from.x, b.from.y - a.from.y, b.to.x - a.to.x, b.to.y - a.to.y]
      const [cos, sin] = [dx * toX + dy * toY, dx * toY - dy * toX].map((part) => part / (dx * dx + dy * dy))
      const set = matches.filter(({ from, to }) => {
        const x = from.x - a.from.x
        const y = from.y - a.from.y
        return distance(to, { x: a.to.x + cos * x - sin * y, y: a.to.y + sin * x + cos * y }) <= 1.5 * MOST_ERROR_PX
      })
      if (set.length > best.length) best = set
      if (best.length === matches.length) return best
    }
  return best
}

/** Undefined unless over half of the landmarks agree. It looks where the board was last, before it searches. */
export function locate(landmarks: Landmark[], image: Grey, last?: Pose): Location | undefined {
  const matchesNear = (pose: Pose, reach: number): Match[] =>
    landmarks.flatMap((from) => {
      const to = search(from, image, moved(from, pose), reach)
      return to ? [{ from, to }] : []
    })
  const refined = (rough?: Pose): Location | undefined => {
    const matches = rough ? agreeing(matchesNear(rough, 0)) : []
    const pose = fitted(matches)
    if (!pose) return undefined
    const found = landmarks.map((landmark) =>
      matches.some(({ from, to }) => from === landmark && distance(moved(from, pose), to) <= MOST_ERROR_PX),
    )
    const count = found.filter(Boolean).length
    return count >= FEWEST_LANDMARKS && count > landmarks.length / 2 ? { pose, found } : undefined
  }
  const tracked = refined(last)
  if (tracked && tracked.found.filter(Boolean).length >= 0.8 * landmarks.length) return tracked
  const reach = Math.round(SEARCH_SHARE * Math.max(image.width, image.height))
  return refined(fitted(agreeing(matchesNear(UNMOVED, reach)))) ?? tracked
}

/** Exposure, white balance and the room's light together, as multiples of the taught ones. */
export function gainOf(landmarks: Landmark[], pixels: Pixels, { pose, found }: Location): Colour {
  const seen = landmarks.filter((_, index) => found[index])
  const colours = seen.map((landmark) => patchColour(pixels, moved(landmark, pose)))
  // The small term keeps a channel that has next to no light from giving a wild ratio.
  return colourOf((channel) =>
    median(seen.map(({ colour }, index) => (colours[index][channel] + 1e-4) / (colour[channel] + 1e-4))),
  )
}
