import { z } from 'zod'
import { designators, formatVersion, pinName, ranged, text } from '../../values/schema'
import { glassSegments, MAX_DIGITS, MAX_SYMBOL_CHARS } from './glass'
import { enableSignal, LCD_PART_NAMES, LCD_SUPPLY, MAX_DRIVERS } from './parts'

const segmentAddress = z
  .string()
  .trim()
  .toUpperCase()
  .regex(/^S([1-9]|[12]\d|3[0-2])(\/BP[12])?$/, 'must name an output and a backplane, such as S7/BP1')

const digit = z.strictObject({
  a: segmentAddress,
  b: segmentAddress,
  c: segmentAddress,
  d: segmentAddress,
  e: segmentAddress,
  f: segmentAddress,
  g: segmentAddress,
})

/** Dots sit after a digit, counted from 1 at the left; a label is printed above the digits. */
const symbol = z.strictObject({
  name: text(MAX_SYMBOL_CHARS),
  at: segmentAddress,
  shape: z.enum(['label', 'dot', 'upper-dot']).default('label'),
  after: ranged({ name: 'The digit before a dot', min: 1, max: MAX_DIGITS, whole: true }).optional(),
})

export const glassSchema = z
  .strictObject({
    version: formatVersion(1),
    name: text(),
    digits: z.array(digit).max(MAX_DIGITS).default([]),
    symbols: z.array(symbol).max(64).default([]),
  })
  .superRefine((glass, context) => {
    const refuse = (path: (string | number)[], message: string): void =>
      context.addIssue({ code: 'custom', path, message })
    glass.symbols.forEach(({ shape, after }, index) => {
      if (shape !== 'label' && !(after && after <= glass.digits.length))
        refuse(['symbols', index], `a dot needs "after": a digit from 1 to ${glass.digits.length}`)
    })
    const ids = glassSegments(glass).map(({ id }) => id)
    const twice = ids.find((id, index) => ids.indexOf(id) !== index)
    if (twice) refuse(['digits'], `${twice} is used for two segments`)
    if (ids.length === 0) refuse(['digits'], 'a glass needs at least one digit or symbol')
  })

const enablePins: Record<string, z.ZodOptional<z.ZodString>> = Object.fromEntries(
  Array.from({ length: MAX_DRIVERS }, (_, driver) => [enableSignal(driver), pinName.optional()]),
)

export const lcdConfigSchema = z.strictObject({
  /** The first is the master. `glass` names a built-in map, an entry of `glassMaps`, or a file beside the board's. */
  drivers: z
    .array(z.strictObject({ part: z.enum(LCD_PART_NAMES), glass: text() }))
    .min(1)
    .max(MAX_DRIVERS),
  supplyVolts: ranged(LCD_SUPPLY),
  /** At the master's OSC pin. Left out, they are the datasheet's. */
  oscillatorOhms: ranged({ name: 'The oscillator resistor', min: 100_000, max: 2_200_000, unit: 'Ω' }).optional(),
  oscillatorPf: ranged({ name: 'The oscillator capacitor', min: 100, max: 10_000, unit: 'pF' }).optional(),
  /** In the order of `drivers`. */
  designators,
  levelShifter: z.boolean().default(false),
  pins: z.strictObject({ ...enablePins, CLB: pinName, DATA: pinName, BP1: pinName.optional() }) as z.ZodType<
    Partial<Record<string, string>>
  >,
  /** A loaded board holds every map that its drivers name. */
  glassMaps: z.record(z.string(), glassSchema).default({}),
})

export type LcdConfig = z.output<typeof lcdConfigSchema>
