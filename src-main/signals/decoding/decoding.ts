import type { Board } from '@shared/board/schema'
import type { ChipPicture, Overrides } from '@shared/chips/api'
import type { ChipConfig } from '@shared/chips/facts'
import type { DecodeReport, Mark, SamplePeriod } from '@shared/signals/api'
import type { Frame } from '@shared/signals/trace'
import { formatDuration } from '@shared/values/format'
import { chipFor } from '../../chips'
import type { CaptureBus, Probed } from '../../chips/capture'
import type { ModelObserver } from '../../chips/model'
import { Digitising } from '../analog/digitise'
import { receiverOf } from '../analog/limits'
import type { Capture, OnProgress } from '../capture'
import { contradicts, formatRate, roundingAt } from '../reading/period'
import { Findings } from './findings'
import { Replay, type Start } from './replay'
import { reportOf } from './report'
import { hasPulseUnder, isSteady, orderSharedSamples } from './sampling'
import type { Subject } from './subject'

const SLICE_EDGES = 1 << 18
/** With a sample period this many pulses long, a fast clock can show as a slow one. */
const ALIASING_PULSES = 20

export interface DecodeOptions {
  period: SamplePeriod
  /** What the user has given in place of a board's fields. */
  given?: Overrides & { threshold?: number; supplyVolts?: number }
  /** The board that the trace is known to come from. What neither tells is inferred. */
  board?: Board
  onProgress?: OnProgress
}

function doubtsOfRate({ trace, sampling }: Capture, { ns, basis }: SamplePeriod): string[] {
  if (basis !== 'given' || !ns || !sampling || !contradicts(trace.timesNs, ns, Math.min(sampling.periodNs, ns / 4)))
    return []
  return [`The file's own times contradict the given ${formatRate(ns)}: its edges are not whole periods apart.`]
}

/** Times with few significant digits are finer near time 0, and can prove a violation there that they cannot later. */
function localResolution({ digits }: Capture, period: SamplePeriod): ModelObserver['resolutionAt'] {
  const { ns, roundingNs } = period
  return digits && ns && roundingNs ? (timeNs) => ns + roundingAt(digits, period, timeNs) : undefined
}

/** What a chip's model makes of a capture. */
export class Decoding {
  readonly frames: Frame[]
  readonly marks: Mark[]
  readonly report: DecodeReport
  /** Holds the capture with its analog channels' edges. */
  readonly digitising: Digitising
  private readonly bus: CaptureBus<ChipConfig, unknown>
  private readonly probed: Probed
  private readonly start: Start
  private readonly resolutionNs: number
  private config: ChipConfig
  /** States are not stored but played again; stepping through the frames goes on from the last one. */
  private viewer: Replay

