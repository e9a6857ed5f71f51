import { ADC_MAX, BLACK_PIXELS } from '@shared/chips/tda9962/video'

const MAX_BINS = 128
/** Later lines stray a little past the first one's extremes. */
const MARGIN_SHARE = 0.15

/** A histogram, the noise and the clipping of every line since the settings last changed. */
export class VideoStatistics {
  /** The first line chooses the bins, so that a flat scene shows its noise and the axis then holds still. */
  readonly firstCode: number
  readonly binCodes: number
  readonly counts: Float64Array
  pixels = 0
  private readonly clipped = { black: 0, white: 0 }
  private readonly black = { count: 0, sum: 0, squares: 0 }

  constructor(firstLine: Uint16Array) {
    const [low, high] = [Math.min(...firstLine), Math.max(...firstLine)]
    const margin = Math.ceil((high - low) * MARGIN_SHARE) + 2
    const span = Math.min(ADC_MAX, high + margin) - Math.max(0, low - margin) + 1
    this.firstCode = Math.max(0, low - margin)
    this.binCodes = Math.ceil(span / MAX_BINS)
    this.counts = new Float64Array(Math.ceil(span / this.binCodes))
    this.add(firstLine)
  }

  add(line: Uint16Array): void {
    const { counts, clipped, black } = this
    for (const code of line) {
      const bin = Math.floor((code - this.firstCode) / this.binCodes)
      if (bin >= 0 && bin < counts.length) counts[bin]++
      if (code === 0) clipped.black++
      if (code === ADC_MAX) clipped.white++
    }
    for (const code of line.subarray(0, BLACK_PIXELS)) {
      black.count++
      black.sum += code
      black.squares += code ** 2
    }
    this.pixels += line.length
  }

  /** The standard deviation of the optical black pixels. */
  get noiseLsb(): number {
    const { count, sum, squares } = this.black
    return Math.sqrt(Math.max(0, squares / count - (sum / count) ** 2))
  }

  get clippedPercent(): { black: number; white: number } {
    return { black: this.percent(this.clipped.black), white: this.percent(this.clipped.white) }
  }

  private percent(pixels: number): number {
    return (100 * pixels) / this.pixels
  }
}
