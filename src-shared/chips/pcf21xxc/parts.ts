import type { Range } from '../../values/range'

export const LCD_SUPPLY: Range = { name: 'The LCD driver supply', min: 2.25, max: 6, unit: 'V' }

export const MAX_DRIVERS = 8
export const DRIVER_NUMBER: Range = { name: 'The driver', min: 0, max: MAX_DRIVERS - 1, whole: true }
/** The oscillator's resistor that, with a part's `ratedPf`, gives its `frameHz`. */
export const RATED_OHMS = 1e6

/** §6 and §11. */
export const LCD_PARTS = {
  pcf2100c: {
    name: 'PCF2100C',
    outputs: 20,
    backplanes: 2,
    frameHz: { min: 60, typical: 75, max: 100 },
    ratedPf: 680,
  },
  pcf2111c: {
    name: 'PCF2111C',
    outputs: 32,
    backplanes: 2,
    frameHz: { min: 60, typical: 75, max: 100 },
    ratedPf: 680,
  },
  pcf2112c: {
    name: 'PCF2112C',
    outputs: 32,
    backplanes: 1,
    frameHz: { min: 30, typical: 35, max: 50 },
    ratedPf: 1500,
  },
}

export type LcdPart = keyof typeof LCD_PARTS
export const LCD_PART_NAMES = Object.keys(LCD_PARTS) as [LcdPart, ...LcdPart[]]

/** Drivers share CLB and DATA; the first has DLEN, the others DLEN2, DLEN3 and so on (§7.7). */
export function enableSignal(driver: number): string {
  return driver === 0 ? 'DLEN' : `DLEN${driver + 1}`
}
