import { parse } from 'node:path'
import { BenchError } from '@shared/errors'
import { formatDuration } from '@shared/values/format'
import { levelOf, MAX_TRACE_SIGNALS, signalOf, type Trace } from '../../pins/trace'
import { TraceBuilder, type Capture } from '../capture'

/** Files of one acquisition start and end within this share of its length. */
const SPAN_SLACK = 0.01

export interface NamedCapture {
  name: string
  capture: Capture
}

/** A file's one channel is called after the file, unless it has a name that no other has. */
function channelNames(files: NamedCapture[]): string[] {
  const all = files.flatMap(({ capture }) => capture.trace.signals.map(({ name }) => name))
  return files.flatMap(({ name: path, capture: { trace } }) =>
    trace.signals.map(({ name }) => {
      const stem = parse(path).name
      if (all.indexOf(name) === all.lastIndexOf(name)) return name
      if (trace.signals.length > 1) return `${stem}.${name}`
      return /CH\d+(?!.*CH\d)|^C\d(?!\d)/i.exec(stem)?.[0] ?? stem
    }),
  )
}

/** A list of edges may end early, but every file starts with the acquisition, and one of voltages also ends with it. */
function requireOneAcquisition(files: NamedCapture[], startNs: number, endNs: number): void {
  const slackNs = SPAN_SLACK * (endNs - startNs)
  const isOff = ({ capture: { trace, analog } }: NamedCapture): boolean =>
    trace.startNs - startNs > slackNs || (Boolean(analog?.length) && endNs - trace.endNs > slackNs)
  if (!files.some(isOff)) return
  const spans = files.map(
    ({ name, capture: { trace } }) => `${name} from ${formatDuration(trace.startNs)} to ${formatDuration(trace.endNs)}`,
  )
  throw new BenchError('input', `These files are not from one acquisition: ${spans.join(', ')}.`)
}

function mergeEdges(traces: Trace[], firstChannels: number[], builder: TraceBuilder): void {
  const next = traces.map(() => 0)
  for (;;) {
    let [file, timeNs] = [-1, Infinity]
    traces.forEach(({ timesNs }, each) => {
      if (timesNs[next[each]] < timeNs) [file, timeNs] = [each, timesNs[next[each]]]
    })
    if (file < 0) return
    const code = traces[file].codes[next[file]++]
    builder.set(firstChannels[file] + signalOf(code), levelOf(code), timeNs)
  }
}

/** Files that hold the channels of one capture, each on the same clock. */
export function mergeCaptures(files: NamedCapture[]): Capture {
  if (files.length === 1) return files[0].capture
  const traces = files.map(({ capture }) => capture.trace)
  const names = channelNames(files)
  if (names.length > MAX_TRACE_SIGNALS)
    throw new BenchError('input', `These files have ${names.length} channels; the limit is ${MAX_TRACE_SIGNALS}.`)
  const own = files.find(({ capture }) => capture.trace.timeBase !== 'captured')
  if (own) throw new BenchError('input', `${own.name} is a whole trace from Pinbench. Open it by itself.`)
  const startNs = Math.min(...traces.map((trace) => trace.startNs))
  const endNs = Math.max(...traces.map((trace) => trace.endNs))
  requireOneAcquisition(files, startNs, endNs)

  const builder = new TraceBuilder(names)
  traces
    .flatMap(({ signals }) => signals)
    .forEach(({ initial }, channel) => initial !== null && builder.startAt(channel, initial))
  const firstChannels = traces.map((_, file) => traces.slice(0, file).flatMap(({ signals }) => signals).length)
  mergeEdges(traces, firstChannels, builder)
  const digits = files.flatMap(({ capture }) => capture.digits ?? [])
  return {
    trace: builder.finish(startNs, endNs),
    analog: files.flatMap(({ capture: { analog = [] } }, file) =>
      analog.map((each) => ({ ...each, channel: firstChannels[file] + each.channel })),
    ),
    sampling: files.flatMap(({ capture }) => capture.sampling ?? []).sort((a, b) => b.periodNs - a.periodNs)[0],
    digits: digits[0] && {
      lastNs: Math.max(...digits.map(({ lastNs }) => lastNs)),
      significant: Math.min(...digits.map(({ significant }) => significant)),
    },
    starts: 'anywhere',
    notes: [...new Set(files.flatMap(({ capture }) => capture.notes))],
  }
}
