import { Grip } from '@lucide/vue'
import { h } from 'vue'
import { CHAIN_LENGTH, ledPin, outputCurrentMa, PACKAGES } from '@shared/chips/pca9922/facts'
import { filledPicture } from '@shared/chips/pca9922/matrix'
import { significant } from '@shared/values/format'
import type { WindowChip } from '../chip'
import { choices, designators, forwardVolts, levelShifter, ohms, packages, supplyVolts } from '../fields'
import LedCapture from './LedCapture.vue'
import LedMatrix from './LedMatrix.vue'
import LedView from './LedView.vue'

export const pca9922: WindowChip<'led'> = {
  // The window opens on this view, so it is not lazy.
  view: { icon: Grip, component: LedView },
  form: {
    start: () => ({
      chain: 8,
      chipsPerRow: 1,
      led0: 'left',
      serpentine: false,
      package: 'DIP16',
      invertedErrors: false,
      supplyVolts: 5,
      ledSupplyVolts: 5,
      ledForwardVolts: 3,
      rextOhms: 910,
      levelShifter: false,
      pins: { SDI: 'D2', CLK: 'D3', LE: 'D4', OE: 'D5', SDO: 'D6' },
    }),
    fields: {
      chain: { label: 'Chain length', unit: 'chips' },
      chipsPerRow: { label: 'Chips per row', unit: 'chips' },
      led0: { label: 'LED0 is at the', choices: choices({ left: 'Left', right: 'Right' }) },
      package: packages(PACKAGES),
      supplyVolts,
      ledSupplyVolts: { label: 'LED supply', unit: 'V' },
      ledForwardVolts: forwardVolts,
      rextOhms: { label: 'R_EXT', unit: 'Ω' },
      seriesOhms: { label: 'LED series resistor', unit: 'Ω', empty: 'none' },
      unusedOutputs: { label: 'Unused outputs', isList: true, empty: 'such as 1.6, 1.7' },
      designators,
      ledDesignators: { label: 'LED designators', empty: 'D1 then +1' },
    },
    ties: { OE: 'Tied LOW' },
    flags: {
      levelShifter,
      serpentine: 'Rows alternate direction',
      invertedErrors: 'A fault reads 0 (ST2221A, STP08CDC596)',
    },
  },
  surroundings(config) {
    const { chain, rextOhms, seriesOhms, ledSupplyVolts } = config
    const pin = (name: string): string => `${name} (pin ${ledPin(config, name)})`
    return {
      parts: { R_EXT: { value: ohms(rextOhms) } },
      notes: [
        chain > 1 && `Join each chip's ${pin('SDO')} to the next one's ${pin('SDI')}.`,
        `Each LED goes from the ${ledSupplyVolts} V LED supply${seriesOhms ? `, through ${ohms(seriesOhms)},` : ''} to one of ${pin('LED0')} to ${pin('LED7')}. R_EXT sets about ${significant(outputCurrentMa(rextOhms), 3)} mA.`,
        !!config.pins.OE &&
          'OE rests HIGH, and would feed an unpowered chip: to change boards while connected, it needs 1 kΩ in series, or a bench supply that Pinbench switches.',
      ],
    }
  },
  prompt: {
    expected: ({ picture }, layout, marking) => h(LedMatrix, { layout, picture, mode: 'pick', ...marking }),
    simulated: (_, layout, { model }) => h(LedMatrix, { layout, picture: model.lit }),
    markable: true,
    beside: true,
  },
  faultMaps(layout, places) {
    const marked = places.filter((place) => /^\d+\.\d$/.test(place))
    return marked.length ? [h(LedMatrix, { layout, picture: filledPicture(layout.chain, 0), marked })] : []
  },
  capturePicture: (picture) => h(LedCapture, { picture }),
  decodeFields: ({ origin, report }) =>
    origin === 'file'
      ? [{ name: 'chain', label: 'Chips in the chain', range: CHAIN_LENGTH, found: report?.chain }]
      : [],
}
