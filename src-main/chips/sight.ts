import type { Capabilities } from '../pins/capabilities'
import type { Program } from '../pins/program'
import type { SpotKind } from '../camera/vision/spots'

/** One LED or segment in a question's picture. */
export interface ExpectedSpot {
  /** As `Sight.places` names it. */
  place: string
  /** As an answer names it. */
  name: string
  isOn: boolean
}

export interface Expected {
  spots: ExpectedSpot[]
  /** For a picture that moves: the times for which its spots are on, off, on and so on, round and round. */
  rhythmMs?: number[]
  /** For a still picture that must be seen to stay. */
  holdsMs?: number
}

/** What a camera must know of a chip's LEDs or glass, to learn and to judge them. */
export interface Sight<Config, Picture> {
  kind: SpotKind
  /** `LED matrix` */
  title: string
  places(config: Config): string[]
  /** True if a test can do without seeing them, so that they may be out of the picture. */
  isOptional?(config: Config): boolean
  /** All else that decides how they look. When it changes, the teaching no longer holds. */
  build(config: Config): unknown
  /** Why this bench may not show all of them at once, as teaching and judging need to. A clause. */
  obstacle?(config: Config, capabilities: Capabilities): string | undefined
  /** Shows these places and no others, from any state. */
  show(config: Config, places: Set<string>): Program
  expected(picture: Picture, config: Config): Expected
}

/** A line with round ends, from x and y to x and y. */
export type Stroke = [number, number, number, number]

export interface Shape {
  strokes: Stroke[]
  radius: number
  /** Those of one group share a driver, and so its tolerance. */
  group: number
}

/** In units of about a pixel of the simulated camera. */
interface Drawing {
  width: number
  height: number
  /** In the order of `Sight.places`. */
  shapes: Shape[]
}

type Shade = 'off' | 'faint' | 'on'

/** A chip's LEDs or glass as the simulated camera draws them. */
export interface Appearance<Config, State> {
  drawing(config: Config): Drawing
  /** In the order of `Sight.places`. */
  shades(state: State, config: Config): Shade[]
}
