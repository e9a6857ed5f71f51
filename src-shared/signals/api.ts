import { z } from 'zod'
import { method } from '../api/method'
import type { ChipKey } from '../chips'
import { chipOverrides, type ChipPicture, type Examined, type Overrides } from '../chips/api'
import { ranged, text } from '../values/schema'
import type { EdgeSource, Frame, RuleMargin, TimeBase, Violation } from './trace'
import { SUPPLY, THRESHOLD } from './voltages'

export type { ChipPicture }

export const UPLOAD_CHUNK_BYTES = 1 << 21
const MAX_PAGE_ROWS = 500

/**
 * `exact`: the simulated board's clock. `none`: there are no real times. `declared`: the file gives its rate.
 * `rows`: the file has a row for every sample. `grid`: every edge falls on the ticks of a usual analyser rate.
 * `digits`: the last digit that the times are written to. `given`: the user's.
 */
export type PeriodBasis = 'exact' | 'none' | 'declared' | 'rows' | 'grid' | 'digits' | 'given'

export interface SamplePeriod {
  /** Null where there are no real times. */
  ns: number | null
  basis: PeriodBasis
  /** How much more an interval may be off, at worst, where the file's times have too few digits. */
  roundingNs?: number
  description: string
}

/**
 * `clean`: frames, and no rule broken. `untimed`: the same, but no timing rule could be checked.
 * `inconclusive`: it looks faulty, or could not show a fault. `empty`: no frame and no violation.
 */
export type DecodeVerdict = 'clean' | 'untimed' | 'violations' | 'inconclusive' | 'empty'

/** It says what each field that can be overridden was taken to be. */
export interface DecodeReport extends Overrides, Examined {
  part: string
  verdict: DecodeVerdict
  headline: string
  frameCount: number
  violationCount: number
  doubtfulCount: number
  margins: RuleMargin[]
  /** What was assumed, left out or could not be checked, and likely causes. */
  notes: string[]
}

/** A violation or, when `doubtful`, something that the sample period can neither prove nor rule out. */
export interface Mark extends Violation {
  doubtful: boolean
}

export interface Channel {
  name: string
  source: EdgeSource
  edges: number
  /** For an analog channel: its extremes and, on a chip's input, V(IL) and V(IH) or the threshold given. */
  volts?: { min: number; max: number; thresholds: number[] }
}

/** One of a chip's pins, and the channel that carries it. */
export interface Assignment {
  signal: string
  required: boolean
  channel: number | null
}

export interface CaptureSummary {
  origin: 'bench' | 'step' | 'file'
  title: string
  timeBase: TimeBase
  startNs: number
  endNs: number
  period: SamplePeriod
  channels: Channel[]
  /** What it can be decoded as. */
  parts: string[]
  settings: DecodeSettings
  /** The part that was chosen or recognised. */
  part: string | null
  chip: ChipKey | null
  assignments: Assignment[]
  /** Null when `problem` says why it is not decoded. */
  report: DecodeReport | null
  problem: string | null
  /** The stretch worth showing first, and its first frame. */
  focus: { fromNs: number; toNs: number; frame: number }
}

/** How a wave goes on from a time: LOW, HIGH, with more edges than pixels, or not known. */
export const WAVE = { low: 0, high: 1, busy: 2, unknown: 3 } as const

/** A frame or, when `count` is over 1, frames that are too close to tell apart. */
export interface FrameSpan {
  index: number
  count: number
  startNs: number
  endNs: number
  label: string
  refused: boolean
}

/** All that the pixels of a stretch of time need. */
export interface Tile {
  fromNs: number
  toNs: number
  pixels: number
  /** By channel: a time, then a `WAVE` value, and so on. The first time is `fromNs`. */
  waves: number[][]
  /** By channel: a time, then the least and the most volts from there to the next, and so on. Empty for logic. */
  volts: number[][]
  frames: FrameSpan[]
  marks: Mark[]
}

export interface Page<Row> {
  total: number
  rows: Row[]
}

export interface Progress {
  label: string
  fraction: number
}

export interface SignalsTopics {
  /** `revision` grows whenever `signals.summary` has something new. */
  signals: { revision: number; progress: Progress | null }
}

/** What is left out is worked out from the capture. */
const decodeSettings = z.strictObject({
  part: text(20).optional(),
  /** Channel names by signal; an empty one for "not captured". */
  map: z.record(text(20), z.string().max(300)).optional(),
  ...chipOverrides,
  /** A rate or a period, as typed: `24 MHz`, `1 us`. */
  sampleRate: text(40).optional(),
  /** For analog channels: the voltage of an edge, in place of the chip's levels. */
  threshold: ranged(THRESHOLD).optional(),
  supplyVolts: ranged(SUPPLY).optional(),
})

export type DecodeSettings = z.output<typeof decodeSettings>

const count = z.int().min(0)
const page = { offset: count, limit: z.int().min(1).max(MAX_PAGE_ROWS) }

export const signalsMethods = {
  /** Without a part, it is decoded as the chip that was active last. */
  'signals.openBench': method()(decodeSettings.pick({ part: true })),
  'signals.openStep': method()(z.strictObject({ run: count, step: count, allStations: z.boolean().optional() })),
  /** An import is a `begin`, its chunks in order, and an `end`. Until it has ended well, the last capture stays.
   * For a capture in several files, each `follows` the import before it, and only the last is ended. */
  'signals.beginImport': method<number>()(
    z.strictObject({ name: text(1000), bytes: count, follows: count.optional() }),
  ),
  'signals.importChunk': method()(z.strictObject({ id: count, base64: z.string().max(2 * UPLOAD_CHUNK_BYTES) })),
  /** In place of the chunks, in the desktop app: the file that `DesktopBridge.offer` was last given. */
  'signals.importOffered': method()(z.strictObject({ id: count })),
  'signals.endImport': method()(z.strictObject({ id: count })),
  'signals.cancel': method()(z.undefined()),
  'signals.configure': method()(decodeSettings),
  'signals.summary': method<CaptureSummary | null>()(z.undefined()),
  'signals.tile': method<Tile>()(
    z.strictObject({ fromNs: z.number(), toNs: z.number(), pixels: z.int().min(1).max(30_000) }),
  ),
  'signals.frames': method<Page<Frame & { index: number }>>()(z.strictObject({ ...page, search: z.string().max(200) })),
  'signals.marks': method<Page<Mark>>()(z.strictObject(page)),
  /** Just after a frame, or at the end of the trace for null. */
  'signals.picture': method<ChipPicture | null>()(z.strictObject({ frame: count.nullable() })),
  /** An export is a `begin`, then `exportChunk` until it gives null. */
  'signals.beginExport': method<number>()(z.strictObject({ format: z.enum(['vcd', 'csv']) })),
  'signals.exportChunk': method<string | null>()(z.strictObject({ id: count })),
}
