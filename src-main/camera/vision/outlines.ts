// Finds each spot from coded pictures. No shape is assumed: a pixel belongs to the spot whose number it spells.
import { distance, GAMMA, greyAt, lightAt, median, peakAt, type Pixels, type Point } from './image'
import { SPOT_POINTS, type Outline, type SpotKind } from './spots'

export interface CodedPictures {
  dark: Pixels
  lit: Pixels
  /** For each bit of the spots' numbers: the picture with those lit that have it set, and its opposite. */
  pairs: [Pixels, Pixels][]
}

/** In levels. */
const LEAST_CHANGE = 5
const FEWEST_PIXELS = 3
/** A lamp's window stays under this level, which leaves room for a longer exposure. */
const UNCLIPPED = 225
/** The packed offsets are signed bytes. */
const MOST_REACH = 110

/** One exposure as a multiple of another, in light. Most of a picture is the same in both. */
export function exposureOf(pixels: Pixels, reference: Pixels): number {
  const ratios: number[] = []
  for (let pixel = 0; pixel < pixels.width * pixels.height; pixel += 53)
    if (peakAt(reference, pixel) > 25 && peakAt(reference, pixel) < 240)
      ratios.push(lightAt(pixels, pixel) / lightAt(reference, pixel))
  return median(ratios) || 1
}

/** The change in level from one picture to another, once both have the reference's exposure: at these pixels, or at all. */
export function changeBetween(from: Pixels, to: Pixels, reference: Pixels, pixels?: number[]): Float32Array {
  const [beforeScale, afterScale] = [from, to].map((pixels) => exposureOf(pixels, reference) ** (-1 / GAMMA))
  const change = new Float32Array(pixels?.length ?? from.width * from.height)
  for (let index = 0; index < change.length; index++) {
    const pixel = pixels ? pixels[index] : index
    change[index] = greyAt(to.data, pixel) * afterScale - greyAt(from.data, pixel) * beforeScale
  }
  return change
}

/** Each spot's pixels, with how surely each spelled its number. */
function decode({ dark, lit, pairs }: CodedPictures, count: number): { pixel: number; strength: number }[][] {
  const whole = changeBetween(dark, lit, dark)
  const bits = pairs.map(([set, clear]) => changeBetween(clear, set, dark))
  const owned = Array.from({ length: count }, () => [] as { pixel: number; strength: number }[])
  for (let pixel = 0; pixel < whole.length; pixel++) {
    let strength = Math.abs(whole[pixel])
    let number = 0
    for (let bit = 0; bit < bits.length && strength >= LEAST_CHANGE; bit++) {
      strength = Math.min(strength, Math.abs(bits[bit][pixel]))
      if (bits[bit][pixel] * whole[pixel] > 0) number |= 1 << bit
    }
    if (strength >= LEAST_CHANGE) owned[number]?.push({ pixel, strength })
  }
  return owned.map((pixels) => pixels.sort((a, b) => b.strength - a.strength))
}

/** Evenly around the centre, and repeated if there are too few. */
function picked(points: Point[], centre: Point): Point[] {
  const angle = ({ x, y }: Point): number => Math.atan2(y - centre.y, x - centre.x)
  const sorted = [...points].sort((a, b) => angle(a) - angle(b))
  return Array.from({ length: SPOT_POINTS }, (_, index) => sorted[Math.floor((index * sorted.length) / SPOT_POINTS)])
}

/** Undefined for a spot that was not seen. */
export function findOutlines(kind: SpotKind, pictures: CodedPictures, count: number): (Outline | undefined)[] {
  const { lit } = pictures
  const { width, height } = lit
  const pointOf = ({ pixel }: { pixel: number }): Point => ({ x: pixel % width, y: Math.floor(pixel / width) })
  const owned = decode(pictures, count)
  const peaks = owned.map((pixels) => pixels[FEWEST_PIXELS - 1]?.strength ?? 0)
  const typical = median(peaks.filter(Boolean))
  const busy = new Uint8Array(width * height)

  const shapes = owned.map((pixels, index) => {
    // Light that several spots spill on one place can spell the number of a dead one, but weakly.
    if (!(peaks[index] >= 0.3 * typical)) return undefined
    const strong = pixels.filter(({ strength }) => strength >= 0.6 * peaks[index]).map(pointOf)
    const centre = { x: Math.round(median(strong.map(({ x }) => x))), y: Math.round(median(strong.map(({ y }) => y))) }
    const reach = Math.min(MOST_REACH, 2.5 * median(strong.map((point) => distance(point, centre))) + 3)
    const near = pixels.filter((pixel) => distance(pointOf(pixel), centre) <= reach)
    const core = near.filter(({ strength }) => strength >= 0.6 * peaks[index])
    if (core.length < FEWEST_PIXELS) return undefined
    // A lamp's centre is past the camera's range whether it is bright or dim. Its rim tells.
    const unclipped = kind === 'lamp' ? near.filter(({ pixel }) => peakAt(lit, pixel) < UNCLIPPED) : []
    const rim = unclipped.filter(
      ({ strength }) => strength >= Math.max(0.6 * unclipped[0].strength, 0.1 * peaks[index]),
    )
    const window = rim.length >= 2 * FEWEST_PIXELS ? rim : core
    const margin = kind === 'lamp' ? [0] : [0, -1, 1, -width, width]
    const covered =
      kind === 'lamp' ? [...core, ...window] : near.filter(({ strength }) => strength >= 0.3 * peaks[index])
    for (const { pixel } of covered) for (const by of margin) busy[pixel + by] = 1
    const points = window.map(pointOf)
    return {
      ...centre,
      reach,
      window: picked(points, centre),
      inner: median(points.map((point) => distance(point, centre))),
    }
  })

  return shapes.map((shape) => {
    if (!shape) return undefined
    const { x: centreX, y: centreY, window } = shape
    const reach = Math.ceil(shape.reach) + 6
    const free: (Point & { gap: number })[] = []
    for (let y = Math.max(0, centreY - reach); y < Math.min(height - 1, centreY + reach); y++)
      for (let x = Math.max(0, centreX - reach); x < Math.min(width - 1, centreX + reach); x++) {
        if (busy[y * width + x] || (kind === 'lamp' && distance({ x, y }, shape) <= shape.inner)) continue
        let gap = Infinity
        for (const point of window) gap = Math.min(gap, distance(point, { x, y }))
        if (gap >= 1.5) free.push({ x, y, gap })
      }
    const nearest = free.sort((a, b) => a.gap - b.gap).slice(0, Math.max(2 * SPOT_POINTS, 4 * reach))
    if (nearest.length < FEWEST_PIXELS) return undefined
    return { x: centreX, y: centreY, window, surround: picked(nearest, shape).map(({ x, y }) => ({ x, y })) }
  })
}
