import type { Range } from '../values/range'

/** What a user can give for a scope's capture. A threshold has room for a wrong probe factor. */
export const THRESHOLD: Range = { name: 'The threshold', min: -100, max: 100, unit: 'V' }
export const SUPPLY: Range = { name: 'The supply', min: 1, max: 10, unit: 'V' }
