import { BenchError } from '@shared/errors'
import type { Level, RuleMargin } from '@shared/signals/trace'
import { formatVolts } from '@shared/values/format'
import { atMost, timingChecks, type ModelObserver } from '../../chips/model'
import { levelOf, signalOf, type Trace } from '../../pins/trace'
import { BrokenFile, exactNs, TraceBuilder, type Capture } from '../capture'
import { InputCheck, type LevelObserver } from './checks'
import { crossingsOf, ownThresholds, type Crossings } from './crossings'
import { levelsOf } from './levels'
import type { Receiver } from './limits'
import { timeAt, type AnalogChannel } from './samples'
import { readingOf, type InputReading } from './thresholds'

interface Digitised {
  analog: AnalogChannel
  crossings: Crossings
  input?: { signal: string; reading: InputReading }
}

/** The edges of all channels in time order. Those between the same two samples get one time, as their order is not known. */
function merged(trace: Trace, channels: Digitised[]): Trace {
  const builder = new TraceBuilder(trace.signals.map(({ name }) => name))
  trace.signals.forEach(({ initial }, channel) => initial !== null && builder.startAt(channel, initial))
  for (const { analog, crossings } of channels) builder.startAt(analog.channel, crossings.initial)
  const next = channels.map(() => 0)
  /** The sample by which a channel's next edge has happened, as a time. */
  const seenNs = ({ analog, crossings: { positions } }: Digitised, index: number): number =>
    next[index] < positions.length ? timeAt(analog.clock, Math.ceil(positions[next[index]])) : Infinity
  const seen = channels.map(seenNs)
  for (let logic = 0, lastNs = -Infinity; ;) {
    const sampleNs = Math.min(...seen)
    const group = sampleNs === Infinity ? [] : [...seen.keys()].filter((index) => seen[index] === sampleNs)
    for (; trace.timesNs[logic] < sampleNs - 0.01; logic++)
      builder.set(signalOf(trace.codes[logic]), levelOf(trace.codes[logic]), (lastNs = trace.timesNs[logic]))
    if (group.length === 0) return builder.finish(trace.startNs, trace.endNs)
    const {
      analog: first,
      crossings: { positions },
    } = channels[group[0]]
    const position = positions[next[group[0]]]
    const ownNs = timeAt(first.clock, group.length > 1 ? Math.max(0, Math.ceil(position) - 0.5) : position)
    const isShared = trace.timesNs[logic] <= sampleNs + 0.01
    lastNs = isShared ? trace.timesNs[logic] : Math.max(lastNs, exactNs(ownNs))
    for (const index of group) {
      const { analog, crossings } = channels[index]
      builder.set(analog.channel, ((crossings.initial ^ ++next[index]) & 1) as Level, lastNs)
      seen[index] = seenNs(channels[index], index)
    }
  }
}

/** A capture with edges on its analog channels: by the chip's levels on its inputs, and by their own swing elsewhere. */
export class Digitising {
  readonly capture: Capture
  private readonly channels: Digitised[]

  constructor(
    source: Capture,
    private readonly receiver?: Receiver,
    private readonly thresholdVolts?: number,
  ) {
    this.channels = (source.analog ?? []).map((analog) => {
      const signal = receiver?.inputs.get(analog.channel)
      const input =
        signal && receiver ? { signal, reading: readingOf(signal, analog, receiver.limits, thresholdVolts) } : undefined
      const thresholds = input?.reading.thresholds ?? ownThresholds(levelsOf(analog.samples))
      return { analog, crossings: crossingsOf(analog.samples, thresholds), input }
    })
    try {
      this.capture = this.channels.length ? { ...source, trace: merged(source.trace, this.channels) } : source
    } catch (error) {
      throw error instanceof BrokenFile ? new BenchError('input', `The capture is too busy: ${error.message}.`) : error
    }
  }

  /** The voltages that a channel is held against; none unless it is one of the chip's inputs. */
  thresholdsOf(channel: number): number[] {
    const { receiver, thresholdVolts } = this
    if (!receiver?.inputs.has(channel)) return []
    return thresholdVolts === undefined ? [receiver.limits.maxLow, receiver.limits.minHigh] : [thresholdVolts]
  }

  /** Checks what only voltages show, on each of the chip's inputs. */
  check(observer: LevelObserver & ModelObserver): { margins: RuleMargin[]; notes: string[] } {
    const { receiver, thresholdVolts } = this
    if (!receiver || !this.channels.some(({ input }) => input)) return { margins: [], notes: [] }
    const { limits, maxEdgeNs } = receiver
    const rules = maxEdgeNs && {
      fall: atMost('tf', 'Fall time', maxEdgeNs),
      rise: atMost('tr', 'Rise time', maxEdgeNs),
    }
    const slopes = rules && thresholdVolts === undefined ? Object.values(timingChecks(rules, observer)) : undefined
    const ringing: string[] = []
    const notes = this.channels.flatMap(({ analog, crossings, input }) => {
      if (!input) return []
      const check = new InputCheck(input.signal, analog, limits, input.reading, observer)
      check.run(crossings, slopes)
      if (check.ringingPeakVolts !== undefined)
        ringing.push(`${input.signal} to ${formatVolts(check.ringingPeakVolts)}`)
      return input.reading.notes
    })
    if (ringing.length)
      notes.push(`Brief ringing passes the limit on an input (${ringing.join(', ')}). A long ground lead adds to it.`)
    notes.push(
      thresholdVolts === undefined
        ? `V(IL) is ${formatVolts(limits.maxLow)} and V(IH) ${formatVolts(limits.minHigh)}.`
        : `Edges are at ${formatVolts(thresholdVolts)}, as given, so V(IL), V(IH), runts and slopes are not checked.`,
    )
    return {
      margins: slopes?.map((slope) => slope.margin()) ?? [],
      notes: limits.note ? [...notes, limits.note] : notes,
    }
  }
}
