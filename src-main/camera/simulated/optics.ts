// The light that reaches the simulated sensor, from one board as it lies under one stand.
import { within, type Random } from '@shared/simulation/random'
import type { Shape } from '../../chips/sight'
import { colourOf, type Colour, type Point } from '../vision/image'
import { gapTo, type Artwork, type Panel } from './artwork'
import { between, type Mishap, type Placing, type Stand } from './conditions'

/** What one LED or segment does to the pixels near it, when fully on. */
interface Patch {
  offsets: Int32Array
  weights: Float32Array
}

const BORDER = 1.08
const BENCH: Colour = [0.11, 0.09, 0.07]
const SKIN: Colour = [0.42, 0.24, 0.17]
const BLOOM_REACH = 13
/** As a share of the picture. */
const GLARE_WIDTH = 0.17
/** From one driver chip to the next. */
const CURRENT_SPREAD = 0.11

/** Three taps each way, which with the sampling gives about this much blur. */
function blur(light: Float32Array, from: Float32Array, width: number, sigma: number): void {
  const side = Math.min(1 / 3, sigma ** 2 / 4)
  for (const step of [3, 3 * width]) {
    from.set(light)
    for (let at = step; at < light.length - step; at++)
      light[at] += side * (from[at - step] + from[at + step] - 2 * from[at])
  }
}

export class Optics {
  readonly width: number
  readonly height: number
  /** With every display dark; three values a pixel. */
  private readonly base: Float32Array
  private readonly light: Float32Array
  /** For each pixel, the point of the board that it sees. */
  private readonly seen: Float32Array
  private readonly patches: Patch[][]
  /** The pixels in which something hides the board, and its light. */
  private readonly hidden: { at: number; share: number; colour: Colour }[] = []

  constructor(
    private readonly artwork: Artwork,
    private readonly stand: Stand,
    private readonly placing: Placing,
    private readonly random: Random,
    private readonly mishap?: Mishap,
  ) {
    ;[this.width, this.height] = [artwork.width, artwork.height].map((side) => 8 * Math.ceil((BORDER * side + 16) / 8))
    this.seen = this.project()
    this.base = this.paint()
    this.light = new Float32Array(this.base.length)
    blur(this.base, this.light, this.width, stand.blurPx)
    this.patches = artwork.panels.map((panel) => {
      const spreads = panel.shapes.map(() => 1 + within(random, CURRENT_SPREAD))
      return panel.shapes.map((shape) => this.patchOf(panel, shape, spreads[shape.group % spreads.length]))
    })
    this.obstruct()
  }

  /** `levels` are from 0 to 1, for each panel's shapes. The result is reused by the next call. */
  shine(levels: Float32Array[]): Float32Array {
    const { light, stand } = this
    light.set(this.base)
    this.artwork.panels.forEach(({ kind }, panel) => {
      const lit = stand.backlight + (1 - stand.backlight) * this.placing.light
      const [red, green, blue] = kind === 'lamp' ? stand.lamp : stand.glass.map((each) => -each * lit)
      this.patches[panel].forEach(({ offsets, weights }, shape) => {
        const on = levels[panel][shape]
        const level = kind === 'lamp' ? on * stand.lampPeak : stand.ghost + on * (stand.contrast - stand.ghost)
        for (let index = 0; level > 1e-3 && index < offsets.length; index++) {
          const at = offsets[index]
          const amount = level * weights[index]
          light[at] += red * amount
          light[at + 1] += green * amount
          light[at + 2] += blue * amount
        }
      })
    })
    for (const { at, share, colour } of this.hidden)
      for (let channel = 0; channel < 3; channel++)
        light[at + channel] += share * (colour[channel] - light[at + channel])
    return light
  }

  private project(): Float32Array {
    const { width, height, artwork, stand, placing } = this
    const away = this.mishap === 'no-board' ? 1e4 : this.mishap === 'moved' ? between(this.random, 30, 60) : 0
    const turn = ((stand.turnDegrees + placing.turnDegrees) * Math.PI) / 180
    const [cos, sin] = [Math.cos(turn), Math.sin(turn)]
    const seen = new Float32Array(2 * width * height)
    for (let row = 0, at = 0; row < height; row++)
      for (let column = 0; column < width; column++) {
        const across = column - width / 2
        const down = row - height / 2
        const depth = 1 + (2 * stand.perspective.x * across) / width + (2 * stand.perspective.y * down) / height
        const x = across / depth - placing.shiftPx.x - away
        const y = down / depth - placing.shiftPx.y
        seen[at++] = cos * x + sin * y + artwork.width / 2
        seen[at++] = cos * y - sin * x + artwork.height / 2
      }
    return seen
  }

