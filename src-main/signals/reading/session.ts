import type { Level } from '@shared/signals/trace'
import { Samples } from '../analog/samples'
import {
  BATCH_BYTES,
  BrokenFile,
  exactNs,
  MAX_FILE_BYTES,
  MAX_UNPACKED_BYTES,
  requireSampleRoom,
  TraceBuilder,
  type Capture,
  type OnProgress,
  type Parser,
} from '../capture'
import { periodOfRate } from './period'
import { zipEntries, type ZipEntry } from './zip'

const MAX_METADATA_BYTES = 1e6
const SLICE_BYTES = 1 << 16
const QUIET_BYTES = 8
const FLOAT_BYTES = 4

/** A sigrok session (.sr): a zip of `metadata` and raw samples. Its directory comes last, so it is read at the end. */
export class SessionParser implements Parser {
  private readonly chunks: Buffer[] = []

  constructor(private readonly givenPeriodNs?: number) {}

  push(bytes: Buffer): void {
    this.chunks.push(Buffer.from(bytes))
  }

  end(onProgress: OnProgress): Capture {
    const entries = zipEntries(Buffer.concat(this.chunks.splice(0)))
    const fields = readMetadata(entries)
    const parts = sampleEntries(entries, fields.get('capturefile') ?? 'logic-1')
    const analogs = [...fields].flatMap(([key, name]) => {
      const number = /^analog(\d+)$/.exec(key)?.[1]
      const own = number ? sampleEntries(entries, `analog-1-${number}`) : []
      return own.length ? [{ name: name.slice(0, 100), parts: own }] : []
    })
    const all = [...parts, ...analogs.flatMap((each) => each.parts)]
    const [logicBytes, totalBytes] = [bytesOf(parts), bytesOf(all)]
    if (totalBytes > MAX_UNPACKED_BYTES || all.some(({ size }) => size > MAX_FILE_BYTES))
      throw new BrokenFile(
        `its samples unpack to more than the limit of ${MAX_UNPACKED_BYTES / 1e9} GB, or ${MAX_FILE_BYTES / 1e9} GB in one part. Export it as VCD`,
      )
    requireSampleRoom((totalBytes - logicBytes) / FLOAT_BYTES)
    const periodNs = periodOfRate(fields.get('samplerate') ?? '') ?? this.givenPeriodNs
    if (!periodNs) throw new BrokenFile('its metadata gives no sample rate')
    const unitBytes = logicBytes ? Number(fields.get('unitsize')) : 1
    if (!(Number.isInteger(unitBytes) && unitBytes >= 1 && unitBytes <= 64))
      throw new BrokenFile('its metadata gives no unitsize from 1 to 64')
    if (totalBytes < unitBytes) throw new BrokenFile('it has no samples')

    const probes = [...fields].flatMap(([key, name]) => {
      const bit = Number(/^probe(\d+)$/.exec(key)?.[1]) - 1
      return logicBytes && bit >= 0 && bit < 8 * unitBytes ? [{ bit, name: name.slice(0, 100) }] : []
    })
    let doneBytes = 0
    const readAll = (own: ZipEntry[], take: (slice: Buffer) => void): void => {
      for (const part of own) {
        const samples = part.read()
        for (let at = 0; at < samples.length; at += SLICE_BYTES) {
          onProgress((doneBytes + at) / totalBytes)
          take(samples.subarray(at, at + SLICE_BYTES))
        }
        doneBytes += samples.length
      }
    }
    const scanner = new SampleScanner(probes, unitBytes, periodNs)
    readAll(parts, (slice) => scanner.scan(slice))
    const analog = analogs.map(({ name, parts: own }) => {
      const samples = new Samples()
      readAll(own, (slice) => {
        for (let at = 0; at + FLOAT_BYTES <= slice.length; at += FLOAT_BYTES) samples.push(slice.readFloatLE(at))
      })
      samples.finish()
      return { channel: scanner.builder.addChannel(name), samples, clock: { startNs: 0, periodNs } }
    })
    if (probes.length + analog.length === 0) throw new BrokenFile('it has no channel')
    const count = Math.max(Math.floor(logicBytes / unitBytes), ...analog.map(({ samples }) => samples.length))
    return {
      trace: scanner.builder.finish(0, exactNs(count * periodNs)),
      analog: analog.filter(({ samples }) => samples.length),
      sampling: { periodNs, basis: 'declared' },
      starts: 'anywhere',
      notes: [],
    }
  }
}

