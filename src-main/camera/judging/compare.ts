// Holds one frame's readings against a picture.
import { listed } from '@shared/values/format'
import type { ExpectedSpot } from '../../chips/sight'
import type { PlacedReading } from '../vision/examiner'
import { median } from '../vision/image'

/** A spot of the picture, with its number among its display's readings, and its designator if it has one. */
export type Target = ExpectedSpot & { number: number; designator?: string }

export interface Sighting {
  wrong: Target[]
  /** Those of them that should be on, and show something. */
  faint: Target[]
}

/** What keeps the camera from judging. Its message follows "The camera could not judge:". */
export class Doubt extends Error {}

/** Between each pair of levels, a spot is neither right nor wrong. */
const OFF = { right: 0.27, wrong: 0.36 }
const ON = { wrong: 0.36, right: 0.45 }
/** With all on, each is held against the others, since a camera's exposure is not known well enough. */
const BRIGHT = { wrong: 0.57, right: 0.65 }
/** Where the others' median may lie, and the least that it counts as. */
const TYPICAL = { min: 0.68, least: 0.85, max: 1.9 }
const SHOWS = 0.12

export const isOn = ({ level, isClipped }: PlacedReading): boolean => level >= ON.right || isClipped
export const isOff = ({ level, isClipped }: PlacedReading): boolean => level <= OFF.right && !isClipped

/** For the technician, in the board's words. */
export const namesOf = (targets: Target[]): string => listed(targets.map(({ name, designator }) => designator ?? name))

export function whatHides(readings: PlacedReading[], targets: Target[]): Doubt | undefined {
  const hidden = targets.filter(({ number }) => !readings[number].isClear)
  return hidden.length ? new Doubt(`glare, a shadow or something else lies over ${namesOf(hidden)}`) : undefined
}

/** A spot that is `known` to be faulty counts as wrong where it would be doubtful. */
export function compare(readings: PlacedReading[], targets: Target[], known: Set<string>): Sighting | Doubt {
  const hides = whatHides(readings, targets)
  if (hides) return hides
  const readingOf = ({ number }: Target): PlacedReading => readings[number]

  const isAllOn = targets.every((target) => target.isOn)
  const glowing = targets.map(readingOf).filter((reading) => !isOff(reading))
  const typical = isAllOn && glowing.length ? median(glowing.map(({ level }) => level)) : 1
  if (isAllOn && glowing.filter(({ isClipped }) => isClipped).length > glowing.length / 2)
    return new Doubt('the LEDs are too bright for its exposure')
  if (!(typical >= TYPICAL.min && typical <= TYPICAL.max))
    return new Doubt(`all of it is at ${Math.round(100 * typical)} % of what was taught, which the light may have done`)

  const judged = targets.map((target) => {
    const reading = readingOf(target)
    const level = reading.level / Math.max(typical, TYPICAL.least)
    if (!target.isOn) return isOff(reading) ? 'right' : level >= OFF.wrong || reading.isClipped ? 'wrong' : 'doubtful'
    const bounds = isAllOn ? BRIGHT : ON
    return level >= bounds.right || reading.isClipped ? 'right' : level <= bounds.wrong ? 'wrong' : 'doubtful'
  })
  const wrong = targets.filter((_, index) => judged[index] !== 'right')
  const doubtful = targets.filter(({ place }, index) => judged[index] === 'doubtful' && !known.has(place))
  if (doubtful.length) return new Doubt(`${namesOf(doubtful)} may be right or wrong`)
  const unvouched = wrong.filter((target) => !readingOf(target).isVouchedFor)
  if (unvouched.length) return new Doubt(`the board around ${namesOf(unvouched)} is hidden, or not as taught`)
  return { wrong, faint: isAllOn ? wrong.filter((target) => readingOf(target).level > SHOWS) : [] }
}

export function isSame(a: Sighting, b: Sighting): boolean {
  return a.wrong.length === b.wrong.length && a.wrong.every((target, index) => target === b.wrong[index])
}

/** One frame's word on a spot that flashes. */
export interface Glimpse {
  ms: number
  isOn: boolean
}

/** Whether some phase of the rhythm fits every glimpse, but for those within `slackMs` of a change. */
export function followsRhythm(glimpses: Glimpse[], rhythmMs: number[], slackMs: number): boolean {
  const periodMs = rhythmMs.reduce((sum, ms) => sum + ms)
  const fits = (ms: number, isSeenOn: boolean): boolean => {
    let part = 0
    for (ms %= periodMs; ms >= rhythmMs[part]; part++) ms -= rhythmMs[part]
    return isSeenOn === (part % 2 === 0) || ms < slackMs || rhythmMs[part] - ms < slackMs
  }
  for (let phaseMs = 0; phaseMs < periodMs; phaseMs += 10)
    if (glimpses.every(({ ms, isOn }) => fits(ms + phaseMs, isOn))) return true
  return false
}
