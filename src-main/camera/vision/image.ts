import { LONGEST_SIDE } from '@shared/camera/frame'

/** Four bytes a pixel, row by row; the fourth is ignored. */
export interface Pixels {
  width: number
  height: number
  data: Uint8Array
}

/** One byte a pixel. */
export interface Grey {
  width: number
  height: number
  grey: Uint8Array
}

/** What a camera gives: pixels, or a PNG or JPEG file. */
export type Frame = Pixels | { file: Uint8Array }

export interface Point {
  x: number
  y: number
}

/** An affine map: where a taught point is now. */
export interface Pose {
  xx: number
  xy: number
  yx: number
  yy: number
  shiftX: number
  shiftY: number
}

export const UNMOVED: Pose = { xx: 1, xy: 0, yx: 0, yy: 1, shiftX: 0, shiftY: 0 }

export function moved({ x, y }: Point, { xx, xy, yx, yy, shiftX, shiftY }: Pose): Point {
  return { x: shiftX + xx * x + xy * y, y: shiftY + yx * x + yy * y }
}

/** Red, green and blue, in proportion to light, with 1 for full scale. */
export type Colour = [number, number, number]

export const CHANNELS = [0, 1, 2] as const
/** The usual encoding of a camera's levels. */
export const GAMMA = 2.2
const LIGHT = Float32Array.from({ length: 256 }, (_, level) => (level / 255) ** GAMMA)

export function reduced(frame: Pixels): Pixels {
  const factor = Math.ceil(Math.max(frame.width, frame.height) / LONGEST_SIDE)
  if (factor === 1) return frame
  const [width, height] = [Math.floor(frame.width / factor), Math.floor(frame.height / factor)]
  const [from, data] = [frame.data, new Uint8Array(4 * width * height)]
  const share = 1 / factor ** 2
  for (let y = 0, to = 0; y < height; y++)
    for (let x = 0; x < width; x++, to += 4) {
      let red = 0
      let green = 0
      let blue = 0
      for (let row = 0; row < factor; row++)
        for (let at = 4 * ((y * factor + row) * frame.width + x * factor), left = factor; left--; at += 4) {
          red += from[at]
          green += from[at + 1]
          blue += from[at + 2]
        }
      data[to] = red * share + 0.5
      data[to + 1] = green * share + 0.5
      data[to + 2] = blue * share + 0.5
    }
  return { width, height, data }
}

export function averaged(frames: Pixels[]): Pixels {
  const all = frames.map(({ data }) => data)
  const data = new Uint8Array(all[0].length)
  for (let at = 0; at < data.length; at++) {
    let sum = all.length >> 1
    for (let frame = 0; frame < all.length; frame++) sum += all[frame][at]
    data[at] = (sum / all.length) | 0
  }
  return { ...frames[0], data }
}

export const greyAt = (data: Uint8Array, pixel: number): number =>
  (data[4 * pixel] + 2 * data[4 * pixel + 1] + data[4 * pixel + 2]) >> 2

export function greyOf({ width, height, data }: Pixels): Grey {
  const grey = new Uint8Array(width * height)
  for (let at = 0; at < grey.length; at++) grey[at] = greyAt(data, at)
  return { width, height, grey }
}

/** Of a sample of the levels, which is enough to tell a sensor's noise from a frame sent twice. */
export function checksum({ data }: Pixels): number {
  let sum = 0
  for (let at = 0; at < data.length; at += 13) sum = (Math.imul(sum, 31) + data[at]) | 0
  return sum
}

export function peakAt({ data }: Pixels, pixel: number): number {
  return Math.max(data[4 * pixel], data[4 * pixel + 1], data[4 * pixel + 2])
}

export function lightAt({ data }: Pixels, pixel: number): number {
  return LIGHT[data[4 * pixel]] + LIGHT[data[4 * pixel + 1]] + LIGHT[data[4 * pixel + 2]]
}

/** The mean over points that may lie between pixels. NaN if one is outside the picture. */
export function colourOver({ width, height, data }: Pixels, points: Point[], pose = UNMOVED): Colour {
  const colour: Colour = [0, 0, 0]
  for (const point of points) {
    const x = pose.shiftX + pose.xx * point.x + pose.xy * point.y
    const y = pose.shiftY + pose.yx * point.x + pose.yy * point.y
    if (!(x >= 0 && y >= 0 && x < width - 1 && y < height - 1)) return [NaN, NaN, NaN]
    const right = x - (x | 0)
    const down = y - (y | 0)
    for (let channel = 0, at = 4 * ((y | 0) * width + (x | 0)); channel < 3; channel++, at++) {
      const upper = data[at] + right * (data[at + 4] - data[at])
      const lower = data[at + 4 * width] + right * (data[at + 4 * width + 4] - data[at + 4 * width])
      colour[channel] += LIGHT[(upper + down * (lower - upper) + 0.5) | 0] / points.length
    }
  }
  return colour
}

export const colourOf = (channelOf: (channel: number) => number): Colour => [channelOf(0), channelOf(1), channelOf(2)]
export const total = (colour: Colour): number => colour[0] + colour[1] + colour[2]
export const distance = (a: Point, b: Point): number => Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2)

/** NaN of nothing. */
export function median(values: ArrayLike<number>): number {
  const sorted = Float64Array.from(values).sort()
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2
}