function bytesOf(parts: ZipEntry[]): number {
  return parts.reduce((sum, { size }) => sum + size, 0)
}

function readMetadata(entries: ZipEntry[]): Map<string, string> {
  const metadata = entries.find(({ name }) => name === 'metadata')
  if (!metadata || metadata.size > MAX_METADATA_BYTES)
    throw new BrokenFile('it is a zip archive, but no sigrok session. From Saleae Logic or a spreadsheet, export CSV')
  const lines = metadata.read().toString().split('\n')
  const pairs = lines.filter((line) => line.includes('=')).map((line) => line.split(/=(.*)/s))
  return new Map(pairs.map(([key, value]) => [key.trim(), value.trim()]))
}

/** The samples are in `logic-1` or, from version 2 on, in `logic-1-1`, `logic-1-2` and so on. */
function sampleEntries(entries: ZipEntry[], base: string): ZipEntry[] {
  const numberOf = ({ name }: ZipEntry): number => Number(name.slice(base.length + 1))
  const parts = entries.filter(({ name }) => name.startsWith(`${base}-`)).sort((a, b) => numberOf(a) - numberOf(b))
  const gap = parts.findIndex((part, index) => numberOf(part) !== index + 1)
  if (gap >= 0) throw new BrokenFile(`part ${gap + 1} of its samples is missing`)
  return parts.length ? parts : entries.filter(({ name }) => name === base)
}

/** Turns samples into edges. A sample is `unitBytes` bytes, lowest channels first. */
class SampleScanner {
  readonly builder: TraceBuilder
  private readonly channelOfBit: Int16Array
  /** Each byte of the last sample; -1 before the first. */
  private readonly last: Int16Array
  private scannedBytes = 0

  constructor(
    probes: { bit: number; name: string }[],
    private readonly unitBytes: number,
    private readonly periodNs: number,
  ) {
    this.builder = new TraceBuilder(probes.map(({ name }) => name))
    this.last = new Int16Array(unitBytes).fill(-1)
    this.channelOfBit = new Int16Array(8 * unitBytes).fill(-1)
    probes.forEach(({ bit }, channel) => (this.channelOfBit[bit] = channel))
  }

  scan(bytes: Buffer): void {
    const words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
    for (let at = 0; at < bytes.length; at += BATCH_BYTES)
      this.scanBatch(bytes, words, at, Math.min(bytes.length, at + BATCH_BYTES))
    this.scannedBytes += bytes.length
  }

  private scanBatch(bytes: Buffer, words: DataView, from: number, to: number): void {
    const { last, unitBytes } = this
    const canSkip = 4 % unitBytes === 0
    let lane = (this.scannedBytes + from) % unitBytes
    let sample = Math.floor((this.scannedBytes + from) / unitBytes)
    for (let at = from, quiet = 0; at < to; at++) {
      if (bytes[at] !== last[lane]) {
        this.changed(lane, bytes[at], sample)
        quiet = 0
      } else if (++quiet > QUIET_BYTES && canSkip) {
        // A long run of equal samples is passed over four bytes at a time.
        for (; at < to - 4 && words.getInt32(at + 1, true) === words.getInt32(at + 1 - unitBytes, true); at += 4)
          sample += 4 / unitBytes
      }
      if (++lane === unitBytes) {
        lane = 0
        sample++
      }
    }
  }

  private changed(lane: number, byte: number, sample: number): void {
    const timeNs = exactNs(sample, this.periodNs)
    for (let changes = sample ? byte ^ this.last[lane] : 0xff; changes; changes &= changes - 1) {
      const bit = 31 - Math.clz32(changes & -changes)
      const channel = this.channelOfBit[8 * lane + bit]
      if (channel < 0) continue
      const level = ((byte >> bit) & 1) as Level
      if (sample) this.builder.set(channel, level, timeNs)
      else this.builder.startAt(channel, level)
    }
    this.last[lane] = byte
  }
}
