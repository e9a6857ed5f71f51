import type { Level } from '../../signals/trace'

/** Table 7. Higher addresses are test modes. */
export const REGISTER = { gain: 0, dac: 1, clamp: 2, polarity: 3, range: 4 } as const
export const REGISTER_NAMES = ['PGA gain', 'OFDOUT DAC', 'ADC clamp', 'Polarity', 'Gain range']
export const RANGE_36_DB = 1 << 7
export const WORD_BITS = 16

/** By address; null until written, as the chip has no documented power-on values and nothing reads back. */
export type CcdRegisters = (number | null)[]

/** Register 3 (tables 8 to 10). */
export const POLARITY_BITS = {
  clpdmActiveHigh: 0,
  clpobActiveHigh: 1,
  blkActiveHigh: 3,
  shpShdActiveHigh: 4,
  clkRising: 5,
  oeActiveLow: 6,
  standbyActiveHigh: 7,
  vsyncFalling: 8,
} as const
/** Register 3's SD2 and SD9, which must always be 1 (table 7). */
export const ALWAYS_SET = (1 << 2) | (1 << 9)

export type Polarity = Record<keyof typeof POLARITY_BITS, boolean>

export const DEFAULT_POLARITY: Polarity = {
  clpdmActiveHigh: true,
  clpobActiveHigh: true,
  blkActiveHigh: true,
  shpShdActiveHigh: true,
  clkRising: true,
  oeActiveLow: true,
  standbyActiveHigh: true,
  vsyncFalling: false,
}

export function polarityWord(polarity: Polarity): number {
  return Object.entries(POLARITY_BITS).reduce(
    (word, [name, bit]) => (polarity[name as keyof Polarity] ? word | (1 << bit) : word),
    ALWAYS_SET,
  )
}

export function polarityOf(word: number): Polarity {
  return Object.fromEntries(
    Object.entries(POLARITY_BITS).map(([name, bit]) => [name, ((word >> bit) & 1) === 1]),
  ) as Polarity
}

/** What the registers and the two mode pins amount to; null where a register it depends on is unknown. */
export interface CcdSettings {
  gainCode: number | null
  dacCode: number | null
  clampCode: number | null
  polarity: Polarity | null
  range36Db: boolean | null
  standby: boolean | null
  outputsEnabled: boolean | null
}

export function settingsOf(registers: CcdRegisters, standbyPin: Level, oePin: Level): CcdSettings {
  const [gain, dac, clamp, polarityBits, range] = registers
  const range36Db = range === null ? null : (range & RANGE_36_DB) !== 0
  const polarity = polarityBits === null ? null : polarityOf(polarityBits)
  return {
    gainCode: gain === null ? null : Math.min(383, gain & (range36Db ? 0x1ff : 0xff)),
    dacCode: dac === null ? null : dac & 0xff,
    clampCode: clamp === null ? null : clamp & 0x7f,
    polarity,
    range36Db,
    standby: polarity && polarity.standbyActiveHigh === (standbyPin === 1),
    outputsEnabled: polarity && polarity.oeActiveLow === (oePin === 0),
  }
}