  private paint(): Float32Array {
    const { width, height, seen, stand, placing } = this
    const { albedo, width: across, height: down, panels } = this.artwork
    const glass = panels.find(({ kind }) => kind === 'segment') ?? { x: 0, y: 0, width: 0, height: 0 }
    const glassLight = stand.backlight + (1 - stand.backlight) * placing.light
    const light = new Float32Array(3 * width * height)
    for (let pixel = 0; pixel < width * height; pixel++) {
      const x = seen[2 * pixel]
      const y = seen[2 * pixel + 1]
      const besideGlare = (pixel % width) / width - stand.glare.x
      const belowGlare = pixel / width / height - stand.glare.y
      const falloff = 1 + (besideGlare * besideGlare + belowGlare * belowGlare) / GLARE_WIDTH ** 2
      const glare = (placing.light * stand.glare.light) / (falloff * falloff)
      const isBoard = x >= 0 && y >= 0 && x < across - 1 && y < down - 1
      const isGlass = x >= glass.x && y >= glass.y && x < glass.x + glass.width && y < glass.y + glass.height
      const lit = isGlass ? glassLight : placing.light
      const right = x - Math.floor(x)
      const below = y - Math.floor(y)
      for (let channel = 0, at = 3 * (Math.floor(y) * across + Math.floor(x)); channel < 3; channel++, at++) {
        let colour = BENCH[channel]
        if (isBoard) {
          const upper = albedo[at] + right * (albedo[at + 3] - albedo[at])
          const lower = albedo[at + 3 * across] + right * (albedo[at + 3 * across + 3] - albedo[at + 3 * across])
          colour = upper + below * (lower - upper)
        }
        light[3 * pixel + channel] = colour * lit + glare
      }
    }
    return light
  }

  /** The pixel that sees a point of the board. The map is near a plain shift, so a few steps find it. */
  private pixelOf({ x, y }: Point): Point {
    const { width, height, seen } = this
    let [column, row] = [width >> 1, height >> 1]
    for (let step = 0; step < 8; step++) {
      const at = 2 * (row * width + column)
      column = Math.max(0, Math.min(width - 1, Math.round(column + x - seen[at])))
      row = Math.max(0, Math.min(height - 1, Math.round(row + y - seen[at + 1])))
    }
    return { x: column, y: row }
  }

  private around(centre: Point, reach: number, visit: (pixel: number, x: number, y: number) => void): void {
    const { width, height, seen } = this
    const { x, y } = this.pixelOf(centre)
    const pixels = Math.ceil(1.15 * reach)
    for (let row = Math.max(0, y - pixels); row < Math.min(height, y + pixels + 1); row++)
      for (let at = row * width + Math.max(0, x - pixels); at < row * width + Math.min(width, x + pixels + 1); at++)
        visit(at, seen[2 * at], seen[2 * at + 1])
  }

  private patchOf({ kind }: Panel, shape: Shape, spread: number): Patch {
    const { blurPx, bloom } = this.stand
    const [first, last] = [shape.strokes[0], shape.strokes[shape.strokes.length - 1]]
    const centre = { x: (first[0] + last[2]) / 2, y: (first[1] + last[3]) / 2 }
    const reach = kind === 'lamp' ? BLOOM_REACH : Math.hypot(first[0] - centre.x, first[1] - centre.y) + 3
    const [offsets, weights]: number[][] = [[], []]
    this.around(centre, reach + shape.radius, (pixel, x, y) => {
      const gap = gapTo(shape, x, y)
      const body = gap > 4 * blurPx ? 0 : 1 / (1 + Math.exp((1.7 * gap) / blurPx))
      const halo = gap > 0 ? 1 / (1 + (gap / 3) ** 2) - 1 / (1 + (BLOOM_REACH / 3) ** 2) : 1
      const weight = kind === 'lamp' ? spread * (body + bloom * Math.max(0, halo)) : body
      if (weight < 5e-4) return
      offsets.push(3 * pixel)
      weights.push(weight)
    })
    return { offsets: Int32Array.from(offsets), weights: Float32Array.from(weights) }
  }

  private obstruct(): void {
    const { mishap, random, artwork } = this
    const shapes = artwork.panels.flatMap((panel) => panel.shapes)
    if (!shapes.length || (mishap !== 'covered' && mishap !== 'finger' && mishap !== 'glare')) return
    const [[x, y]] = shapes[Math.floor(random() * shapes.length)].strokes
    const radius = mishap === 'covered' ? artwork.width + artwork.height : between(random, 10, 40)
    const shade = mishap === 'covered' ? 0.02 : between(random, 0.2, 1.5)
    const colour = colourOf((channel) => (mishap === 'glare' ? 1 + 2 * shade : shade * SKIN[channel]))
    const edge = mishap === 'glare' ? radius / 2 : 3
    this.around({ x, y }, radius, (pixel, atX, atY) => {
      const share = Math.min(1, (radius - Math.sqrt((atX - x) ** 2 + (atY - y) ** 2)) / edge)
      if (share > 0) this.hidden.push({ at: 3 * pixel, share, colour })
    })
  }
}