  constructor(
    capture: Capture,
    private readonly subject: Subject,
    { period, given = {}, board, onProgress }: DecodeOptions,
  ) {
    const receiver = receiverOf(subject, given.supplyVolts ?? board?.[subject.key]?.supplyVolts)
    this.digitising = new Digitising(capture, receiver, given.threshold)
    const { trace, starts } = this.digitising.capture
    const fromPowerOn = starts === 'at-power-on'
    const assigned = subject.assignments.flatMap(({ signal, channel }) => (channel === null ? [] : [[signal, channel]]))
    const probed = (this.probed = { trace, channels: Object.fromEntries(assigned) } as Probed)
    const bus = (this.bus = chipFor(subject.key).capture)
    const isCaptured = trace.timeBase === 'captured'
    if (isCaptured && bus.ranking) orderSharedSamples(probed, bus.ranking(probed))
    this.resolutionNs = (period.ns ?? Infinity) + (period.roundingNs ?? 0)
    this.start = {
      timeNs: (starts === 'anywhere' ? bus.recover?.(probed) : undefined) ?? trace.startNs,
      midway: !fromPowerOn,
    }
    this.config = bus.configure?.(subject.config, probed) ?? subject.config
    const settled = bus.settle?.({
      given,
      onBoard: board?.[subject.key],
      firstFrames: (count) => this.firstFrames(count),
    })
    this.config = { ...this.config, ...settled?.fields }

    const needed = subject.assignments.filter(({ required }) => required).map(({ signal }) => signal)
    const clocked = subject.signals
      .filter(({ name, absent }) => !absent && needed.includes(name))
      .map(({ name }) => name)
    const mayMissPulses = isCaptured && this.mayMissPulses(period, clocked)
    const findings = new Findings(this.resolutionNs, mayMissPulses, localResolution(capture, period))
    const replay = this.replay(findings)
    while (replay.edge < trace.codes.length) {
      onProgress?.(replay.edge / trace.codes.length)
      replay.play(replay.edge + SLICE_EDGES)
    }
    replay.finish()
    this.viewer = replay
    const reviewNotes = bus.review?.(findings.frames, this.config, probed, fromPowerOn) ?? []
    const voltages = this.digitising.check(findings)
    const examined = bus.examine?.(probed, findings.frames, replay.model.state())
    for (const violation of examined?.violations ?? []) findings.onProven(violation)
    for (const suspicion of examined?.suspicions ?? []) findings.onUnproven(suspicion)
    this.frames = findings.frames.sort((a, b) => a.startNs - b.startNs)
    this.marks = findings.marks.sort((a, b) => a.timeNs - b.timeNs)

    const margins = [...Object.values(replay.model.timing).map((check) => check.margin()), ...voltages.margins]
    const report = reportOf(findings, margins, { probed, needed, frameNeeds: bus.frameNeeds }, examined)
    this.report = {
      part: subject.part,
      ...settled?.fields,
      ...report,
      notes: [
        ...report.notes,
        ...reviewNotes,
        ...voltages.notes,
        ...(clocked.length ? this.assumptions() : []),
        ...doubtsOfRate(capture, period),
        ...(settled ? [settled.note] : []),
        ...capture.notes,
      ],
    }
  }

  /** What the chip held just after a frame, or at the end. */
  picture(frame?: Frame): ChipPicture {
    const { frames, resolutionNs } = this
    const timeNs = frame?.endNs ?? Math.max(this.probed.trace.endNs, frames.at(-1)?.endNs ?? -Infinity)
    if (this.viewer.nowNs > timeNs) this.viewer = this.replay({ resolutionNs })
    this.viewer.advanceTo(timeNs)
    return this.bus.picture(this.viewer.model.state(), this.config, {
      fromPowerOn: !this.start.midway,
      last(matches) {
        let index = frames.length - 1
        while (index >= 0 && !(frames[index].endNs <= timeNs && matches(frames[index]))) index--
        return frames[index]
      },
    })
  }

  /** What the chip ends up showing, in words, if it is one that shows something. */
  ending(): string[] {
    return this.bus.describe?.(this.picture()) ?? []
  }

  private replay(observer: ModelObserver): Replay {
    const model = chipFor(this.subject.key).createModel(this.config, observer)
    return new Replay(model, this.probed, this.subject.signals, this.start)
  }

  /**
   * Where a pulse is one sample wide, others like it may have fallen between samples.
   * But an inferred period may be only the rhythm of a steady sender, whose pulses were all seen.
   */
  private mayMissPulses({ basis, roundingNs }: SamplePeriod, signals: string[]): boolean {
    const { probed, bus, resolutionNs } = this
    if (resolutionNs >= (bus.longestPulseNs ?? Infinity) / 2) return true
    const samples = resolutionNs > ALIASING_PULSES * bus.shortestPulseNs ? 2.5 : 1.5
    if (resolutionNs <= bus.shortestPulseNs || !hasPulseUnder(probed, signals, samples * resolutionNs)) return false
    return (
      basis === 'declared' || basis === 'given' || Boolean(roundingNs) || !isSteady(probed, bus.clock, resolutionNs)
    )
  }

  private firstFrames(count: number): Frame[] {
    const frames: Frame[] = []
    const trial = this.replay({ onFrame: (frame) => frames.push(frame), resolutionNs: Infinity })
    while (frames.length < count && trial.edge < this.probed.trace.codes.length) trial.play(trial.edge + SLICE_EDGES)
    return frames
  }

  private assumptions(): string[] {
    const { trace, channels } = this.probed
    const skippedNs = this.start.timeNs - trace.startNs
    return [
      ...(skippedNs
        ? [`Its first ${formatDuration(skippedNs)} are not decoded: it starts inside a command, a training or bypass.`]
        : []),
      ...this.subject.signals.flatMap(({ name, absent }) => (channels[name] === undefined && absent?.note) || []),
    ]
  }
}
