import {
  BRIGHTNESS,
  MAX_ELEMENTS,
  OFF_STEP_MS,
  OFF_TIME,
  ON_STEP_MS,
  ON_TIME,
  OSCILLATOR_TOLERANCE,
  sequenceMs,
  storedElement,
  type BlinkElement,
} from '@shared/chips/pca9901/facts'
import { BenchError } from '@shared/errors'
import { requireInRange } from '@shared/values/range'
import { hold, MS, set, US, wait, type Op, type WatchedEdge } from '../../pins/program'

/** Table 6 allows 2 to 50 µs HIGH and 2 to 75 µs LOW. */
const PULSE_HIGH = hold(20 * US, 2 * US, 50 * US)
const PULSE_LOW = hold(30 * US, 2 * US, 75 * US)
/** The 1.5 ms decoding window, with the oscillator's tolerance and some to spare. */
const DECODE_NS = 2 * MS
/** What the first ON or the sync edge may wait: well inside the 255 ms time-out (§7.8). */
const PROMPTLY = hold(DECODE_NS, 1.7 * MS, 100 * MS)
const TRAINING_ERROR_NS = 200 * US
/** A time is trained this far into its step, so that a chip that rounds and one that truncates both store it. */
export const INTO_STEP = 0.25
/** Anything up to 50 µs would be taken for a command. */
const SHORTEST_LIGHT_NS = 100 * US
const DIMMING_PERIOD_NS = 100 * SHORTEST_LIGHT_NS

const HIGH = set('CTRL', 1)
const LOW = set('CTRL', 0)

function pulses(count: number): Op[] {
  return Array.from({ length: count }, (_, pulse) => [...(pulse ? [PULSE_LOW] : []), HIGH, PULSE_HIGH, LOW]).flat()
}

function exactly(ms: number): Op {
  return hold(ms * MS, ms * MS - TRAINING_ERROR_NS, ms * MS + TRAINING_ERROR_NS)
}

/** Long enough for a time that the chip's own oscillator keeps. */
export function outlast(ms: number): Op {
  return wait(Math.ceil(ms * (1 + OSCILLATOR_TOLERANCE) * MS) + DECODE_NS)
}

export const RESET: Op[] = [...pulses(1), wait(DECODE_NS)]
export const RUN: Op[] = [HIGH, wait(DECODE_NS)]
/** TRAINING START, then at once TRAINING END (§7.7). */
export const ENTER_BYPASS: Op[] = [...pulses(2), PROMPTLY, ...pulses(3), wait(DECODE_NS)]
/** CTRL may have been left HIGH, so it is let go first. */
export const RESET_FROM_ANY_STATE: Op[] = [LOW, wait(DECODE_NS), ...RESET]

/** What the chip will store; each time is first checked against its range. */
export function checkedElements(elements: BlinkElement[]): BlinkElement[] {
  if (elements.length < 1 || elements.length > MAX_ELEMENTS)
    throw new BenchError('input', `A sequence has 1 to ${MAX_ELEMENTS} elements, not ${elements.length}.`)
  return elements.map(({ onMs, offMs }) =>
    storedElement({ onMs: requireInRange(onMs, ON_TIME), offMs: requireInRange(offMs, OFF_TIME) }),
  )
}

/** The last OFF time ends at the first edge of TRAINING END (§7.2.2). */
export function train(elements: BlinkElement[]): Op[] {
  const lighting = checkedElements(elements).flatMap(({ onMs, offMs }) => [
    HIGH,
    exactly(onMs + INTO_STEP * ON_STEP_MS),
    LOW,
    exactly(offMs + INTO_STEP * OFF_STEP_MS),
  ])
  return [...pulses(2), PROMPTLY, ...lighting, ...pulses(3), wait(DECODE_NS)]
}

/** Lasts until the sequence has ended, if it is known. */
export function runOnce(elements: BlinkElement[]): Op[] {
  return [...pulses(4), PROMPTLY, HIGH, wait(SHORTEST_LIGHT_NS), LOW, outlast(sequenceMs(elements))]
}

/** Lasts until an ON time that was under way has finished (§7.2.5). */
export function stop(elements: BlinkElement[] | null): Op[] {
  return [LOW, outlast(elements ? Math.max(0, ...elements.map(({ onMs }) => onMs)) : ON_TIME.max)]
}

/** In bypass, about `durationNs` of light at this brightness. It ends on its last LOW, whose time the caller keeps. */
export function dim(brightnessPercent: number, durationNs: number): { program: Op[]; restNs: number } {
  const onNs = requireInRange(brightnessPercent, BRIGHTNESS) * SHORTEST_LIGHT_NS
  if (onNs === 0 || onNs === DIMMING_PERIOD_NS)
    return { program: [onNs ? HIGH : LOW, wait(SHORTEST_LIGHT_NS)], restNs: durationNs }
  const restNs = DIMMING_PERIOD_NS - onNs
  const periods = Math.ceil(durationNs / DIMMING_PERIOD_NS)
  const cycles = Array.from({ length: periods }, (_, period) => [
    HIGH,
    wait(onNs),
    LOW,
    wait(period < periods - 1 ? restNs : SHORTEST_LIGHT_NS),
  ])
  return { program: cycles.flat(), restNs: restNs - SHORTEST_LIGHT_NS }
}

interface Flash {
  startMs: number
  onMs: number
  /** Null when no flash followed. */
  offMs: number | null
}

/** The whole flashes among LEDOUT's edges. Command pulses can glitch it, so anything under half a step is dropped. */
export function flashesOf(edges: WatchedEdge[]): Flash[] {
  const flashes = edges
    .flatMap(({ level, timeNs }, index) =>
      level && index + 1 < edges.length
        ? [{ startMs: timeNs / MS, onMs: (edges[index + 1].timeNs - timeNs) / MS }]
        : [],
    )
    .filter(({ onMs }) => onMs > ON_TIME.min / 2)
  return flashes.map(({ startMs, onMs }, index) => ({
    startMs,
    onMs,
    offMs: flashes[index + 1] ? flashes[index + 1].startMs - startMs - onMs : null,
  }))
}
