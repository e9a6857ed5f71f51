import type { Range } from '../../values/range'

export const CHANNELS = 8
export const CHAIN_LENGTH: Range = { name: 'Chain length', min: 1, max: 256, unit: 'chips', whole: true }
export const FRAME_RATE: Range = { name: 'Frame rate', min: 0.1, max: 1000, unit: 'frames/s' }
export const LED_SUPPLY: Range = { name: 'The PCA9922 supply', min: 3.3, max: 5.5, unit: 'V' }
