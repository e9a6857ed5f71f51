import { jpegOf } from './files'
import { distance, type Pixels, type Point } from './image'

export interface Ring extends Point {
  radius: number
}

/** Yellow between two black lines shows on any board, and in grey. */
const RING_BANDS = [
  { halfWidth: 2, colour: [0, 0, 0] },
  { halfWidth: 1.1, colour: [255, 235, 0] },
]

/** Rings that cross would hide what they mark, so they become one. */
function merged(rings: Ring[]): Ring[] {
  const apart: Ring[] = []
  const left = [...rings]
  for (let ring = left.pop(); ring; ring = left.pop()) {
    const { x, y, radius } = ring
    const crossed = apart.findIndex((other) => distance(other, { x, y }) < other.radius + radius)
    if (crossed < 0) {
      apart.push(ring)
      continue
    }
    const [other] = apart.splice(crossed, 1)
    const gap = distance(other, ring)
    const both = Math.max(radius, other.radius, (gap + radius + other.radius) / 2)
    const along = Math.min(1, (both - radius) / gap || 0)
    left.push({ x: x + along * (other.x - x), y: y + along * (other.y - y), radius: both })
  }
  return apart
}

/** A JPEG in base64. */
export function ringedPhoto(pixels: Pixels, rings: Ring[]): string {
  const { width, height } = pixels
  const data = Uint8Array.from(pixels.data)
  const apart = merged(rings)
  for (const { halfWidth, colour } of RING_BANDS)
    for (const ring of apart) {
      const reach = ring.radius + halfWidth + 1
      for (let y = Math.max(0, Math.floor(ring.y - reach)); y < Math.min(height, ring.y + reach); y++)
        for (let x = Math.max(0, Math.floor(ring.x - reach)); x < Math.min(width, ring.x + reach); x++) {
          const cover = Math.min(1, halfWidth + 0.5 - Math.abs(distance({ x, y }, ring) - ring.radius))
          const at = 4 * (y * width + x)
          if (cover > 0)
            colour.forEach((level, channel) => (data[at + channel] += cover * (level - data[at + channel])))
        }
    }
  return jpegOf({ width, height, data }, 85).toString('base64')
}
