import { seededRandom } from '@shared/simulation/random'

/** Settles all that a datasheet leaves open. The same question always gets the same answer. */
export interface Draw {
  /**
   * Where a value lies in its range: -1 at the low end, 0 if typical, 1 at the high end. `part` tells like parts apart.
   * A name starts with the chip's key if the value bears on whether a wrong resistor or capacitor shows.
   */
  spread(name: string, part?: number): number
  /** Which way an undefined thing goes, such as the level of a floating input. */
  either(name: string): boolean
  /** What a register holds at power-on: 16 bits. */
  powerOn(name: string, part?: number): number
}

export const TYPICAL: Draw = { spread: () => 0, either: () => false, powerOn: () => 0 }

export function seededDraw(seed: number): Draw {
  const uniform = (name: string, part = 0): number => {
    let hash = Math.imul(seed + 1, 0x9e3779b1) ^ Math.imul(part, 0x85ebca6b)
    for (let at = 0; at < name.length; at++) hash = Math.imul(hash ^ name.charCodeAt(at), 0x01000193)
    return seededRandom(hash)()
  }
  return {
    spread: (name, part) => 2 * uniform(name, part) - 1,
    either: (name) => uniform(name) < 0.5,
    powerOn: (name, part) => Math.floor(0x10000 * uniform(name, part)),
  }
}

/** The value at a `spread` of a range. */
export function drawn(
  { min, max, typical = (min + max) / 2 }: { min: number; max: number; typical?: number },
  spread: number,
): number {
  return typical + spread * (spread < 0 ? typical - min : max - typical)
}
