import { seededRandom } from '@shared/simulation/random'
import type { Corruption } from './bridge'

/** Changes one byte in so many, on average, in each direction. */
export function lineNoise(oneIn: number, seed = 1): Corruption {
  const random = seededRandom(seed)
  return (byte) => (random() * oneIn < 1 ? byte ^ (1 + Math.floor(random() * 255)) : byte)
}
