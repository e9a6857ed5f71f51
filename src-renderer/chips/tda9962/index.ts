import { Aperture } from '@lucide/vue'
import { defineAsyncComponent as lazy, h } from 'vue'
import type { WindowChip } from '../chip'
import { choices, designator, levelShifter, supplyVolts } from '../fields'
import CcdRegisters from './CcdRegisters.vue'

export const tda9962: WindowChip<'ccd'> = {
  view: { icon: Aperture, component: lazy(() => import('./CcdView.vue')) },
  form: {
    start: () => ({
      supplyVolts: 3,
      bitOrder: 'msb-first',
      levelShifter: false,
      pins: { SDATA: 'D11', SCLK: 'D12', SEN: 'A1', VSYNC: 'A2', STDBY: 'A5', OFDOUT: 'A0' },
    }),
    fields: {
      supplyVolts,
      bitOrder: { label: 'Bit order', choices: choices({ 'msb-first': 'MSB first', 'lsb-first': 'LSB first' }) },
      designator,
    },
    flags: { levelShifter },
    ties: { VSYNC: 'To SEN', STDBY: 'Tied LOW', ADC_OE: 'Tied LOW' },
  },
  /** Table 3 and §11.1. */
  surroundings() {
    return {
      notes: [
        "Take the three capacitors' values from the datasheet's application diagram, figure 11.",
        'Decouple the analog supply pins from the digital ones, with capacitors close to the package.',
      ],
    }
  },
  capturePicture: ({ state: { registers, pending } }) => h(CcdRegisters, { registers, pending }),
}
