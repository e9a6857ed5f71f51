import { gaussian, type Random } from '../../simulation/random'
import type { Range } from '../../values/range'
import { gainDb } from './facts'

/** Figure 8: a line starts with optical black and ends with dummy pixels. */
export const LINE_PIXELS = 1024
export const BLACK_PIXELS = 40
const DUMMY_PIXELS = 40
export const ADC_MAX = 4095
export const ADC_PINS = Array.from({ length: 12 }, (_, bit) => `ADC${bit}`)
const FULL_SCALE_MV_AT_CODE_0 = 800

/** Each scene gives the light at a place along the line, both from 0 to 1. */
export const SCENES = {
  dark: (): number => 0,
  grey: (): number => 0.5,
  ramp: (x: number): number => x,
  bars: (x: number): number => Math.min(7, Math.floor(x * 8)) / 7,
  spot: (x: number): number => Math.exp(-(((x - 0.5) / 0.08) ** 2)),
}
export type Scene = keyof typeof SCENES

export const CCD_SIGNAL: Range = { name: 'The CCD signal', min: 0, max: 1000, unit: 'mV' }

export interface VideoInput {
  scene: Scene
  /** The CCD signal of the scene's brightest part. */
  peakMv: number
  gainCode: number
  clampCode: number
}

function gainRatio(gainCode: number): number {
  return 10 ** ((gainDb(gainCode) - gainDb(0)) / 20)
}

/** The input that just fills the ADC. */
export function fullScaleMv(gainCode: number): number {
  return FULL_SCALE_MV_AT_CODE_0 / gainRatio(gainCode)
}

/** Table 6 at codes 0, 96 and 255; the last is 125 µV at the input. */
const NOISE_POINTS = [
  { code: 0, lsb: 1.4 },
  { code: 96, lsb: 2.3 },
  { code: 255, lsb: (0.125 * ADC_MAX) / fullScaleMv(255) },
]

/** RMS output noise. Its power is a fixed part plus one that grows with gain, fitted between the datasheet's points. */
export function noiseLsb(gainCode: number): number {
  const [low, high] = gainCode <= NOISE_POINTS[1].code ? NOISE_POINTS : NOISE_POINTS.slice(1)
  const power = (code: number): number => gainRatio(code) ** 2
  const share = (power(gainCode) - power(low.code)) / (power(high.code) - power(low.code))
  return Math.sqrt(low.lsb ** 2 + share * (high.lsb ** 2 - low.lsb ** 2))
}

/** One line of ADC codes. The clamp code is assumed to be the black level in LSB. */
export function videoLine({ scene, peakMv, gainCode, clampCode }: VideoInput, random: Random): Uint16Array {
  const activePixels = LINE_PIXELS - BLACK_PIXELS - DUMMY_PIXELS
  const peakLsb = (peakMv / fullScaleMv(gainCode)) * ADC_MAX
  const noise = noiseLsb(gainCode)
  const line = new Uint16Array(LINE_PIXELS)
  for (let pixel = 0; pixel < LINE_PIXELS; pixel++) {
    const x = (pixel - BLACK_PIXELS) / (activePixels - 1)
    const light = x >= 0 && x <= 1 ? SCENES[scene](x) : 0
    line[pixel] = Math.max(0, Math.min(ADC_MAX, Math.round(clampCode + light * peakLsb + noise * gaussian(random))))
  }
  return line
}
