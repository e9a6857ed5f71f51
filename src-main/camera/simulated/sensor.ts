import { gaussian, within, type Random } from '@shared/simulation/random'
import { GAMMA, type Colour, type Pixels } from '../vision/image'
import type { Stand } from './conditions'
import { lossIn, quantisationSteps } from './jpeg-loss'

const STEPS = 4096
const LEVELS = Uint8Array.from({ length: STEPS + 1 }, (_, step) => Math.round(255 * (step / STEPS) ** (1 / GAMMA)))
const levelOf = (step: number): number => LEVELS[step >= STEPS ? STEPS : step > 0 ? step | 0 : 0]
/** Holds a level to a byte, with no branch. */
const BELOW_BLACK = 512
const BYTES = Uint8Array.from({ length: 3 * BELOW_BLACK }, (_, at) => Math.max(0, Math.min(255, at - BELOW_BLACK)))
const [reds, greens, blues] = [0, 1, 2].map(() => new Int32Array(64))
const luma = new Float64Array(64)
const NOISE_SAMPLES = 1 << 14
/** The mean light that automatic exposure aims at, how far it goes for it, and how long it and white balance take. */
const [AIM, MOST_GAIN, ADAPTS_MS] = [0.2, 1.6, 400]

/** Turns light into levels, with an exposure and a white balance that follow the scene and wander. */
export class Sensor {
  private readonly noise: Int8Array
  private readonly steps: Float64Array
  private readonly tint: Colour
  private gains?: Colour
  private lastMs = 0

  constructor(
    stand: Stand,
    private readonly random: Random,
  ) {
    const values = Array.from({ length: 1024 }, () => Math.round(stand.noise * gaussian(random)))
    this.noise = new Int8Array(NOISE_SAMPLES).map(() => values[Math.floor(random() * values.length)])
    this.steps = quantisationSteps(stand.jpegQuality)
    this.tint = [1 + within(random, 0.12), 1, 1 + within(random, 0.12)]
  }

  /** Both sides of the picture are multiples of 8. */
  expose(light: Float32Array, width: number, nowMs: number): Pixels {
    const { noise, steps } = this
    const [red, green, blue] = this.adapt(light, nowMs).map((gain) => gain * STEPS)
    const pixels = new Uint32Array(light.length / 3)
    let grain = Math.floor(this.random() * NOISE_SAMPLES)
    for (let top = 0; top < pixels.length; top += 8 * width)
      for (let corner = top; corner < top + width; corner += 8) {
        for (let at = 0; at < 64; at++, grain = (grain + 3) & (NOISE_SAMPLES - 1)) {
          const from = 3 * (corner + (at >> 3) * width + (at & 7))
          const r = (reds[at] = levelOf(light[from] * red) + noise[grain])
          const g = (greens[at] = levelOf(light[from + 1] * green) + noise[grain ^ 1])
          const b = (blues[at] = levelOf(light[from + 2] * blue) + noise[grain ^ 2])
          luma[at] = (77 * r + 150 * g + 29 * b) / 256
        }
        lossIn(luma, steps)
        for (let at = 0; at < 64; at++) {
          const loss = (luma[at] + BELOW_BLACK + 0.5) | 0
          pixels[corner + (at >> 3) * width + (at & 7)] =
            BYTES[reds[at] + loss] | (BYTES[greens[at] + loss] << 8) | (BYTES[blues[at] + loss] << 16) | (255 << 24)
        }
      }
    return { width, height: pixels.length / width, data: new Uint8Array(pixels.buffer) }
  }

  private adapt(light: Float32Array, nowMs: number): Colour {
    const sums = [0, 0, 0]
    let count = 0
    for (let at = 0; at < light.length; at += 3 * 37, count++)
      for (let channel = 0; channel < 3; channel++) sums[channel] += Math.min(2, light[at + channel])
    const mean = (sums[0] + sums[1] + sums[2]) / (3 * count)
    const exposure = Math.min(MOST_GAIN, AIM / mean) * (1 + 0.06 * Math.sin(nowMs / 700))
    const aims = sums.map((sum, channel) => exposure * this.tint[channel] * ((mean * count) / sum) ** 0.25)
    const share = 1 - Math.exp((this.lastMs - nowMs) / ADAPTS_MS)
    this.lastMs = nowMs
    return (this.gains = (this.gains ?? aims).map((gain, channel) => gain + share * (aims[channel] - gain)) as Colour)
  }
}
