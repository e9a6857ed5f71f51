// Makes captures as a logic analyser would, and decodes them as the command line does.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { Decoding } from '../src-main/signals/decoding/decoding'
import { subjectOf } from '../src-main/signals/decoding/subject'
import { periodOf } from '../src-main/signals/reading/period'
import { CaptureReader } from '../src-main/signals/reading/reader'
import { DEMO, simulatedBench } from './models'

export const fixture = (name) => join(__dirname, 'fixtures', name)
export const METER = readFileSync(fixture('pcf2111-meter.csv'), 'utf8')

/** Channel names, and rows of a time in ns and every channel's level. */
export function tableOf(csv) {
  const [header, ...lines] = csv.trim().split('\n')
  const rows = lines.map((line) => line.split(',').map((cell, column) => (column ? +cell : Math.round(cell * 1e9))))
  return { names: header.split(',').slice(1), rows }
}

/** The table of a trace's named channels, with a row for each edge and one for its end. */
export function tableOfTrace(trace, names = trace.signals.map(({ name }) => name)) {
  const levels = trace.signals.map(({ initial }) => initial)
  const channels = names.map((name) => trace.signals.findIndex((signal) => signal.name === name))
  const row = (timeNs) => [timeNs, ...channels.map((channel) => levels[channel])]
  const rows = [row(trace.startNs)]
  trace.codes.forEach((code, edge) => {
    levels[code >> 1] = code & 1
    if (channels.includes(code >> 1)) rows.push(row(trace.timesNs[edge]))
  })
  return { names, rows: [...rows, row(trace.endNs)] }
}

export async function recorded(work, names, options = {}) {
  const { bench } = await simulatedBench(options)
  await work(bench)
  const table = tableOfTrace(bench.rig.recorder().snapshot(), names)
  await bench.close()
  return table
}

/** Each edge shows at the next sample; a pulse between two samples is lost. `speed` is the sender's clock error. */
export function sampled({ names, rows }, hertz, phase = 0, speed = 1) {
  const periodNs = 1e9 / hertz
  const bySample = new Map(rows.map(([ns, ...levels]) => [Math.ceil((ns * speed) / periodNs + phase - 1e-9), levels]))
  return { names, rows: [...bySample].map(([sample, levels]) => [sample * periodNs, ...levels]) }
}

/** From a time on, as an analyser that was started late sees it. */
export function startedAt({ names, rows }, timeNs) {
  const before = rows.findLast(([ns]) => ns <= timeNs)
  return { names, rows: [[timeNs, ...before.slice(1)], ...rows.filter(([ns]) => ns > timeNs)] }
}

export function csvOf({ names, rows }, { decimals = 9, hertz = 0 } = {}) {
  const lines = rows.map(([ns, ...levels]) => [(ns / 1e9).toFixed(decimals), ...levels].join())
  return [...(hertz ? [`; Samplerate: ${hertz} Hz`] : []), ['Time [s]', ...names].join(), ...lines, ''].join('\n')
}

/** The meter trace with the CLB LOW that ends at 84 µs begun later, so that it lasts `lowUs`. */
export function meterWithShortLow(lowUs) {
  return METER.replace('0.000078,1,0,1', `0.0000${84 - lowUs},1,0,1`)
}

export function read(contents, chunkBytes = 1 << 16) {
  const bytes = Buffer.from(contents)
  const reader = new CaptureReader('capture')
  for (let at = 0; at < bytes.length; at += chunkBytes) reader.push(bytes.subarray(at, at + chunkBytes))
  return reader.end()
}

export function decode(
  contents,
  part,
  { map = {}, chain = undefined, sampleRate = undefined, board = DEMO, ...given } = {},
) {
  const capture = contents.trace ? contents : read(contents)
  const period = periodOf(capture, sampleRate)
  const decoding = new Decoding(capture, subjectOf(capture.trace, board, part, map), {
    period,
    given: { chain, ...given },
  })
  return {
    decoding,
    period,
    ...decoding.report,
    frames: decoding.frames,
    summaries: decoding.frames.map(({ summary }) => summary),
    violations: decoding.marks.filter(({ doubtful }) => !doubtful),
    doubts: decoding.marks.filter(({ doubtful }) => doubtful),
  }
}
