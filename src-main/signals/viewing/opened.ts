import type { Board } from '@shared/board/schema'
import { CHIP_FACTS, CHIP_KEYS, fittedChips } from '@shared/chips'
import type { CaptureSummary, Channel, DecodeSettings, Page, Tile } from '@shared/signals/api'
import type { Frame } from '@shared/signals/trace'
import { Digitising } from '../analog/digitise'
import { levelsOf } from '../analog/levels'
import type { Capture, OnProgress } from '../capture'
import { Decoding } from '../decoding/decoding'
import { partOn, recognisePart, subjectOf } from '../decoding/subject'
import { periodOf } from '../reading/period'
import { envelopeOf } from './envelope'
import { frameSpans, spacedMarks, Wave } from './tiles'

const FOCUS_FRAMES = 20
/** The first view reaches back over idle time only while its frames stay wide enough to see. */
const FOCUS_IDLE_RATIO = 10

export interface Source {
  origin: CaptureSummary['origin']
  title: string
  capture: Capture
  /** A trace from the bench or a record is this board's. For a file it only lends what the pins cannot tell. */
  board: Board
}

/** The frames that lead up to the first thing that is wrong or, if nothing is, to the end. */
function focusOf({ trace }: Capture, decoding?: Decoding): CaptureSummary['focus'] {
  const { frames = [], marks = [] } = decoding ?? {}
  if (frames.length === 0) return { fromNs: trace.startNs, toNs: trace.endNs, frame: 0 }
  const wrongNs = marks.find(({ doubtful }) => !doubtful)?.timeNs ?? Infinity
  const wrong = frames.findIndex(({ endNs, faults }) => endNs >= wrongNs || (Array.isArray(faults) && faults.length))
  const last = wrong < 0 ? frames.length - 1 : Math.min(frames.length - 1, Math.max(wrong + 1, FOCUS_FRAMES - 1))
  const toNs = frames[last].endNs
  let [first, busyNs] = [last, 0]
  for (let index = last; index >= 0 && index > last - FOCUS_FRAMES; index--) {
    busyNs += frames[index].endNs - frames[index].startNs
    if (!busyNs || toNs - frames[index].startNs <= FOCUS_IDLE_RATIO * busyNs) first = index
  }
  if (wrong < 0 || first <= wrong) return { fromNs: Math.min(frames[first].startNs, wrongNs), toNs, frame: first }
  return { fromNs: Math.min(frames[wrong].startNs, wrongNs), toNs: frames[wrong].endNs, frame: wrong }
}

function voltsOf(digitising: Digitising, channel: number): Channel['volts'] {
  const analog = digitising.capture.analog?.find((each) => each.channel === channel)
  if (!analog) return undefined
  const { min, max } = levelsOf(analog.samples)
  return { min, max, thresholds: digitising.thresholdsOf(channel) }
}

/** A capture as the Signals view has it: decoded with some settings, and ready to answer for any stretch of it. */
export class OpenedCapture {
  readonly summary: CaptureSummary
  readonly decoding?: Decoding
  /** With the edges of its analog channels, which depend on the settings. */
  readonly capture: Capture
  readonly waves: Wave[]
  private search?: { text: string; matches: number[] }

  constructor(
    readonly source: Source,
    settings: DecodeSettings,
    onProgress: OnProgress,
    earlierWaves?: Wave[],
  ) {
    const { origin, title, capture, board } = source
    const { trace } = capture
    const period = periodOf(capture, settings.sampleRate)
    const part = settings.part ?? recognisePart(trace, board)
    const subject = part === undefined ? undefined : subjectOf(trace, board, part, settings.map)
    const options = { period, given: settings, board: origin === 'file' ? undefined : board, onProgress }
    if (subject && !subject.problem) this.decoding = new Decoding(capture, subject, options)
    const digitising = this.decoding?.digitising ?? new Digitising(capture)
    this.capture = digitising.capture
    const waves = (this.waves = (!capture.analog?.length && earlierWaves) || Wave.allOf(this.capture.trace))
    this.summary = {
      origin,
      title,
      timeBase: trace.timeBase,
      startNs: trace.startNs,
      endNs: trace.endNs,
      period,
      channels: trace.signals.map(({ name, source }, index) => ({
        name,
        source,
        edges: waves[index].timesNs.length,
        volts: voltsOf(digitising, index),
      })),
      parts:
        origin === 'file'
          ? CHIP_KEYS.flatMap((key) => CHIP_FACTS[key].parts)
          : fittedChips(board).map(({ key }) => partOn(board, key)),
      settings,
      part: part ?? null,
      chip: subject?.key ?? null,
      assignments: subject?.assignments ?? [],
      report: this.decoding?.report ?? null,
      problem: subject ? subject.problem : "The channels' names do not say which chip this is. Choose the part.",
      focus: focusOf(capture, this.decoding),
    }
  }

  get frames(): Frame[] {
    return this.decoding?.frames ?? []
  }

  tile(fromNs: number, toNs: number, pixels: number): Tile {
    const stretch = [fromNs, toNs, Math.max(0, toNs - fromNs) / pixels] as const
    return {
      fromNs,
      toNs,
      pixels,
      waves: this.waves.map((wave) => wave.outline(...stretch)),
      volts: this.waves.map((_, channel) => {
        const analog = this.capture.analog?.find((each) => each.channel === channel)
        return analog ? envelopeOf(analog, ...stretch) : []
      }),
      frames: frameSpans(this.frames, ...stretch),
      marks: spacedMarks(this.decoding?.marks ?? [], ...stretch),
    }
  }

  /** The frames whose kind, description or data holds every word of the search, in any letter case. */
  findFrames(search: string, offset: number, limit: number): Page<Frame & { index: number }> {
    const { frames } = this
    const matches = search.trim() ? this.matching(search.trim().toLowerCase()) : undefined
    const total = matches?.length ?? frames.length
    const rows = Array.from({ length: Math.max(0, Math.min(limit, total - offset)) }, (_, row) => {
      const index = matches ? matches[offset + row] : offset + row
      return { ...frames[index], index }
    })
    return { total, rows }
  }

  private matching(text: string): number[] {
    if (this.search?.text === text) return this.search.matches
    const words = text.split(/\s+/)
    const matches: number[] = []
    this.frames.forEach(({ kind, summary, outputs = '' }, index) => {
      const description = `${kind} ${summary} ${String(outputs)}`.toLowerCase()
      if (words.every((word) => description.includes(word))) matches.push(index)
    })
    this.search = { text, matches }
    return matches
  }
}
