import type { Board } from '@shared/board/schema'
import { CHIP_FACTS, CHIP_KEYS, type ChipKey } from '@shared/chips'
import type { ChipConfig } from '@shared/chips/facts'
import { BenchError } from '@shared/errors'
import type { Assignment, DecodeSettings } from '@shared/signals/api'
import { chipFor } from '../../chips'
import type { BusSignal } from '../../chips/capture'
import { signalOf, type Trace } from '../../pins/trace'
import { assignChannels, assignmentProblem, channelsNamedFor, neededOf } from './channels'
import { STAND_IN } from './stand-in.built'

/** The chip that a trace is read as, and how its pins were probed. */
export interface Subject {
  key: ChipKey
  part: string
  config: ChipConfig
  signals: BusSignal[]
  assignments: Assignment[]
  /** Why it cannot be decoded yet. */
  problem: string | null
}

function chipOfPart(part: string): ChipKey {
  const key = CHIP_KEYS.find((each) => CHIP_FACTS[each].parts.includes(part))
  if (!key) throw new BenchError('input', `There is no part "${part}".`)
  return key
}

export function partOn(board: Board, key: ChipKey): string {
  return (board[key] && chipFor(key).capture.partOf?.(board[key])) ?? CHIP_FACTS[key].parts[0]
}

/** Of the parts whose pins the channels are named after, the one that was active last. */
export function recognisePart(trace: Trace, board: Board): string | undefined {
  const names = trace.signals.map(({ name }) => name)
  const named = CHIP_KEYS.flatMap((key) => {
    const bus = chipFor(key).capture
    const channels = channelsNamedFor(bus, bus.signals(board[key] ?? STAND_IN[key], names), names)
    return channels ? [{ key, channels }] : []
  })
  if (named.length === 0) return undefined
  const owners = names.map((_, channel) => named.find(({ channels }) => channels.includes(channel)))
  let edge = trace.codes.length - 1
  while (edge >= 0 && !owners[signalOf(trace.codes[edge])]) edge--
  const { key } = (edge >= 0 && owners[signalOf(trace.codes[edge])]) || named[0]
  return partOn(board[key] ? board : STAND_IN, key)
}

export function subjectOf(
  trace: Trace,
  board: Board | undefined,
  part: string,
  map: DecodeSettings['map'] = {},
): Subject {
  const key = chipOfPart(part)
  const bus = chipFor(key).capture
  const section = board?.[key] ?? STAND_IN[key]
  const config = bus.withPart?.(section, part) ?? section
  const names = trace.signals.map(({ name }) => name)
  const signals = bus.signals(config, [...names, ...Object.keys(map)])
  const found = assignChannels(signals, names, map)
  const captured = found.filter(({ channel }) => channel !== null).map(({ signal }) => signal)
  const needed = neededOf(bus, signals, captured)
  const assignments = found.map((each) => ({ ...each, required: needed.includes(each.signal) }))
  return { key, part, config, signals, assignments, problem: assignmentProblem(assignments, names) }
}
