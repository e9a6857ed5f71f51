import { BenchError } from '@shared/errors'
import type { Level, TimeBase } from '@shared/signals/trace'
import { edgeCode, levelOf, MAX_TRACE_SIGNALS, signalOf, type Trace, type TraceSignal } from '../pins/trace'
import type { AnalogChannel } from './analog/samples'

export const MAX_FILE_BYTES = 1e9
export const MAX_UNPACKED_BYTES = 4e9
const MAX_EDGES = 50e6
const MAX_ANALOG_SAMPLES = 200e6
/** What a parser's inner loop takes at a call: so little that it has ended once before V8 compiles it. */
export const BATCH_BYTES = 2048
/** Room that is never written takes no memory, so a trace grows in a few large steps and little is copied. */
const ROOM_STEPS = [1 << 8, 1 << 12, 1 << 21, 1 << 24, MAX_EDGES]

/** How finely a file writes its times. With only so many significant digits, the larger ones are coarser. */
export interface TimeDigits {
  lastNs: number
  significant: number
}

/** A trace, with what its source says of it. */
export interface Capture {
  trace: Trace
  /** The channels that hold voltages. */
  analog?: AnalogChannel[]
  /** For a `captured` time base: the sample period, and how it was found. */
  sampling?: { periodNs: number; basis: 'declared' | 'rows' | 'grid' | 'digits' }
  /** Left out where the edges have been put back on their samples. */
  digits?: TimeDigits
  /** Unless it is at power-on, the chips may hold anything at the start. */
  starts: 'at-power-on' | 'between-frames' | 'anywhere'
  notes: string[]
}

/** Hears how far long work has come, from 0 to 1. It may throw to stop the work. */
export type OnProgress = (fraction: number) => void

/** Takes a file in chunks of any size. */
export interface Parser {
  push(bytes: Buffer): void
  end(onProgress: OnProgress): Capture
}

/** What is wrong with a file. The reader adds the file's name. */
export class BrokenFile extends Error {
  constructor(
    cause: string,
    readonly line?: number,
  ) {
    super(cause)
  }
}

/** A piece of a file, short enough for a message. */
export function quoted(text: string): string {
  return `"${text.length > 40 ? `${text.slice(0, 40)}…` : text}"`
}

export function requireWithinLimit(name: string, bytes: number): void {
  if (bytes > MAX_FILE_BYTES)
    throw new BenchError(
      'input',
      `${name} is larger than the limit of ${MAX_FILE_BYTES / 1e9} GB. Export a shorter stretch, or as VCD or .sr.`,
    )
}

export function requireSampleRoom(samples: number): void {
  if (samples > MAX_ANALOG_SAMPLES)
    throw new BrokenFile(
      `it has more voltages than the limit of ${MAX_ANALOG_SAMPLES / 1e6} million. Export a shorter stretch`,
    )
}

function requireChannelRoom(count: number): void {
  if (count > MAX_TRACE_SIGNALS) throw new BrokenFile(`it has ${count} channels; the limit is ${MAX_TRACE_SIGNALS}`)
}

function signalNamed(name: string, earlier: TraceSignal[]): TraceSignal {
  const isTaken = earlier.some((signal) => signal.name === name)
  return { name: isTaken ? `${name} (${earlier.length})` : name, source: 'imported', initial: null }
}

/** The trace with these channels in this order. One that is `from` none of its own has no edges. */
export function withChannels(trace: Trace, channels: { name: string; from?: number }[]): Trace {
  if (channels.length === 0) throw new BrokenFile('it has no channel')
  requireChannelRoom(channels.length)
  const signals: TraceSignal[] = []
  for (const { name, from } of channels)
    signals.push({ ...signalNamed(name, signals), initial: from === undefined ? null : trace.signals[from].initial })
  const places = trace.signals.map((_, old) => channels.findIndex(({ from }) => from === old))
  if (places.every((place, old) => place === old)) return { ...trace, signals }
  const { timesNs, codes } = trace
  let kept = 0
  for (let edge = 0; edge < codes.length; edge++) {
    const place = places[signalOf(codes[edge])]
    if (place < 0) continue
    timesNs[kept] = timesNs[edge]
    codes[kept++] = edgeCode(place, levelOf(codes[edge]))
  }
  return { ...trace, signals, timesNs: timesNs.subarray(0, kept), codes: codes.subarray(0, kept) }
}

/** Whole 1024ths of a nanosecond subtract exactly, so that an interval right at its limit is not a hair short of it. */
export function exactNs(count: number, unitNs = 1): number {
  // In this order V8 takes the product for a double early on, and does not compile its callers again at 2^31 ns.
  return Math.floor(count * (unitNs * 1024) + 0.5) / 1024
}

/** Collects levels into a trace. */
export class TraceBuilder {
  private readonly signals: TraceSignal[] = []
  private readonly levels = new Int8Array(MAX_TRACE_SIGNALS).fill(-1)
  private timesNs = new Float64Array(0)
  private codes = new Uint8Array(0)
  private used = 0

  constructor(names: string[]) {
    requireChannelRoom(names.length)
    for (const name of names) this.addChannel(name)
  }

  addChannel(name = ''): number {
    requireChannelRoom(this.signals.length + 1)
    return this.signals.push(signalNamed(name, this.signals)) - 1
  }

  isKnown(channel: number): boolean {
    return this.levels[channel] >= 0
  }

  startAt(channel: number, level: Level): void {
    this.levels[channel] = this.signals[channel].initial = level
  }

  /** True if that was an edge. */
  set(channel: number, level: Level, timeNs: number): boolean {
    if (this.levels[channel] === level) return false
    this.levels[channel] = level
    if (this.used === this.codes.length) this.grow()
    this.timesNs[this.used] = timeNs
    this.codes[this.used++] = edgeCode(channel, level)
    return true
  }

  finish(startNs: number, endNs: number, timeBase: TimeBase = 'captured'): Trace {
    const [timesNs, codes] = [this.timesNs.subarray(0, this.used), this.codes.subarray(0, this.used)]
    return { signals: this.signals, timesNs, codes, startNs, endNs, timeBase, resolutionNs: 0 }
  }

  private grow(): void {
    const room = ROOM_STEPS.find((edges) => edges > this.used)
    if (!room)
      throw new BrokenFile(`it has more edges than the limit of ${MAX_EDGES / 1e6} million. Export a shorter stretch`)
    const { timesNs, codes } = this
    this.timesNs = new Float64Array(room)
    this.codes = new Uint8Array(room)
    this.timesNs.set(timesNs)
    this.codes.set(codes)
  }
}
