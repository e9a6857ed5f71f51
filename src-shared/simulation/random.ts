/** Uniform on [0, 1). */
export type Random = () => number

/** A 32-bit counter through an integer hash, so that neighbouring seeds give unrelated runs. */
export function seededRandom(seed: number): Random {
  let counter = mix(seed)
  return () => mix((counter = (counter + 0x9e3779b9) | 0)) / 2 ** 32
}

function mix(value: number): number {
  const first = Math.imul(value ^ (value >>> 16), 0x85ebca6b)
  const second = Math.imul(first ^ (first >>> 13), 0xc2b2ae35)
  return (second ^ (second >>> 16)) >>> 0
}

/** Uniform within `spread` either side of 0. */
export function within(random: Random, spread: number): number {
  return (2 * random() - 1) * spread
}

/** Mean 0, standard deviation 1 (Box–Muller). */
export function gaussian(random: Random): number {
  return Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random())
}
