import type { Handlers } from '@shared/api/method'
import type { lcdMethods } from '@shared/chips/pcf21xxc/api'
import type { ChipAccess } from '../chip'
import type { LcdControls } from './controls'

export function lcdHandlers({ controls }: ChipAccess<LcdControls>): Handlers<typeof lcdMethods> {
  return {
    'lcd.show': ({ driver, text }) => controls().show(driver, text),
    'lcd.segments': ({ driver, pattern }) => controls().segments(driver, pattern),
    'lcd.walk': ({ driver, stepMs }) => controls().walk(driver, stepMs),
    'lcd.stop': () => controls().stop(),
    'lcd.measure': () => controls().measure(),
    // These two load zod and the YAML parser at first use, so that `decode` starts without them.
    'setup.readGlass': async ({ name, base64 }) => (await import('./glass-upload')).uploadedGlass(base64, name),
    'setup.formatGlass': async (glass) => (await import('../../files/yaml')).formatYaml(glass),
  }
}
