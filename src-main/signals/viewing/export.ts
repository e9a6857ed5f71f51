import type { Assignment, SamplePeriod } from '@shared/signals/api'
import type { Frame } from '@shared/signals/trace'
import { formatCsv, keptAsText, type CsvCell } from '../../files/csv'
import type { Trace } from '../../pins/trace'
import { formatVcd } from '../../pins/vcd'
import type { Capture } from '../capture'
import { formatRate } from '../reading/period'
import { LATE_STARTS, ROUNDED_TO } from '../reading/vcd-header'

const CHUNK_ROWS = 5000
/** Down to this period, times that are rounded to nanoseconds still tell which sample they were. */
const ROUNDABLE_PERIOD_NS = 4

/** Interpolated times would claim more than the samples know, once the voltages are gone. */
function onSamples(trace: Trace, periodNs: number): Trace {
  const { startNs, timesNs } = trace
  return { ...trace, timesNs: timesNs.map((ns) => startNs + Math.ceil((ns - startNs) / periodNs - 1e-3) * periodNs) }
}

/** Each assigned channel is called after its signal. Another that had such a name gives it up. */
export function withSignalNames(capture: Capture, assignments: Assignment[]): Capture {
  const assigned = assignments.filter(({ channel }) => channel !== null)
  const signals = capture.trace.signals.map((each, index) => {
    const isTaken = assigned.some(({ signal }) => signal === each.name.toUpperCase())
    const signal = assigned.find(({ channel }) => channel === index)?.signal
    return { ...each, name: signal ?? (isTaken ? `${each.name}_unassigned` : each.name) }
  })
  return { ...capture, trace: { ...capture.trace, signals } }
}

/** A VCD that reads back as the same capture. */
export function* captureVcd(capture: Capture, { ns, basis, roundingNs }: SamplePeriod): Generator<string> {
  const { starts, analog } = capture
  const trace = analog?.length && ns ? onSamples(capture.trace, ns) : capture.trace
  if (starts !== 'at-power-on') yield `$comment This trace ${LATE_STARTS[starts]} $end\n`
  if (ns && basis !== 'digits' && basis !== 'grid') yield `$comment Samplerate: ${formatRate(ns)} $end\n`
  if (roundingNs) yield `$comment ${ROUNDED_TO} ${roundingNs} ns $end\n`
  // PulseView makes a sample of every tick, and 24 MHz would otherwise need ticks of a picosecond.
  const isRounded = ns !== null && ns >= ROUNDABLE_PERIOD_NS
  const rounded = (timeNs: number): number => Math.round(timeNs - trace.startNs)
  yield* formatVcd(
    isRounded ? { ...trace, timesNs: trace.timesNs.map(rounded), startNs: 0, endNs: rounded(trace.endNs) } : trace,
  )
}

function cellOf(value: unknown): CsvCell {
  if (typeof value === 'string') return keptAsText(value)
  return typeof value === 'number' || value === undefined ? value : JSON.stringify(value)
}

/** A row a frame, with a column for each of the chip's own fields. Without real times, there are no time columns. */
export function* framesCsv(frames: Frame[], hasTimes: boolean): Generator<string> {
  const keys = new Set(['startNs', 'endNs', 'kind', 'summary'])
  for (const frame of frames) for (const key in frame) keys.add(key)
  const fields = [...keys].slice(2)
  const seconds = (ns: number): number => Number((ns / 1e9).toFixed(12))
  yield formatCsv([['frame', ...(hasTimes ? ['start [s]', 'end [s]'] : []), ...fields]])
  for (let first = 0; first < frames.length; first += CHUNK_ROWS) {
    const rows = frames
      .slice(first, first + CHUNK_ROWS)
      .map((frame, index) => [
        first + index + 1,
        ...(hasTimes ? [seconds(frame.startNs), seconds(frame.endNs)] : []),
        ...fields.map((field) => cellOf(frame[field])),
      ])
    yield formatCsv(rows, { bom: false })
  }
}
