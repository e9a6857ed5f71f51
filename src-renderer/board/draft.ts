// A board while it is edited. It may be wrong in any way.
import { boardProblems } from '@shared/board/check'
import { findPin, HEADERS, type HeaderName, type HeaderPin } from '@shared/board/headers'
import { boardSchema, type Board } from '@shared/board/schema'
import { fittedChips, type ChipKey } from '@shared/chips'
import type { Problem } from '@shared/chips/facts'
import type { FieldPath } from '@shared/drafts/merge'
import { schemaProblems, withValue } from '../drafts/fields'

/** Pins are left to `boardProblems`, which says more of them. */
export function malformedFields(board: Board): Problem[] {
  return schemaProblems(boardSchema, board).filter(({ path }) => !path.includes('pins'))
}

function withUnreadAsNaN(board: Board): Board {
  return (boardSchema.safeParse(board).error?.issues ?? [])
    .filter((issue) => issue.code === 'invalid_type' && issue.expected === 'number')
    .reduce((changed, { path }) => withValue(changed, path as FieldPath, NaN), board)
}

export function draftProblems(board: Board): Problem[] {
  const malformed = malformedFields(board)
  // Arithmetic on a refused number would only mislead, and the rail's takes in every chip's.
  const inDoubt = ({ path, message }: Problem): boolean =>
    message.includes('NaN') ||
    (path[1] !== 'pins' &&
      malformed.some(({ path: [section] }) => section === path[0] || section === 'adapter' || path[0] === 'power'))
  const found = boardProblems(withUnreadAsNaN(board))
    .filter((problem) => !inDoubt(problem))
    // A file may hold a current limit that is too low, but none is entered here.
    .map((problem): Problem => (problem.path.join() === 'power,limitMa' ? { ...problem, severity: 'error' } : problem))
  return [...malformed, ...found]
}

/**
 * Gives a free pin to each signal whose own is missing, taken or not on this header. The pins of the `moving` chip give
 * way to the others'. An optional signal that is not wired stays so.
 */
export function withUsablePins(board: Board, moving?: ChipKey): Board {
  const changed = structuredClone(board)
  const { header } = changed.adapter
  const wanted = fittedChips(changed)
    .sort((a, b) => Number(a.key === moving) - Number(b.key === moving))
    .flatMap(({ config, facts }) => facts.signals(config).map((signal) => ({ ...signal, pins: config.pins })))
    .filter(({ name, optional, pins }) => !optional || pins[name])
  // D13 blinks at every start, and analog inputs are scarce.
  const cost = ({ name, analogChannel }: HeaderPin): number =>
    name === 'D13' ? 2 : Number(analogChannel !== undefined)
  const free = new Set([...HEADERS[header].pins].sort((a, b) => cost(a) - cost(b)))
  const homeless = wanted.filter(({ name, pins }) => {
    const pin = findPin(header, pins[name] ?? '')
    return !pin || !free.delete(pin)
  })
  // An unwired line is tied LOW, so one that rests HIGH cannot be spared lightly.
  const spare = ({ optional, safeLevel }: (typeof wanted)[number]): number => Number(!!optional && !safeLevel)
  for (const { name, role, pins } of homeless.sort((a, b) => spare(a) - spare(b))) {
    const pin = [...free].find(({ analogChannel }) => role !== 'analog' || analogChannel !== undefined)
    pins[name] = pin?.name
    if (pin) free.delete(pin)
  }
  return changed
}

export function withChip<Key extends ChipKey>(board: Board, key: Key, config: Board[Key]): Board {
  const changed = { ...board, [key]: config }
  return config ? withUsablePins(changed, key) : changed
}

export function withHeader(board: Board, header: HeaderName): Board {
  const logicVolts = HEADERS[header].logicVolts ?? 5
  return withUsablePins({ ...board, adapter: { ...board.adapter, header, logicVolts } })
}
