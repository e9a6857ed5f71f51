// Landmarks and spots as a board file holds them: fixed little-endian records, in base64.
import { BenchError } from '@shared/errors'
import { colourOf, type Point } from './image'
import { PATCH_SAMPLES, type Landmark } from './landmarks'
import { SPOT_POINTS, type Look, type Spot } from './spots'

/** A centre as two 16-bit words, then 32-bit floats, then bytes. */
interface Fields extends Point {
  floats: number[]
  bytes: ArrayLike<number>
}

function pack(records: Fields[]): string {
  const packed = records.map(({ x, y, floats, bytes }) => {
    const head = Buffer.alloc(4 + 4 * floats.length)
    head.writeUInt16LE(x, 0)
    head.writeUInt16LE(y, 2)
    floats.forEach((value, index) => head.writeFloatLE(value, 4 + 4 * index))
    return Buffer.concat([head, Uint8Array.from(bytes)])
  })
  return Buffer.concat(packed).toString('base64')
}

export const damagedTeaching = (): BenchError =>
  new BenchError('input', "The board file's teaching is damaged. Teach the board again.")

function unpack(base64: string, floatCount: number, byteCount: number): Fields[] {
  const all = Buffer.from(base64, 'base64')
  const size = 4 + 4 * floatCount + byteCount
  if (all.length % size) throw damagedTeaching()
  return Array.from({ length: all.length / size }, (_, index) => {
    const record = all.subarray(index * size, (index + 1) * size)
    const floats = Array.from({ length: floatCount }, (_, float) => record.readFloatLE(4 + 4 * float))
    return { x: record.readUInt16LE(0), y: record.readUInt16LE(2), floats, bytes: record.subarray(size - byteCount) }
  })
}

export function packLandmarks(landmarks: Landmark[]): string {
  return pack(landmarks.map(({ x, y, colour, patch }) => ({ x, y, floats: colour, bytes: patch })))
}

export function unpackLandmarks(base64: string): Landmark[] {
  return unpack(base64, 3, PATCH_SAMPLES).map(({ x, y, floats, bytes }) => ({
    x,
    y,
    colour: colourOf((channel) => floats[channel]),
    patch: Uint8Array.from(bytes),
  }))
}

export function packSpots(spots: Spot[]): string {
  return pack(
    spots.map(({ x, y, off, on, window, surround, isOverRange }) => ({
      x,
      y,
      floats: [off, on].flatMap((look) => [look.signal, ...look.surround]),
      bytes: [...[...window, ...surround].flatMap((point) => [point.x - x, point.y - y]), Number(isOverRange)],
    })),
  )
}

export function unpackSpots(base64: string): Spot[] {
  return unpack(base64, 8, 4 * SPOT_POINTS + 1).map(({ x, y, floats, bytes }) => {
    const offsets = Int8Array.from(bytes)
    const pointsFrom = (first: number): Point[] =>
      Array.from({ length: SPOT_POINTS }, (_, index) => ({
        x: x + offsets[2 * (first + index)],
        y: y + offsets[2 * (first + index) + 1],
      }))
    const lookFrom = (first: number): Look => ({
      signal: floats[first],
      surround: colourOf((channel) => floats[first + 1 + channel]),
    })
    const isOverRange = bytes[4 * SPOT_POINTS] === 1
    return {
      x,
      y,
      window: pointsFrom(0),
      surround: pointsFrom(SPOT_POINTS),
      off: lookFrom(0),
      on: lookFrom(4),
      isOverRange,
    }
  })
}
