import { z } from 'zod'
import { designators, pinName, ranged } from '../../values/schema'
import { LEDOUT_VOLTS, BLINK_SUPPLY } from './ranges'

export const blinkConfigSchema = z.strictObject({
  package: z.enum(['TSSOP8', 'WLCSP6']).default('TSSOP8'),
  supplyVolts: ranged(BLINK_SUPPLY),
  /** Left out when ISET is open. Under 9.84 kΩ, ISET would pass more than its 125 µA maximum (table 4). */
  isetOhms: ranged({ name: 'The ISET resistor', min: 9840, max: 1_000_000, unit: 'Ω' }).optional(),
  ledForwardVolts: ranged({ name: 'The LED forward voltage', ...LEDOUT_VOLTS, unit: 'V' }).default(2),
  designator: designators,
  ledDesignator: designators,
  levelShifter: z.boolean().default(false),
  pins: z.strictObject({ CTRL: pinName, LEDOUT: pinName.optional() }),
})

export type BlinkConfig = z.output<typeof blinkConfigSchema>
