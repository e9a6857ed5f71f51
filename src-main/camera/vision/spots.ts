// A spot is one LED or segment: a window on it, held against the background around it.
import {
  CHANNELS,
  colourOf,
  colourOver,
  distance,
  median,
  moved,
  peakAt,
  total,
  type Colour,
  type Pixels,
  type Point,
  type Pose,
} from './image'

/** A lamp gives light of its own, and spills it. A segment changes the light of its glass. */
export type SpotKind = 'lamp' | 'segment'

/** In a window, and in a surround. */
export const SPOT_POINTS = 24
const CLIPPED = 250

export interface Outline extends Point {
  window: Point[]
  surround: Point[]
}

/** In the taught exposure. */
export interface Look {
  /** The window's light less the surround's, so that glare and spill on both cancel. */
  signal: number
  surround: Colour
}

export interface Spot extends Outline {
  off: Look
  on: Look
  /** Even its rim was past the camera's range, so that a dim one may look like a bright one. */
  isOverRange: boolean
}

export interface SpotReading {
  /** 0 as taught off, and 1 as taught on. */
  level: number
  /** The window is past the camera's range, so that the level is too low. */
  isClipped: boolean
  /** Whether the background around it is as taught: no cover, shadow or glare. */
  isClear: boolean
}

/** What the surround may be, as multiples of the taught one. A lamp's spill does not follow the room's light. */
const SURROUND = { lamp: { min: 0.65, max: 1.4 }, segment: { min: 0.78, max: 1.25 } }
const MOST_SPILL = 2
const NOISE_LIGHT = 0.004
/** A backlight does not follow the room's light either, but it keeps its colour. */
const MOST_GLASS_GAIN = 1.7
const MOST_GLASS_TINT = 1.4
const GLOWS = 0.25

export function lookOf(pixels: Pixels, { window, surround }: Outline, pose: Pose, gain: Colour): Look {
  const [inside, around] = [window, surround].map((points) => {
    const colour = colourOver(pixels, points, pose)
    return colourOf((channel) => colour[channel] / gain[channel])
  })
  return { signal: total(inside) - total(around), surround: around }
}

export function radiusOf(outline: Outline): number {
  return Math.max(...outline.window.map((point) => distance(point, outline)))
}

export function isMostlyClipped(pixels: Pixels, points: Point[], pose: Pose): boolean {
  const clipped = points
    .map((point) => moved(point, pose))
    .filter(({ x, y }) => peakAt(pixels, Math.round(y) * pixels.width + Math.round(x)) >= CLIPPED)
  return clipped.length > points.length / 2
}

function isWithin(kind: SpotKind, seen: Colour, { off, on }: Spot, spill: number): boolean {
  const { min, max } = SURROUND[kind]
  return CHANNELS.every((channel) => {
    const least = Math.min(off.surround[channel], on.surround[channel])
    const most = Math.max(off.surround[channel], on.surround[channel])
    // Noise and a camera's colour errors grow with the light in the other channels.
    const slack = NOISE_LIGHT + 0.02 * total(seen)
    return seen[channel] >= min * least - slack && seen[channel] <= max * (least + spill * (most - least)) + slack
  })
}

function readLamps(pixels: Pixels, spots: Spot[], pose: Pose, gain: Colour): SpotReading[] {
  const looks = spots.map((spot) => lookOf(pixels, spot, pose, gain))
  const levels = spots.map(({ off, on }, index) => (looks[index].signal - off.signal) / (on.signal - off.signal))
  const glowing = spots.filter((_, index) => levels[index] > GLOWS / 2)
  return spots.map((spot, index) => {
    const reach = 6 * distance(spot, spot.surround[0])
    const share = glowing.some((other) => distance(other, spot) < reach) ? 1 : glowing.length / spots.length
    return {
      level: levels[index],
      isClipped: !spot.isOverRange && isMostlyClipped(pixels, spot.window, pose),
      isClear: isWithin('lamp', looks[index].surround, spot, MOST_SPILL * share),
    }
  })
}

function readSegments(pixels: Pixels, spots: Spot[], pose: Pose, gain: Colour): SpotReading[] {
  const looks = spots.map((spot) => lookOf(pixels, spot, pose, gain))
  const gainIn = (lightOf: (colour: Colour) => number): number =>
    median(
      spots.map(
        ({ off }, index) => (lightOf(looks[index].surround) + NOISE_LIGHT) / (lightOf(off.surround) + NOISE_LIGHT),
      ),
    )
  const glassGain = gainIn(total)
  const tint = colourOf((channel) => gainIn((colour) => colour[channel]))
  const isNear = (ratio: number, most: number): boolean => ratio <= most && ratio >= 1 / most
  const isGlass = isNear(glassGain, MOST_GLASS_GAIN) && tint.every((each) => isNear(each / glassGain, MOST_GLASS_TINT))
  return spots.map((spot, index) => {
    const { signal, surround } = looks[index]
    const evened = colourOf((channel) => surround[channel] / tint[channel])
    return {
      level: (signal / glassGain - spot.off.signal) / (spot.on.signal - spot.off.signal),
      isClipped: false,
      isClear: isGlass && isWithin('segment', evened, spot, 1),
    }
  })
}

export const READERS = { lamp: readLamps, segment: readSegments }
