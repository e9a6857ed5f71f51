import type { TimeBase } from '@shared/signals/trace'
import { levelOf, signalOf, type Trace } from './trace'

const CHUNK_CHARS = 1 << 16

/** A reader looks for these words to learn that a file's times must not be checked. */
export const NOMINAL_TIMES = 'nominal times'

const NOTES: Record<TimeBase, string> = {
  simulated: 'Simulated board: no hardware was measured',
  captured: 'Imported capture',
  nominal: `Commanded and sampled levels at ${NOMINAL_TIMES}: the adapter reports no edge times`,
}

/** The coarsest unit that loses nothing. PulseView makes a sample of every unit, so a finer one only costs it memory. */
function unitNs({ timesNs, startNs }: Trace): number {
  let unit = 1e6
  for (let edge = 0; edge < timesNs.length && unit > 0.001; edge++) {
    while (
      unit > 0.001 &&
      Math.abs((timesNs[edge] - startNs) / unit - Math.round((timesNs[edge] - startNs) / unit)) > 1e-7
    )
      unit /= 10
  }
  return unit
}

function timescale(unit: number): string {
  const exponent = Math.round(Math.log10(unit)) + 3
  return `${10 ** (exponent % 3)} ${['ps', 'ns', 'us', 'ms'][Math.floor(exponent / 3)]}`
}

/** A trace as a value change dump that starts at time 0, in chunks. Signals that were never read are left out. */
export function* formatVcd(trace: Trace): Generator<string> {
  const { signals, timesNs, codes, startNs } = trace
  const unit = unitNs(trace)
  const moved = new Uint8Array(signals.length)
  for (let edge = 0; edge < codes.length; edge++) moved[signalOf(codes[edge])] = 1
  const ids = signals.map((_, index) =>
    index < 52 ? String.fromCharCode(index < 26 ? 97 + index : 39 + index) : `s${index}`,
  )
  const shown = [...signals.keys()].filter((index) => moved[index] || signals[index].initial !== null)

  let chunk = [
    `$comment ${NOTES[trace.timeBase]} $end`,
    '$version Pinbench $end',
    `$timescale ${timescale(unit)} $end`,
    '$scope module pinbench $end',
    ...shown.map((index) => `$var wire 1 ${ids[index]} ${signals[index].name.replace(/[^!-~]|\$/g, '_')} $end`),
    '$upscope $end',
    '$enddefinitions $end',
    '#0',
    ...shown.map((index) => `${signals[index].initial ?? 'x'}${ids[index]}`),
    '',
  ].join('\n')

  let lastTick = 0
  for (let edge = 0; edge < codes.length; edge++) {
    const tick = Math.round((timesNs[edge] - startNs) / unit)
    if (tick !== lastTick) chunk += `#${(lastTick = tick)}\n`
    chunk += `${levelOf(codes[edge])}${ids[signalOf(codes[edge])]}\n`
    if (chunk.length < CHUNK_CHARS) continue
    yield chunk
    chunk = ''
  }
  // A reader sees the last edge only if some time follows it.
  yield `${chunk}#${Math.max(lastTick + 1, Math.round((trace.endNs - startNs) / unit))}\n`
}
