import type { Range } from '../../values/range'

export const ON_TIME: Range = { name: 'An ON time', min: 1, max: 255, unit: 'ms' }
export const OFF_TIME: Range = { name: 'An OFF time', min: 20, max: 5100, unit: 'ms' }
export const BRIGHTNESS: Range = { name: 'Brightness', min: 0, max: 100, unit: '%', whole: true }
export const LEDOUT_VOLTS = { min: 1.2, max: 3.1 }
export const BLINK_SUPPLY: Range = { name: 'The PCA9901 supply', min: 2.7, max: 5.5, unit: 'V' }
