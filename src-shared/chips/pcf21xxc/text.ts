import { BenchError } from '../../errors'
import { plural } from '../../values/format'
import { glassSegments, isOn, patternOf, type Glass, type GlassSegment, type LcdPattern } from './glass'

/** The strokes of each character that seven segments can show without being taken for another letter. */
// prettier-ignore
const FONT: Record<string, string> = {
  0: 'abcdef', 1: 'bc', 2: 'abdeg', 3: 'abcdg', 4: 'bcfg', 5: 'acdfg', 6: 'acdefg', 7: 'abc', 8: 'abcdefg', 9: 'abcdfg',
  A: 'abcefg', b: 'cdefg', C: 'adef', c: 'deg', d: 'bcdeg', E: 'adefg', F: 'aefg', G: 'acdef', H: 'bcefg', h: 'cefg',
  I: 'ef', i: 'e', J: 'bcde', L: 'def', n: 'ceg', O: 'abcdef', o: 'cdeg', P: 'abefg', q: 'abcfg', r: 'eg', S: 'acdfg',
  t: 'defg', U: 'bcdef', u: 'cde', y: 'bcdfg', Z: 'abdeg', ' ': '', '-': 'g', _: 'd', '=': 'dg', '°': 'abfg',
}
const PUNCTUATION: Record<string, string[]> = { '.': ['dot'], ',': ['dot'], ':': ['dot', 'upper-dot'] }

/** Text on a glass, right-aligned as on a meter. A point or colon lights the dots after the character before it. */
export function textPattern(glass: Glass, text: string): LcdPattern {
  const characters = [...text]
  const width = characters.filter((character) => !PUNCTUATION[character]).length
  if (width > glass.digits.length)
    throw new BenchError('input', `This glass has ${plural(glass.digits.length, 'digit')}; the text needs ${width}.`)

  const segments = glassSegments(glass)
  let digit = glass.digits.length - width - 1
  return patternOf(
    characters.flatMap((character) => {
      const shapes = PUNCTUATION[character] ?? strokesOf(character)
      if (!PUNCTUATION[character]) digit++
      const found = segments.filter((segment) => segment.digit === digit && shapes.includes(segment.shape))
      if (found.length < shapes.length) throw missingDot(segments, character, digit)
      return found
    }),
  )
}

function strokesOf(character: string): string[] {
  const strokes = FONT[character] ?? FONT[character.toUpperCase()] ?? FONT[character.toLowerCase()]
  if (strokes !== undefined) return [...strokes]
  const letters = new Set(Object.keys(FONT).join('').toUpperCase().replace(/[\d ]/g, ''))
  throw new BenchError(
    'input',
    `Seven segments cannot show "${character}". Use 0 to 9, a space, or ${[...letters].join('')}`,
  )
}

function missingDot(segments: GlassSegment[], character: string, digit: number): BenchError {
  const needed = PUNCTUATION[character].at(-1)
  const places = segments.filter(({ shape }) => shape === needed).map((segment) => (segment.digit ?? 0) + 1)
  const offer = places.length
    ? `It has one after digit ${places.join(', ')}, and text is right-aligned.`
    : 'It has none.'
  return new BenchError('input', `This glass has no "${character}" after digit ${digit + 1}. ${offer}`)
}

/** What a person would read on the glass; `?` for a digit that is no character. */
export function readGlass(glass: Glass, pattern: LcdPattern): string {
  const lit = glassSegments(glass).filter((segment) => isOn(pattern, segment))
  return glass.digits
    .map((_, digit) => {
      const shapes = lit.filter((segment) => segment.digit === digit).map(({ shape }) => shape)
      const strokes = shapes.filter((shape) => shape.length === 1).join('')
      const character = Object.keys(FONT).find((key) => FONT[key] === strokes) ?? '?'
      return character + (shapes.includes('dot') ? (shapes.includes('upper-dot') ? ':' : '.') : '')
    })
    .join('')
    .trim()
}
