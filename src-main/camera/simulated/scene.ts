import type { Board } from '@shared/board/schema'
import type { ChipKey } from '@shared/chips'
import { seededRandom, type Random } from '@shared/simulation/random'
import type { Pixels } from '../vision/image'
import { drawArtwork, type Artwork } from './artwork'
import { AS_TAUGHT, drawPlacing, drawStand, type Mishap, type Placing, type Stand } from './conditions'
import { Optics } from './optics'
import { Sensor } from './sensor'

export interface SceneOptions {
  /** Draws the stand and the board's artwork. */
  standSeed?: number
  /** In place of what that seed draws. */
  stand?: Partial<Stand>
  /** Draws how this board lies, and its light. Without it, it lies as the taught one did. */
  boardSeed?: number
  mishap?: Mishap
}

export const FRAME_MS = 1000 / 30
const STALE_MS = 8000

/** One board under the simulated camera. It is told what the chips show as time passes, and gives frames of that. */
export class Scene {
  private readonly stand: Stand
  private readonly placing: Placing
  private readonly artwork: Artwork
  private readonly optics: Optics
  private readonly sensor: Sensor
  private readonly random: Random
  /** How far each shape was on, and where it was going, the oldest first. */
  private readonly past: { ms: number; levels: Float32Array[]; aims: number[][] }[] = []
  private lastFrame?: Pixels

  constructor(
    board: Board,
    private readonly options: SceneOptions = {},
  ) {
    const { standSeed = 0, boardSeed, mishap } = options
    const standRandom = seededRandom(standSeed)
    this.random = seededRandom(~(boardSeed ?? ~standSeed))
    this.stand = { ...drawStand(standRandom), ...options.stand }
    this.placing = boardSeed === undefined ? AS_TAUGHT : drawPlacing(this.random)
    this.artwork = drawArtwork(board, this.stand.glass, standRandom)
    this.optics = new Optics(this.artwork, this.stand, this.placing, this.random, mishap)
    this.sensor = new Sensor(this.stand, this.random)
  }

  /** From now on, the chips show this. */
  watch(stateOf: (key: ChipKey) => unknown, nowMs: number): void {
    const shares = { off: 0, faint: this.placing.faintShare, on: 1 }
    const aims = this.artwork.panels.map(({ key, config, appearance }) =>
      appearance.shades(stateOf(key), config).map((shade) => shares[shade]),
    )
    const last = this.past.at(-1)
    if (last?.aims.every((panel, index) => panel.every((aim, shape) => aim === aims[index][shape]))) return
    this.past.push({
      ms: nowMs,
      aims,
      levels: last ? this.levelsAt(nowMs) : aims.map((panel) => Float32Array.from(panel)),
    })
    while (this.past[1]?.ms < nowMs - 2 * STALE_MS) this.past.shift()
  }

  frame(nowMs: number): Pixels {
    const { mishap } = this.options
    if (mishap === 'frozen' && this.lastFrame) return this.lastFrame
    // One frame in ten is the one before again.
    const lateMs = (mishap === 'stale' ? STALE_MS : this.stand.lateMs) + (this.random() < 0.1 ? FRAME_MS : 0)
    const light = this.optics.shine(this.levelsAt(nowMs - lateMs))
    return (this.lastFrame = this.sensor.expose(light, this.optics.width, nowMs))
  }

  private levelsAt(ms: number): Float32Array[] {
    const { ms: sinceMs, levels, aims } = this.past.filter((each) => each.ms <= ms).at(-1) ?? this.past[0]
    const left = 0.1 ** (Math.max(0, ms - sinceMs) / this.stand.glassMs)
    return this.artwork.panels.map(({ kind }, panel) =>
      levels[panel].map(
        (level, shape) => aims[panel][shape] + (kind === 'lamp' ? 0 : left) * (level - aims[panel][shape]),
      ),
    )
  }
}
