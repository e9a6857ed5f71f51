import type { CcdChanges } from '@shared/chips/tda9962/api'
import { CLAMP_CODE, DAC_CODE, GAIN_CODE, GUARANTEED_GAIN_CODE } from '@shared/chips/tda9962/facts'
import { polarityWord, RANGE_36_DB, REGISTER } from '@shared/chips/tda9962/registers'
import type { CcdConfig } from '@shared/chips/tda9962/schema'
import { BenchError } from '@shared/errors'
import type { Level } from '@shared/signals/trace'
import { requireInRange, type Range } from '@shared/values/range'
import { measureFinely, set, shiftBits, US, wait, type Op, type ShiftBus } from '../../pins/program'

/** Figure 10 asks for 10 ns, and a clock of at most 10 MHz; the rest is margin for bench wiring. */
const EDGE_NS = 100
const BUS: ShiftBus = { clock: 'SCLK', data: 'SDATA', setupNs: EDGE_NS, highNs: EDGE_NS, holdNs: EDGE_NS }
const PAUSE = wait(EDGE_NS)
/** Ten time constants of OFDOUT's 2 kΩ into 1 nF of wiring. */
const SETTLE_NS = 20 * US
const ADDRESS: Range = { name: 'A register address', min: 0, max: 4, whole: true }
const DATA: Range = { name: 'Register data', min: 0, max: 0xfff, whole: true }

export interface Word {
  address: number
  data: number
}

/** Puts a word in the first latch layer. SEN rises while the 16th clock is HIGH, so that clock's fall takes it (figure 9). */
export function sendWord({ bitOrder }: CcdConfig, { address, data }: Word): Op[] {
  const word = (requireInRange(address, ADDRESS) << 12) | requireInRange(data, DATA)
  const bits = Array.from(
    { length: 16 },
    (_, index) => ((word >> (bitOrder === 'msb-first' ? 15 - index : index)) & 1) as Level,
  )
  return [
    set('SEN', 0),
    shiftBits(BUS, bits.slice(0, 15)),
    set('SDATA', bits[15]),
    PAUSE,
    set('SCLK', 1),
    PAUSE,
    set('SEN', 1),
    PAUSE,
    set('SCLK', 0),
    PAUSE,
  ]
}

/** A whole pulse has the active edge whichever polarity the chip has. */
export const PULSE_VSYNC: Op[] = [set('VSYNC', 1), PAUSE, set('VSYNC', 0), PAUSE]

/** With VSYNC tied to SEN, the second copy's SEN edges load the first. */
export function writeWord(config: CcdConfig, word: Word): Op[] {
  const sent = sendWord(config, word)
  return [...sent, ...(config.pins.VSYNC ? PULSE_VSYNC : sent)]
}

export function measureOfdout(readings: number): Op[] {
  return [wait(SETTLE_NS), measureFinely('OFDOUT', readings)]
}

/** The words for some changes. The range is widened before a gain that needs it. */
export function wordsFor({ gainCode, dacCode, clampCode, polarity, range36Db }: CcdChanges): Word[] {
  const needs36Db = gainCode !== undefined && requireInRange(gainCode, GAIN_CODE) > GUARANTEED_GAIN_CODE
  if (needs36Db && range36Db === false)
    throw new BenchError('input', `In the 24 dB range the gain code must be from 0 to ${GUARANTEED_GAIN_CODE}.`)
  const wide = needs36Db || range36Db
  const values: [number, number | undefined][] = [
    [REGISTER.polarity, polarity && polarityWord(polarity)],
    [REGISTER.range, wide === undefined ? undefined : Number(wide) * RANGE_36_DB],
    [REGISTER.gain, gainCode],
    [REGISTER.dac, dacCode === undefined ? undefined : requireInRange(dacCode, DAC_CODE)],
    [REGISTER.clamp, clampCode === undefined ? undefined : requireInRange(clampCode, CLAMP_CODE)],
  ]
  return values.flatMap(([address, data]) => (data === undefined ? [] : [{ address, data }]))
}
