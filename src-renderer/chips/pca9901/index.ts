import { Lightbulb } from '@lucide/vue'
import { defineAsyncComponent as lazy, h } from 'vue'
import { blinkCurrentMa } from '@shared/chips/pca9901/facts'
import { significant } from '@shared/values/format'
import type { WindowChip } from '../chip'
import { designator, forwardVolts, levelShifter, ohms, packages, supplyVolts } from '../fields'
import BlinkCapture from './BlinkCapture.vue'
import BlinkLamp from './BlinkLamp.vue'
import BlinkTimeline from './BlinkTimeline.vue'

export const pca9901: WindowChip<'blink'> = {
  view: { icon: Lightbulb, component: lazy(() => import('./BlinkView.vue')) },
  needsTiming: true,
  form: {
    start: () => ({
      package: 'TSSOP8',
      supplyVolts: 5,
      isetOhms: 47_000,
      ledForwardVolts: 2,
      levelShifter: false,
      pins: { CTRL: 'D7', LEDOUT: 'A3' },
    }),
    fields: {
      package: packages({ TSSOP8: 8, WLCSP6: 6 }),
      supplyVolts,
      ledForwardVolts: forwardVolts,
      isetOhms: { label: 'ISET resistor', unit: 'Ω', empty: 'none' },
      designator,
      ledDesignator: { label: 'LED designator', empty: 'such as D1' },
    },
    flags: { levelShifter },
  },
  surroundings({ isetOhms }) {
    return {
      parts: isetOhms ? { RSET: { value: ohms(isetOhms) } } : {},
      pullDowns: { LEDOUT: 'without it the pin floats while the LED is off, and may read as lit' },
      notes: [
        `The LED goes from LEDOUT to ground. ${isetOhms ? 'The resistor on ISET' : 'Leaving ISET open'} sets ${significant(blinkCurrentMa(isetOhms), 3)} mA.`,
      ],
    }
  },
  prompt: {
    expected: ({ elements }) => (elements.length ? h(BlinkTimeline, { elements }) : h('p', 'The LED is dark.')),
    simulated: (_picture, _config, { model }) => h(BlinkLamp, { lit: model.lit }),
  },
  capturePicture: (picture) => h(BlinkCapture, { picture }),
}
