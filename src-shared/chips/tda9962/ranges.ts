import type { Range } from '../../values/range'

export const CCD_SUPPLY: Range = { name: 'The TDA9962 supply', min: 2.7, max: 3.6, unit: 'V' }
export const GAIN_CODE: Range = { name: 'The gain code', min: 0, max: 383, whole: true }
/** Above this code the 36 dB range is needed, and noise and clamping are not guaranteed (table 7). */
export const GUARANTEED_GAIN_CODE = 255
export const GAIN_DB: Range = { name: 'The gain', min: 1.9, max: 37.9, unit: 'dB' }
export const DAC_CODE: Range = { name: 'The DAC code', min: 0, max: 255, whole: true }
export const CLAMP_CODE: Range = { name: 'The clamp code', min: 0, max: 127, whole: true }
export const DAC_BITS = 8
