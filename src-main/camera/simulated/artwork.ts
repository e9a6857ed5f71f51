// The simulated board as it lies flat: its displays, with parts and lettering around them.
import type { Board } from '@shared/board/schema'
import { fittedChips, type ChipKey } from '@shared/chips'
import type { ChipConfig } from '@shared/chips/facts'
import { within, type Random } from '@shared/simulation/random'
import { chipFor } from '../../chips'
import type { Appearance, Shape, Stroke } from '../../chips/sight'
import type { Colour, Point } from '../vision/image'
import type { SpotKind } from '../vision/spots'

export interface Box extends Point {
  width: number
  height: number
}

export interface Panel extends Box {
  key: ChipKey
  config: ChipConfig
  kind: SpotKind
  appearance: Appearance<ChipConfig, unknown>
  /** From the board's corner. */
  shapes: Shape[]
}

export interface Artwork {
  width: number
  height: number
  panels: Panel[]
  /** How much of each colour a point throws back, three to a unit square. */
  albedo: Float32Array
}

const [EDGE, GAP, NARROWEST] = [18, 16, 200]
const MASKS: Colour[] = [
  [0.02, 0.13, 0.05],
  [0.02, 0.05, 0.18],
  [0.2, 0.025, 0.02],
  [0.035, 0.035, 0.04],
]
const [SILK, SOLDER, PLASTIC, LENS] = [0.6, 0.4, 0.015, 0.16].map((grey): Colour => [grey, grey, grey])

function panelsOf(board: Board): Panel[] {
  const drawn = fittedChips(board).flatMap(({ key, config }) => {
    const { sight, appearance } = chipFor(key)
    return sight && appearance ? [{ key, config, kind: sight.kind, appearance, ...appearance.drawing(config) }] : []
  })
  const widest = Math.max(NARROWEST, ...drawn.map(({ width }) => width))
  let [x, y, bottom] = [EDGE, EDGE, EDGE]
  return drawn
    .sort((a, b) => b.width - a.width)
    .map((panel) => {
      if (x + panel.width > EDGE + widest) [x, y] = [EDGE, bottom + GAP]
      const moved = (stroke: Stroke): Stroke => stroke.map((at, index) => at + (index % 2 ? y : x)) as Stroke
      const placed = {
        ...panel,
        x,
        y,
        shapes: panel.shapes.map((each) => ({ ...each, strokes: each.strokes.map(moved) })),
      }
      x += panel.width + 2 * GAP
      bottom = Math.max(bottom, y + panel.height)
      return placed
    })
}

export function gapTo({ strokes, radius }: Shape, x: number, y: number): number {
  let least = Infinity
  for (const stroke of strokes) {
    const dx = stroke[2] - stroke[0]
    const dy = stroke[3] - stroke[1]
    const along = Math.max(0, Math.min(1, ((x - stroke[0]) * dx + (y - stroke[1]) * dy) / (dx * dx + dy * dy || 1)))
    least = Math.min(least, (x - stroke[0] - along * dx) ** 2 + (y - stroke[1] - along * dy) ** 2)
  }
  return Math.sqrt(least) - radius
}

export function drawArtwork(board: Board, glass: Colour, random: Random): Artwork {
  const panels = panelsOf(board)
  const width = Math.ceil(Math.max(NARROWEST, ...panels.map((each) => each.x + each.width)) + EDGE)
  const height = Math.ceil(Math.max(NARROWEST / 2, ...panels.map((each) => each.y + each.height)) + EDGE)
  const albedo = new Float32Array(3 * width * height)
  const fill = (box: Box, colour: Colour, isInside?: (x: number, y: number) => boolean): void => {
    for (let y = Math.max(0, Math.round(box.y)); y < Math.min(height, box.y + box.height); y++)
      for (let x = Math.max(0, Math.round(box.x)); x < Math.min(width, box.x + box.width); x++)
        if (!isInside || isInside(x, y))
          for (let channel = 0; channel < 3; channel++) albedo[3 * (y * width + x) + channel] = colour[channel]
  }
  const grown = (box: Box, by: number): Box => ({
    x: box.x - by,
    y: box.y - by,
    width: box.width + 2 * by,
    height: box.height + 2 * by,
  })

  const mask = MASKS[Math.floor(random() * MASKS.length)]
  fill({ x: 0, y: 0, width, height }, mask)
  for (let part = 0; part < (width * height) / 420; part++) {
    const [x, y, long, short] = [random() * width, random() * height, 5 + 12 * random(), 3 + 4 * random()]
    const body = random() < 0.5 ? { x, y, width: long, height: short } : { x, y, width: short, height: long }
    if (part % 3 === 0)
      for (let letter = 0; letter < 7; letter++)
        fill({ x: x + 2 * letter, y: y + within(random, 2), width: 1 + 2 * random(), height: 1 + 4 * random() }, SILK)
    else {
      fill(grown(body, 2), SOLDER, (column, row) => (column + row) % 5 < 3)
      fill(body, PLASTIC)
    }
  }
  for (const panel of panels) {
    fill(grown(panel, 3), panel.kind === 'lamp' ? mask : PLASTIC)
    if (panel.kind === 'segment') fill(panel, glass)
    else
      for (const shape of panel.shapes) {
        const [[x, y]] = shape.strokes
        fill(
          grown({ x, y, width: 0, height: 0 }, shape.radius + 1),
          LENS,
          (column, row) => gapTo(shape, column, row) < 0.3,
        )
      }
  }
  return { width, height, panels, albedo }
}
