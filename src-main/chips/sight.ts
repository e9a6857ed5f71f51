// How a chip's LEDs or glass are seen: by an operator, by a camera, and by the simulated ones.
import type { Answer } from '@shared/board-test/run'
import type { SpotKind } from '../camera/vision/spots'
import type { Capabilities } from '../pins/capabilities'
import type { Program } from '../pins/program'

/** The simulated operator's view of a model. */
interface Eye<State> {
  glance(): State
  wait(ms: number): Promise<unknown>
}

/** What may be typed to name a wrong place: by lower-case spelling, the place as an answer gives it. */
interface Spellings {
  hint: string
  places: Map<string, string>
}

/** The pictures that go with a chip's questions, for an operator at a terminal and for the simulated one. */
export interface Prompts<Config, State, Picture> {
  /** Lines for a terminal. */
  draw(picture: Picture, config: Config): string[]
  spellings?(picture: Picture, config: Config): Spellings
  /** What a model shows now, in the form of the picture that it should show. Left out if no still picture can tell. */
  shown?(expected: Picture, state: State): Picture
  /** The simulated operator's answer. It may use only what an eye could see. */
  judge(expected: Picture, config: Config, eye: Eye<State>): Answer | Promise<Answer>
}

/** Yes if the places that show are those that should. */
export function comparePlaces(expected: string[], seen: string[]): Answer {
  const [should, does] = [new Set(expected), new Set(seen)]
  const wrong = [...new Set([...should, ...does])].filter((place) => should.has(place) !== does.has(place))
  return { yes: wrong.length === 0, wrong }
}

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
