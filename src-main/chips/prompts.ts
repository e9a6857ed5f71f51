import type { Answer } from '@shared/board-test/run'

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
