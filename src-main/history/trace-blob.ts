import { deflateSync, inflateSync } from 'node:zlib'
import { BenchError } from '@shared/errors'
import type { Trace } from '../pins/trace'

// A version byte, then in zlib: the length of a JSON header (32 bits, little-endian), that header, the edges' codes,
// and their times. Each time is the difference of its 64 bits from those of the time before, which loses nothing and
// repeats as a clock does; byte 0 of all of them comes first, then byte 1 and so on.
const VERSION = 1
const TIME_BYTES = 8

function transpose(bytes: Uint8Array, rows: number, columns: number): Uint8Array<ArrayBuffer> {
  const turned = new Uint8Array(bytes.length)
  for (let row = 0; row < rows; row++)
    for (let column = 0; column < columns; column++) turned[column * rows + row] = bytes[row * columns + column]
  return turned
}

export function encodeTrace({ timesNs, codes, ...rest }: Trace): Buffer {
  const steps = new BigUint64Array(timesNs.slice().buffer)
  for (let edge = steps.length - 1; edge > 0; edge--) steps[edge] -= steps[edge - 1]
  const header = Buffer.from(JSON.stringify(rest))
  const length = Buffer.alloc(4)
  length.writeUInt32LE(header.length)
  const times = transpose(new Uint8Array(steps.buffer), steps.length, TIME_BYTES)
  return Buffer.concat([Buffer.of(VERSION), deflateSync(Buffer.concat([length, header, codes, times]))])
}

export function decodeTrace(blob: Uint8Array): Trace {
  if (blob[0] !== VERSION)
    throw new BenchError('storage', `This trace is version ${blob[0]}, and this Pinbench reads version ${VERSION}.`)
  const body = inflateSync(blob.subarray(1))
  const codesAt = 4 + body.readUInt32LE()
  const edges = (body.length - codesAt) / (1 + TIME_BYTES)
  const bits = new BigUint64Array(transpose(body.subarray(codesAt + edges), TIME_BYTES, edges).buffer)
  for (let edge = 1; edge < edges; edge++) bits[edge] += bits[edge - 1]
  return {
    ...JSON.parse(body.toString('utf8', 4, codesAt)),
    codes: new Uint8Array(body.subarray(codesAt, codesAt + edges)),
    timesNs: new Float64Array(bits.buffer),
  }
}

export function storedTrace(blob: Uint8Array | undefined, runId: number, stepIndex: number): Trace {
  if (blob) return decodeTrace(blob)
  throw new BenchError('input', `No trace is stored for step ${stepIndex + 1} of run ${runId}.`)
}
