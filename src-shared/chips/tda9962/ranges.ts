import type { Range } from '../../values/range'

export const CCD_SUPPLY: Range = { name: 'The TDA9962 supply', min: 2.7, max: 3.6, unit: 'V' }
