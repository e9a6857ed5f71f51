import { BenchError } from '@shared/errors'
import { chooseLandmarks } from './choose-landmarks'
import { median, UNMOVED, type Colour, type Pixels } from './image'
import { FEWEST_LANDMARKS, gainOf, type Landmark } from './landmarks'
import { findOutlines, type CodedPictures } from './outlines'
import { isMostlyClipped, lookOf, READERS, type Spot, type SpotKind } from './spots'

export interface Lesson extends CodedPictures {
  kind: SpotKind
  count: number
}

export interface Learned {
  landmarks: Landmark[]
  /** For each lesson; undefined for a spot that was not seen. */
  spots: (Spot | undefined)[][]
}

/** A spot is kept only if it reads this clearly in every coded picture. */
const [MOST_OFF, LEAST_ON] = [0.22, 0.5]

/** All lessons have the same dark picture. */
export function learn(lessons: Lesson[]): Learned {
  const outlines = lessons.map((lesson) => findOutlines(lesson.kind, lesson, lesson.count))
  const points = outlines.flat().flatMap((outline) => outline?.window ?? [])
  const [{ dark }] = lessons
  const litPictures = lessons.map(({ lit }) => lit)
  const landmarks = chooseLandmarks(dark, litPictures, points)
  if (landmarks.length < FEWEST_LANDMARKS)
    throw new BenchError(
      'unsupported',
      'The camera sees too little of the board to find it again. Focus it, or add light.',
    )
  const gainIn = (pixels: Pixels): Colour =>
    gainOf(landmarks, pixels, { pose: UNMOVED, found: landmarks.map(() => true) })

  const spots = lessons.map(({ kind, lit, pairs }, lesson) => {
    const litGain = gainIn(lit)
    const all = outlines[lesson].map(
      (outline): Spot | undefined =>
        outline && {
          ...outline,
          off: lookOf(dark, outline, UNMOVED, [1, 1, 1]),
          on: lookOf(lit, outline, UNMOVED, litGain),
          isOverRange: kind === 'lamp' && isMostlyClipped(lit, outline.window, UNMOVED),
        },
    )
    const seen = all.filter((spot) => spot !== undefined)
    const numbers = [...all.keys()].filter((number) => all[number])
    const swingOf = ({ off, on }: Spot): number => Math.abs(on.signal - off.signal)
    const typicalSwing = median(seen.map(swingOf))
    const doubtful = new Set(seen.filter((spot) => !(swingOf(spot) > 0.2 * typicalSwing)))
    for (const [bit, pair] of pairs.entries())
      for (const [side, pixels] of pair.entries())
        READERS[kind](pixels, seen, UNMOVED, gainIn(pixels)).forEach(({ level, isClipped }, index) => {
          const isOn = ((numbers[index] >> bit) & 1) !== side
          if (!(isOn ? level > LEAST_ON || isClipped : level < MOST_OFF)) doubtful.add(seen[index])
        })
    return all.map((spot) => (spot && !doubtful.has(spot) ? spot : undefined))
  })
  return { landmarks, spots }
}
