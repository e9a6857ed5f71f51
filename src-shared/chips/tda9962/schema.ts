import { z } from 'zod'
import { designators, pinName, ranged } from '../../values/schema'
import { CCD_SUPPLY } from './ranges'

export const ccdConfigSchema = z.strictObject({
  supplyVolts: ranged(CCD_SUPPLY),
  /** The datasheet's text does not give it. `msb-first` is A3 to A0, then SD11 to SD0; `lsb-first` is the reverse. */
  bitOrder: z.enum(['msb-first', 'lsb-first']).default('msb-first'),
  designator: designators,
  levelShifter: z.boolean().default(false),
  /** Without a pin, VSYNC is tied to SEN, and STDBY and ADC_OE (the chip's OE) are tied LOW. */
  pins: z.strictObject({
    SDATA: pinName,
    SCLK: pinName,
    SEN: pinName,
    VSYNC: pinName.optional(),
    STDBY: pinName.optional(),
    ADC_OE: pinName.optional(),
    OFDOUT: pinName.optional(),
  }),
})

export type CcdConfig = z.output<typeof ccdConfigSchema>
