import { z } from 'zod'
import { halfWidth } from '../../values/format'
import { designators, pinName, ranged } from '../../values/schema'
import { CHAIN_LENGTH, CHANNELS, LED_SUPPLY } from './ranges'

export const ledConfigSchema = z.strictObject({
  chain: ranged(CHAIN_LENGTH).default(1),
  chipsPerRow: ranged({ ...CHAIN_LENGTH, name: 'Chips per row' }).default(1),
  /** The side of each chip's eight LEDs that LED0 is on. */
  led0: z.enum(['left', 'right']).default('left'),
  /** Every second row runs the other way. */
  serpentine: z.boolean().default(false),
  package: z.enum(['DIP16', 'TSSOP16', 'HVQFN20']).default('DIP16'),
  /** For the ST2221A and STP08CDC596, on which a fault reads 0. */
  invertedErrors: z.boolean().default(false),
  supplyVolts: ranged(LED_SUPPLY),
  ledSupplyVolts: ranged({ name: 'The LED supply', min: 1.5, max: 5.5, unit: 'V' }).default(5),
  ledForwardVolts: ranged({ name: 'The LED forward voltage', min: 1, max: 5, unit: 'V' }).default(3),
  rextOhms: ranged({ name: 'R_EXT', min: 100, max: 10_000, unit: 'Ω' }),
  /** In series with each LED. */
  seriesOhms: ranged({ name: "An LED's series resistor", min: 0, max: 10_000, unit: 'Ω' }).optional(),
  /** Outputs with no LED on them. */
  unusedOutputs: z
    .array(
      z
        .string()
        .trim()
        .overwrite(halfWidth)
        .regex(/^(0|[1-9]\d{0,2})\.[0-7]$/, 'must name a chip and an output, such as 1.6'),
    )
    .max(CHAIN_LENGTH.max * CHANNELS)
    .optional(),
  /** From the chip nearest the adapter; the LEDs from its LED0 on, leaving out `unusedOutputs`. */
  designators,
  ledDesignators: designators,
  levelShifter: z.boolean().default(false),
  /** Without a pin, OE is tied LOW. */
  pins: z.strictObject({ SDI: pinName, CLK: pinName, LE: pinName, OE: pinName.optional(), SDO: pinName.optional() }),
})

export type LedConfig = z.output<typeof ledConfigSchema>
