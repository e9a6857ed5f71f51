import { choice, counting, type ChipDefect, type FaultKind } from '../../simulation/kind'
import type { Range } from '../../values/range'

export const DAC_BITS = 8
const DAC_OFFSET: Range = { name: 'The offset', min: -1000, max: 1000, unit: 'mV' }
const atOfdout = (): ChipDefect => ({ type: 'own', pin: 'OFDOUT' })

export const CCD_FAULTS: FaultKind<ChipDefect>[] = [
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
