import type { LcdModelState, LcdTypes } from '@shared/chips/pcf21xxc/api'
import { lcdPlace } from '@shared/chips/pcf21xxc/facts'
import {
  glassOf,
  glassSegments,
  isOn,
  patternOf,
  type Glass,
  type GlassSegment,
  type LcdPattern,
} from '@shared/chips/pcf21xxc/glass'
import type { LcdConfig } from '@shared/chips/pcf21xxc/schema'
import { comparePlaces, type Appearance, type Prompts, type Shape, type Sight, type Stroke } from '../sight'
import { loadPattern } from './driver'

/** A digit's three rows of text. Each letter stands where that stroke is drawn. */
const DIGIT_ROWS = [' a ', 'fgb', 'edc']

function drawGlass(glass: Glass, pattern: LcdPattern): string[] {
  const lit = glassSegments(glass).filter((segment) => isOn(pattern, segment))
  const mark = (digit: number, shape: string, drawn: string): string =>
    lit.some((each) => each.digit === digit && each.shape === shape) ? drawn : ' '
  const rows = DIGIT_ROWS.map((places, row) =>
    glass.digits
      .map((_, digit) => {
        const strokes = [...places].map((stroke) => mark(digit, stroke, 'adg'.includes(stroke) ? '_' : '|'))
        return strokes.join('') + mark(digit, ['', 'upper-dot', 'dot'][row], '.')
      })
      .join(''),
  )
  return [
    lit
      .filter(({ shape }) => shape === 'label')
      .map(({ name }) => name)
      .join('  '),
    ...rows,
    glass.digits.map((_, digit) => ` ${digit + 1}  `).join(''),
  ]
}

export const lcdPrompts: Prompts<LcdConfig, LcdModelState, LcdTypes['prompt']> = {
  draw: ({ driver, pattern }, config) => drawGlass(glassOf(config, driver), pattern),

  /** `3g`, a symbol's name or `S7/BP1`. */
  spellings({ driver }, config) {
    const spellings = glassSegments(glassOf(config, driver)).flatMap(({ id, name, shape, digit }) =>
      [id, digit === undefined ? name : `${digit + 1}${shape}`].map(
        (spelling) => [spelling.toLowerCase(), id] as const,
      ),
    )
    return { hint: 'digit and stroke, such as 3g or 4dot, or a label', places: new Map(spellings) }
  },

  shown: (expected, { drivers }) => ({ ...expected, pattern: drivers[expected.driver].visible }),

  judge({ driver, pattern }, config, eye) {
    const segments = glassSegments(glassOf(config, driver))
    const placesOf = (shown: LcdPattern): string[] => segments.filter((each) => isOn(shown, each)).map(({ id }) => id)
    return comparePlaces(placesOf(pattern), placesOf(eye.glance().drivers[driver].visible))
  },
}

type PlacedSegment = GlassSegment & { driver: number; place: string }

function segmentsOf(config: LcdConfig, driver: number): PlacedSegment[] {
  return glassSegments(glassOf(config, driver)).map((each) => ({ ...each, driver, place: lcdPlace(driver, each.id) }))
}

/** The simulated camera asks at every frame. */
const known = new WeakMap<LcdConfig, PlacedSegment[]>()

function allSegments(config: LcdConfig): PlacedSegment[] {
  const segments = known.get(config) ?? config.drivers.flatMap((_, driver) => segmentsOf(config, driver))
  known.set(config, segments)
  return segments
}

export const lcdSight: Sight<LcdConfig, LcdTypes['prompt']> = {
  kind: 'segment',
  title: 'LCD glass',
  places: (config) => allSegments(config).map(({ place }) => place),
  build: (config) => [
    config.drivers.map(({ part }) => part),
    allSegments(config).map(({ shape, digit }) => [shape, digit]),
  ],
  show: (config, places) =>
    config.drivers.flatMap((_, driver) =>
      loadPattern(config, driver, patternOf(segmentsOf(config, driver).filter(({ place }) => places.has(place)))),
    ),
  expected: ({ driver, pattern }, config) => ({
    spots: segmentsOf(config, driver).map((each) => ({ place: each.place, name: each.id, isOn: isOn(pattern, each) })),
  }),
}

const [MARGIN, DIGIT_PITCH, DIGIT_HEIGHT, LABEL_HEIGHT] = [14, 32, 40, 18]
/** From a digit's top left corner. */
const STROKES: Record<Exclude<GlassSegment['shape'], 'label'>, Stroke> = {
  a: [4, 0, 13, 0],
  b: [17, 4, 17, 14],
  c: [17, 22, 17, 32],
  d: [4, 36, 13, 36],
  e: [0, 22, 0, 32],
  f: [0, 4, 0, 14],
  g: [4, 18, 13, 18],
  dot: [24.5, 35.5, 24.5, 36.5],
  'upper-dot': [24.5, 10.5, 24.5, 11.5],
}
/** Stands for a word: thin strokes, close together. */
const LETTERING: Stroke[] = [
  [0, 0, 0, 7],
  [0, 3.5, 5, 3.5],
  [5, 0, 5, 7],
  [10, 0, 10, 7],
  [15, 0, 15, 7],
  [15, 7, 19, 7],
]

export const lcdAppearance: Appearance<LcdConfig, LcdModelState> = {
  drawing(config) {
    const columns = Math.max(5, ...config.drivers.map((_, driver) => glassOf(config, driver).digits.length))
    const shapes: Shape[] = []
    let top = MARGIN
    for (const group of config.drivers.keys()) {
      const segments = segmentsOf(config, group)
      const labels = segments.filter(({ shape }) => shape === 'label')
      const digitsTop = top + Math.ceil(labels.length / columns) * LABEL_HEIGHT
      const moved = (strokes: Stroke[], column: number, y: number): Stroke[] =>
        strokes.map(
          (stroke) => stroke.map((at, index) => at + (index % 2 ? y : MARGIN + column * DIGIT_PITCH)) as Stroke,
        )
      for (const segment of segments) {
        const label = labels.indexOf(segment)
        const labelTop = top + Math.floor(label / columns) * LABEL_HEIGHT
        shapes.push(
          segment.shape === 'label'
            ? { strokes: moved(LETTERING, label % columns, labelTop), radius: 1, group }
            : { strokes: moved([STROKES[segment.shape]], segment.digit ?? 0, digitsTop), radius: 2, group },
        )
      }
      top = digitsTop + DIGIT_HEIGHT + MARGIN
    }
    return { width: 2 * MARGIN + columns * DIGIT_PITCH - 8, height: top - 4, shapes }
  },
  shades: ({ drivers, faint }, config) =>
    allSegments(config).map((each) =>
      !isOn(drivers[each.driver].visible, each) ? 'off' : faint?.includes(each.place) ? 'faint' : 'on',
    ),
}
