// What the user has said of each segment of a glass, and the map that follows from it. Nothing here changes its input.
import { LCD_PARTS, type LcdPart } from '@shared/chips/pcf21xxc/facts'
import {
  glassSegments,
  MAX_DIGITS,
  STROKES,
  type Glass,
  type GlassSegment,
  type GlassSymbol,
} from '@shared/chips/pcf21xxc/glass'
import { inWords } from '@shared/values/format'

/** A stroke or dot of a digit, counted from 0 at the left. */
export interface Spot {
  digit: number
  shape: Exclude<GlassSegment['shape'], 'label'>
}

/** What appeared. Null is nothing. */
export type Sighting = (Spot & { name?: string }) | { shape: 'label'; name: string } | null

export interface Survey {
  name: string
  digitCount: number
  /** By segment, such as `S7/BP1`. */
  seen: Partial<Record<string, Sighting>>
  /** The segment that is being asked about; null once all are answered. */
  asking: string | null
}

const DOT_WORDS: Partial<Record<Spot['shape'], string>> = { dot: 'point', 'upper-dot': 'upper dot' }

/** Every latch of the part, whatever the board's present map uses. */
export function segmentIds(part: LcdPart): string[] {
  const { outputs, backplanes } = LCD_PARTS[part]
  return Array.from(
    { length: outputs * backplanes },
    (_, index) => `S${Math.floor(index / backplanes) + 1}/BP${(index % backplanes) + 1}`,
  )
}

export function blankSurvey(part: LcdPart, name: string): Survey {
  const ids = segmentIds(part)
  // Most glass spends eight segments on a digit and its point.
  return { name, digitCount: Math.min(MAX_DIGITS, ids.length / 8), seen: {}, asking: ids[0] }
}

/** For mending a map. What it leaves out is asked about. */
export function surveyOf(part: LcdPart, glass: Glass): Survey {
  const sightings = glassSegments(glass).map(({ id, shape, digit = 0, name }): [string, Sighting] => [
    id,
    shape === 'label' ? { shape, name } : { shape, digit, ...(DOT_WORDS[shape] && { name }) },
  ])
  const seen = Object.fromEntries(sightings)
  return { name: glass.name, digitCount: glass.digits.length, seen, asking: nextOpen(part, seen, null) }
}

function nextOpen(part: LcdPart, seen: Survey['seen'], after: string | null): string | null {
  const ids = segmentIds(part)
  const from = ids.indexOf(after ?? '') + 1
  return [...ids.slice(from), ...ids.slice(0, from)].find((id) => seen[id] === undefined) ?? null
}

export function segmentAt({ seen }: Survey, { digit, shape }: Spot): string | undefined {
  return Object.keys(seen).find((id) => seen[id]?.shape === shape && (seen[id] as Spot).digit === digit)
}

/** A spot has one segment: the one that had it before is asked about again. */
export function withSighting(part: LcdPart, survey: Survey, sighting: Sighting): Survey {
  const { asking } = survey
  if (asking === null) return survey
  const displaced = sighting && sighting.shape !== 'label' ? segmentAt(survey, sighting) : undefined
  const seen = { ...survey.seen, ...(displaced && { [displaced]: undefined }), [asking]: sighting }
  return { ...survey, seen, asking: nextOpen(part, seen, asking) }
}

export function describeSighting(sighting: Sighting): string {
  if (!sighting) return 'nothing'
  if (sighting.shape === 'label') return sighting.name
  const dot = DOT_WORDS[sighting.shape]
  return dot ? `${dot} ${sighting.digit + 1}` : `digit ${sighting.digit + 1}, ${sighting.shape}`
}

/** The fewest digits that hold every answer. */
export function digitsInUse({ seen }: Survey): number {
  return Math.max(0, ...Object.values(seen).map((each) => (each && each.shape !== 'label' ? each.digit + 1 : 0)))
}

/** A map's digit needs all seven strokes. Those of any other, such as a leading 1, become symbols, and so are still tested. */
export function glassFrom(survey: Survey): { glass: Glass; partDigits: string[] } {
  const digits: Glass['digits'] = []
  const after = new Map<number, number>()
  const partDigits: string[] = []
  for (let digit = 0; digit < survey.digitCount; digit++) {
    const strokes = STROKES.map((shape) => [shape, segmentAt(survey, { digit, shape })] as const)
    const missing = strokes.filter(([, id]) => !id).map(([shape]) => shape)
    if (missing.length === 0) after.set(digit, digits.push(Object.fromEntries(strokes) as Glass['digits'][number]))
    else if (missing.length < STROKES.length) partDigits.push(`Digit ${digit + 1} lacks ${inWords(missing, 'and')}.`)
  }
  const symbols = Object.entries(survey.seen).flatMap(([at, sighting]): GlassSymbol[] => {
    if (!sighting) return []
    const name = sighting.name ?? describeSighting(sighting)
    if (sighting.shape === 'label' || !after.has(sighting.digit)) return [{ name, at, shape: 'label' }]
    const { shape, digit } = sighting
    return shape === 'dot' || shape === 'upper-dot' ? [{ name, at, shape, after: after.get(digit) }] : []
  })
  return { glass: { version: 1, name: survey.name.trim(), digits, symbols }, partDigits }
}
