import { choice, counting, type ChipDefect, type FaultKind } from '../../simulation/kind'
import { requireInRange, type Range } from '../../values/range'
import { CURRENT_METER, INSPECTION, type ChipFacts, type SignalFacts } from '../facts'
import { ccdPackage, packagePinOf } from './packages'
import { CCD_SUPPLY, DAC_BITS, DAC_CODE, GAIN_CODE, GAIN_DB } from './ranges'
import type { CcdConfig } from './schema'

export * from './ranges'

export const DAC_FULL_SCALE_VOLTS = 1
/** Table 9 gives only the typical figures, so the ranges are ours. */
export const ACTIVE_MA = { min: 25, typical: 43, max: 60 }
export const STANDBY_MA = { min: 0.5, typical: 1.5, max: 3 }

/** Figure 7. */
export function gainDb(code: number): number {
  return GAIN_DB.min + (36 * code) / GAIN_CODE.max
}

export function gainCodeFor(db: number): number {
  return Math.round(((requireInRange(db, GAIN_DB) - GAIN_DB.min) * GAIN_CODE.max) / 36)
}

export function dacVolts(code: number): number {
  return (DAC_FULL_SCALE_VOLTS * code) / DAC_CODE.max
}

const output = (name: string, more: Partial<SignalFacts> = {}): SignalFacts => ({
  name,
  role: 'output',
  safeLevel: 0,
  chip: 'TDA9962',
  packagePin: packagePinOf(name),
  ...more,
})

const DAC_OFFSET: Range = { name: 'The offset', min: -1000, max: 1000, unit: 'mV' }
const atOfdout = (): ChipDefect => ({ type: 'own', pin: 'OFDOUT' })

const CCD_FAULTS: FaultKind<ChipDefect>[] = [
  {
    title: 'DAC offset',
    template: 'dac-offset:{0}',
    fields: [{ label: 'Offset', range: DAC_OFFSET, initial: '60' }],
    defect: atOfdout,
    singles: [['60'], ['-60']],
  },
  {
    title: 'DAC bit stuck',
    template: 'dac-stuck-bit:{0}',
    fields: [choice('Bit', counting(DAC_BITS))],
    defect: atOfdout,
  },
  // A wrong board file, not a wrong board, so coverage leaves it out.
  { title: 'Chip with the other bit order', template: 'ccd-bit-order', fields: [], defect: atOfdout, singles: [] },
]

export const ccdFacts: ChipFacts<CcdConfig> = {
  title: 'CCD front end',
  family: 'TDA9962',
  parts: ['tda9962'],
  celsius: { min: -20, max: 75 },
  maxSupplyVolts: CCD_SUPPLY.max,
  idleMa: () => ACTIVE_MA,
  packages: (config) => [ccdPackage(config)],
  designators: ({ designator }) => [
    { field: 'designator', written: designator, noun: 'chip', parts: () => ['TDA9962'] },
  ],
  signals: () => [
    output('SDATA'),
    // With SEN HIGH, a clock could take whatever the shift register holds as a word.
    output('SCLK', { harmlessPulse: { with: 'SEN' } }),
    output('SEN', { safeLevel: 1 }),
    output('VSYNC', { optional: true }),
    output('STDBY', { optional: true }),
    output('ADC_OE', { optional: true }),
    {
      name: 'OFDOUT',
      role: 'analog',
      maxVolts: DAC_FULL_SCALE_VOLTS,
      optional: true,
      chip: 'TDA9962',
      packagePin: packagePinOf('OFDOUT'),
    },
  ],
  inputVolts: () => ({ maxLow: 0.8, minHigh: 2, maxHigh: 5.5, max: 5.5 }),
  problems: () => [],
  instrumentFor({ name, role }) {
    if (name === 'STDBY') return CURRENT_METER
    const isPlain = role === 'supply' || role === 'ground' || /^(S[DCE]|VSYNC|TEST|OFDOUT)/.test(name)
    return isPlain ? INSPECTION : 'a logic analyser on the video outputs, with a CCD signal'
  },
  faults: () => CCD_FAULTS,
}
