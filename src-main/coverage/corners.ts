import type { ChipKey } from '@shared/chips'
import { seededDraw, type Draw } from '../chips/draw'

const MIXED = seededDraw(1)

/** Where a tolerance lies, if that is settled beforehand: -1 at its low end, 0 if typical, 1 at its high end. */
export type Lean = (name: string) => number | undefined

export const TYPICAL_PARTS: Lean = () => 0

/** The tolerances go all low and all high, but for those of one chip, which go every way. */
export function extremes(key?: ChipKey): Lean[] {
  return [-1, 1].map((end) => (name) => (key && name.startsWith(`${key} `) ? undefined : end))
}

/**
 * Yields one draw for each way that a run's open questions can go, learning the questions as the run asks them. Every
 * tolerance is where `lean` puts it, or else at each of its ends in turn.
 */
export function* corners(lean: Lean): Generator<Draw> {
  const waiting: [string, boolean][][] = [[]]
  for (let given = waiting.pop(); given; given = waiting.pop()) {
    const answers = new Map(given)
    const either = (name: string): boolean => {
      if (!answers.has(name)) {
        waiting.push([...answers, [name, true]])
        answers.set(name, false)
      }
      return answers.get(name) as boolean
    }
    yield {
      either,
      spread: (name) => lean(name) ?? (either(name) ? 1 : -1),
      powerOn: (name, part) => (lean('power-on') === 1 ? MIXED.powerOn(name, part) : 0),
    }
  }
}
