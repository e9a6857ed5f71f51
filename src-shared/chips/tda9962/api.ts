import { z } from 'zod'
import { method } from '../../api/method'
import type { Level } from '../../signals/trace'
import { ranged } from '../../values/schema'
import { CLAMP_CODE, DAC_CODE, GAIN_CODE } from './facts'
import { POLARITY_BITS, type CcdRegisters, type CcdSettings, type Polarity } from './registers'
import { CCD_SIGNAL, SCENES, type Scene } from './video'

/** A measured value and how far the adapter could be from the truth, in the same unit. */
export interface Estimate {
  value: number
  uncertainty: number
}

/** OFDOUT measured at every code, against a straight-line fit. */
export interface DacSweep {
  /** By code. Empty if no word was seen to arrive: `advice` then says why, and a figure that needs it is 0 ± full scale. */
  volts: number[]
  offsetMv: Estimate
  gainErrorPercent: Estimate
  /** The largest distance from the fitted line. */
  linearityMv: Estimate
  /** The largest fall from one code to the next; 0 for a monotonic DAC. */
  backwardStepMv: Estimate
  /** What each bit adds, from bit 0 up, as a share of what it should. Near 0 for a stuck bit. */
  bitWeightsPercent: Estimate[]
  /** Set when OFDOUT does not follow its code: what to check, the bit order included. */
  advice: string | null
}

export interface CcdModelState {
  /** The second latch layer: what the chip acts on. */
  registers: CcdRegisters
  /** The first layer: words that wait for VSYNC. */
  pending: CcdRegisters
  settings: CcdSettings
  ofdoutVolts: number | null
}

export interface CcdState {
  /** Commanded. */
  registers: CcdRegisters
  settings: CcdSettings
  standbyPin: Level
  oePin: Level
  sweep: DacSweep | null
  sweptAt: string | null
  model: CcdModelState
}

export interface VideoFinding {
  kind: 'stuck-low' | 'stuck-high' | 'bridge' | 'missing-codes' | 'black-level'
  /** `ADC5`, or `ADC5,ADC6` for a bridge. `ADC` is the converter itself, and `CLPOB` the clamp. */
  place: string
  packagePins: string[]
  message: string
  /** It looks faulty, but is not proved. */
  doubtful: boolean
}

/** What a capture of the pixel clock and the twelve outputs shows. */
export interface VideoReport {
  /** Without the blanked ones. */
  pixels: number
  pixelHertz: number
  findings: VideoFinding[]
  /** The outputs that the scene is too flat to judge. */
  unjudged: string[]
  whyUnjudged: string | null
  missingCodes: number[]
  /** From the optical black pixels or, without CLPOB, from the differences between neighbours. */
  noiseLsb: number | null
  clippedPercent: { black: number; white: number }
  /** The mean code while CLPOB is active. */
  blackLevel: number | null
  /** What the serial bus in the capture set. */
  gainCode: number | null
  clampCode: number | null
  /** The codes of one line, from the start of CLPOB where that was captured. */
  line: number[]
  histogram: { firstCode: number; binCodes: number; counts: number[] }
}

export interface CcdTypes {
  examined: { video: VideoReport }
  state: CcdState
  /** There is nothing on it for an operator to look at. */
  prompt: never
  decoded: { chip: 'ccd'; state: CcdModelState }
}

const polarity = z.record(z.enum(Object.keys(POLARITY_BITS) as [keyof Polarity]), z.boolean())

/** A gain code above 255 switches the 36 dB range on. */
const changes = z
  .strictObject({
    gainCode: ranged(GAIN_CODE),
    dacCode: ranged(DAC_CODE),
    clampCode: ranged(CLAMP_CODE),
    polarity,
    range36Db: z.boolean(),
  })
  .partial()

export type CcdChanges = z.output<typeof changes>

export const ccdMethods = {
  /** Writes the registers given, and no others. */
  'ccd.set': method()(changes),
  /** These two need their pin wired. They write the default polarities first if those are still unknown. */
  'ccd.standby': method()(z.strictObject({ standby: z.boolean() })),
  'ccd.outputs': method()(z.strictObject({ enabled: z.boolean() })),
  /** OFDOUT, in volts. */
  'ccd.measure': method<Estimate>()(z.undefined()),
  'ccd.sweep': method<DacSweep>()(z.undefined()),
  /** A VCD of the simulated board's video outputs, with its faults. */
  'ccd.exportVideo': method<string>()(
    z.strictObject({ scene: z.enum(Object.keys(SCENES) as [Scene]), peakMv: ranged(CCD_SIGNAL) }),
  ),
}
