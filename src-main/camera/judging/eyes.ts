export type { Eyes } from '../camera'
