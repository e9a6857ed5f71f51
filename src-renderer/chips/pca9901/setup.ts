import { blinkCurrentMa } from '@shared/chips/pca9901/facts'
import type { BlinkConfig } from '@shared/chips/pca9901/schema'
import { significant } from '@shared/values/format'
import type { ChipForm, Surroundings } from '../chip'
import { designator, forwardVolts, levelShifter, ohms, packages, supplyVolts } from '../fields'

export const form: ChipForm<BlinkConfig> = {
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
}

export function surroundings({ isetOhms }: BlinkConfig): Surroundings {
  return {
    parts: isetOhms ? { RSET: { value: ohms(isetOhms) } } : {},
    pullDowns: { LEDOUT: 'without it the pin floats while the LED is off, and may read as lit' },
    notes: [
      `The LED goes from LEDOUT to ground. ${isetOhms ? 'The resistor on ISET' : 'Leaving ISET open'} sets ${significant(blinkCurrentMa(isetOhms), 3)} mA.`,
    ],
  }
}
