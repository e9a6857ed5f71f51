import { DEFAULT_POLARITY, polarityWord, REGISTER } from '@shared/chips/tda9962/registers'
import type { CcdConfig } from '@shared/chips/tda9962/schema'
import type { Op, Play } from '../../pins/program'
import { measureOfdout, writeWord, type Word } from './driver'

/** A chip that takes a word in the other order finds its address in SD0 to SD3, and any over 4 is a test mode. */
export function isHarmlessReversed({ data }: Word): boolean {
  const address = [0, 1, 2, 3].reduce((bits, bit) => (bits << 1) | ((data >> bit) & 1), 0)
  return address <= REGISTER.clamp
}

/** Reversed, these two only set the gain. */
export const PROOF_CODES = [0x00, 0xf0]
/** Ends standby. Its three lowest polarities are cleared, so that reversed it only sets the clamp. */
export const WAKE: Word = { address: REGISTER.polarity, data: (polarityWord(DEFAULT_POLARITY) & ~0xf) | 0b0100 }
/** Under the 0.44 V that is left of the proof's swing with the top bit stuck. */
const LEAST_SWING_VOLTS = 0.3
const READINGS = 4

export interface OrderProof {
  follows: 'this order' | 'the other order' | 'neither'
  /** OFDOUT at `PROOF_CODES`, sent in the board's own order. */
  volts: number[]
}

/** Finds the order in which words reach the DAC, with words that are harmless both ways. */
export async function proveOrder(play: Play, config: CcdConfig, first: Word[]): Promise<OrderProof> {
  const voltsIn = async (bitOrder: CcdConfig['bitOrder']): Promise<number[]> => {
    const write = (word: Word): Op[] => writeWord({ ...config, bitOrder }, word)
    const dac = (data: number): Word => ({ address: REGISTER.dac, data })
    const swing = PROOF_CODES.flatMap((code) => [...write(dac(code)), ...measureOfdout(READINGS)])
    return (await play([...first.flatMap(write), ...swing, ...write(dac(0))])).volts
  }
  const swings = ([low, high]: number[]): boolean => high - low > LEAST_SWING_VOLTS
  const volts = await voltsIn(config.bitOrder)
  if (swings(volts)) return { follows: 'this order', volts }
  return { follows: swings(await voltsIn(otherOrder(config))) ? 'the other order' : 'neither', volts }
}

export function otherOrder({ bitOrder }: CcdConfig): CcdConfig['bitOrder'] {
  return bitOrder === 'msb-first' ? 'lsb-first' : 'msb-first'
}

export function otherOrderAdvice(config: CcdConfig): string {
  return `This chip takes its words in the other order. Set bitOrder to ${otherOrder(config)} in the board settings.`
}
