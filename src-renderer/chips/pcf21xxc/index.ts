import { RectangleEllipsis } from '@lucide/vue'
import { defineAsyncComponent as lazy, h, type VNode } from 'vue'
import { frameRateHz, LCD_PARTS, outputPlace, RATED_OHMS } from '@shared/chips/pcf21xxc/facts'
import { BLANK, glassOf, glassSegments, type LcdPattern } from '@shared/chips/pcf21xxc/glass'
import { lcdPackages } from '@shared/chips/pcf21xxc/packages'
import type { LcdConfig } from '@shared/chips/pcf21xxc/schema'
import type { Marking, WindowChip } from '../chip'
import { designators, levelShifter, ohms, supplyVolts } from '../fields'
import LcdCapture from './LcdCapture.vue'
import LcdGlass from './LcdGlass.vue'

function drawGlass(config: LcdConfig, driver: number, pattern: LcdPattern | null, marking?: Partial<Marking>): VNode {
  const { part } = config.drivers[driver]
  return h(LcdGlass, { glass: glassOf(config, driver), part, pattern, mode: marking?.onPick && 'pick', ...marking })
}

export const pcf21xxc: WindowChip<'lcd'> = {
  view: { icon: RectangleEllipsis, component: lazy(() => import('./LcdView.vue')) },
  form: {
    start: ({ glass }) => ({
      drivers: [{ part: 'pcf2111c', glass: 'meter' }],
      supplyVolts: 5,
      levelShifter: false,
      pins: { DLEN: 'D8', CLB: 'D9', DATA: 'D10', BP1: 'A4' },
      glassMaps: { meter: glass.meter },
    }),
    fields: {
      supplyVolts,
      oscillatorOhms: { label: 'Oscillator resistor', unit: 'Ω', empty: 'as rated' },
      oscillatorPf: { label: 'Oscillator capacitor', unit: 'pF', empty: 'as rated' },
      designators,
    },
    flags: { levelShifter },
    editor: lazy(() => import('./LcdDrivers.vue')),
  },
  /** Figures 1 to 3, and 11 for the slaves. */
  surroundings(config) {
    const { drivers, oscillatorOhms = RATED_OHMS, oscillatorPf = LCD_PARTS[drivers[0].part].ratedPf } = config
    const { min, max } = frameRateHz(config)
    const shared = lcdPackages(config).map(({ chip, pins }) => {
      const own = pins.filter(({ name }) => name.startsWith('BP') || name === 'DATA').reverse()
      return `${chip} has ${own.map(({ name, number }) => `${name} on pin ${number}`).join(', ')}`
    })
    return {
      parts: {
        RO: { value: ohms(oscillatorOhms) },
        CO: { value: oscillatorPf < 1000 ? `${oscillatorPf} pF` : `${oscillatorPf / 1000} nF`, toSupply: true },
      },
      notes: [
        `The oscillator gives a frame frequency of ${min} to ${max} Hz.`,
        drivers.length > 1 && `Join each slave's backplanes to those of #0. ${shared.join('; ')}.`,
      ],
    }
  },
  prompt: {
    expected: ({ driver, pattern }, config, marking) => drawGlass(config, driver, pattern, marking),
    simulated: ({ driver }, config, { model }) => drawGlass(config, driver, model.drivers[driver].visible),
    markable: true,
  },
  faultMaps: (config, places) =>
    config.drivers.flatMap((_, driver) => {
      const marked = glassSegments(glassOf(config, driver))
        .filter(({ output }) => places.includes(outputPlace(driver, output)))
        .map(({ id }) => id)
      return marked.length ? [drawGlass(config, driver, BLANK, { marked })] : []
    }),
  capturePicture: (picture) => h(LcdCapture, { picture }),
}
