import { decode, encode } from 'jpeg-js'
import { PNG } from 'pngjs'
import { BenchError, messageOf } from '@shared/errors'
import type { Frame, Pixels } from './image'

const MOST_MEGAPIXELS = 13
const SHORTEST_SIDE = 64

function decoded(file: Buffer): Pixels {
  if (file[0] === 0xff && file[1] === 0xd8)
    return decode(file, { useTArray: true, tolerantDecoding: false, maxResolutionInMP: MOST_MEGAPIXELS })
  if (file.toString('latin1', 1, 4) !== 'PNG') throw new Error('it is no PNG or JPEG')
  if (file.readUInt32BE(16) * file.readUInt32BE(20) > MOST_MEGAPIXELS * 1e6)
    throw new Error(`it has over ${MOST_MEGAPIXELS} megapixels`)
  return PNG.sync.read(file)
}

export function pixelsOf(frame: Frame): Pixels {
  if (!('file' in frame)) return frame
  try {
    const { buffer, byteOffset, length } = frame.file
    const { width, height, data } = decoded(Buffer.from(buffer, byteOffset, length))
    if (Math.min(width, height) < SHORTEST_SIDE) throw new Error(`it has only ${width} × ${height} pixels`)
    return { width, height, data }
  } catch (error) {
    throw new BenchError('link', `The camera's picture cannot be read: ${messageOf(error)}.`)
  }
}

export function jpegOf(pixels: Pixels, quality = 80): Buffer {
  return encode(pixels, quality).data
}
