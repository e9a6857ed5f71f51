// How bad the simulated camera is. The ranges are drawn to take in cheap cameras' pictures of real glass.
import { within, type Random } from '@shared/simulation/random'
import type { Colour, Point } from '../vision/image'

/** What stays from one board to the next: the camera, its stand, and the kind of LEDs and glass. */
export interface Stand {
  turnDegrees: number
  /** How much the picture's scale changes from its middle to each edge. */
  perspective: Point
  blurPx: number
  /** In levels. */
  noise: number
  jpegQuality: number
  lateMs: number
  /** To nine tenths of a change. */
  glassMs: number
  glass: Colour
  /** The share of the glass's light that comes from behind. */
  backlight: number
  /** The share of that light that a segment takes when on, and when off. */
  contrast: number
  ghost: number
  lamp: Colour
  /** A lamp's centre, as a multiple of the sensor's range. */
  lampPeak: number
  /** The share of a lamp's light that the lens spreads around it. */
  bloom: number
  /** A soft reflection, placed in shares of the picture. */
  glare: Point & { light: number }
}

/** What changes with each board. */
export interface Placing {
  shiftPx: Point
  turnDegrees: number
  /** The room's, as a multiple of what it was at teaching. */
  light: number
  /** What a dim LED or a faint segment has left. */
  faintShare: number
}

const GLASSES: [Colour, backlight: number][] = [
  [[0.08, 0.75, 0.1], 0.85],
  [[0.02, 0.85, 0.5], 0.9],
  [[0.7, 0.4, 0.04], 0.8],
  [[0.3, 0.34, 0.26], 0],
]
const LAMPS: Colour[] = [
  [1, 0.07, 0.04],
  [0.12, 1, 0.15],
  [0.06, 0.25, 1],
  [0.9, 0.9, 1],
  [1, 0.5, 0.04],
]

export const between = (random: Random, min: number, max: number): number => min + random() * (max - min)
const oneOf = <Item>(random: Random, items: Item[]): Item => items[Math.floor(random() * items.length)]

export function drawStand(random: Random): Stand {
  const [glass, backlight] = oneOf(random, GLASSES)
  const contrast = between(random, 0.3, 0.75)
  return {
    turnDegrees: within(random, 4),
    perspective: { x: within(random, 0.08), y: within(random, 0.08) },
    blurPx: between(random, 0.6, 1.3),
    noise: between(random, 1, 4),
    jpegQuality: between(random, 55, 90),
    lateMs: between(random, 30, 200),
    glassMs: between(random, 50, 300),
    glass,
    backlight,
    contrast,
    ghost: contrast * between(random, 0.03, 0.2),
    lamp: oneOf(random, LAMPS),
    lampPeak: between(random, 1.5, 6),
    bloom: between(random, 0.03, 0.1),
    glare: { x: random(), y: random(), light: between(random, 0.02, 0.25) },
  }
}

export const AS_TAUGHT: Placing = { shiftPx: { x: 0, y: 0 }, turnDegrees: 0, light: 1, faintShare: 0.35 }

export function drawPlacing(random: Random): Placing {
  return {
    shiftPx: { x: within(random, 6), y: within(random, 6) },
    turnDegrees: within(random, 1),
    light: 1 + within(random, 0.25),
    faintShare: between(random, 0.15, 0.44),
  }
}

/** What keeps a camera from judging. */
export const MISHAPS = ['covered', 'finger', 'glare', 'moved', 'no-board', 'frozen', 'stale'] as const
export type Mishap = (typeof MISHAPS)[number]
