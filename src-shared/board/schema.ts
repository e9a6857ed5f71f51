import { z } from 'zod'
import { taughtSchema } from '../camera/taught'
import { chipSections } from '../chips/api'
import { formatVersion, ranged, text } from '../values/schema'
import { HEADERS, type HeaderName } from './headers'

const milliamps = (name: string): z.ZodNumber => ranged({ name, min: 0, max: 10_000, unit: 'mA' })
const currentRange = (name: string): z.ZodObject<{ min: z.ZodNumber; max: z.ZodNumber }, z.core.$strict> =>
  z.strictObject({ min: milliamps(name), max: milliamps(name) })

const railSchema = z.strictObject({
  volts: ranged({ name: "The rail's voltage", min: 2, max: 30, unit: 'V' }),
  limitMa: ranged({ name: "The supply's current limit", min: 10, max: 10_000, unit: 'mA' }),
  /** The whole board with all outputs dark. Left out, it follows from the datasheets and `otherMa`. */
  idleMa: currentRange('The idle current').optional(),
  /** What the board's other parts draw. */
  otherMa: currentRange("The other parts' current").optional(),
  /** It feeds whatever runs at another voltage than the rail's. */
  regulator: z.enum(['linear', 'switching']).optional(),
})

export const boardSchema = z.strictObject({
  version: formatVersion(1),
  name: text(),
  /** Oldest first: see `productKeyOf`. */
  formerNames: z.array(text()).optional(),
  adapter: z.strictObject({
    header: z.enum(Object.keys(HEADERS) as [HeaderName]).default('uno'),
    logicVolts: ranged({ name: "The adapter's logic level", min: 1.8, max: 5.5, unit: 'V' }),
    /** In each line that the adapter drives, to protect its pins. */
    seriesOhms: ranged({ name: "The adapter's series resistor", min: 100, max: 2200, unit: 'Ω' }).optional(),
  }),
  ambientCelsius: ranged({ name: 'The ambient temperature', min: -40, max: 85, unit: '°C' }).optional(),
  /** The rail that a bench supply feeds. */
  power: railSchema.optional(),
  ...chipSections,
  taught: taughtSchema.optional(),
})

export type Board = z.output<typeof boardSchema>
