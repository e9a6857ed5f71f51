import type { Handlers } from '@shared/api/method'
import type { lcdMethods } from '@shared/chips/pcf21xxc/api'
import type { LcdConfig } from '@shared/chips/pcf21xxc/schema'
import type { Chip } from '../chip'
import { lcdCapture } from './capture'
import { LcdCircuit } from './circuit'
import { addLcdCommands } from './commands'
import { LcdControls } from './controls'
import { lcdFiles } from './glass-files'
import { LcdModel } from './model'
import { lcdAppearance, lcdPrompts, lcdSight } from './sight'
import { LCD_ASPECTS, LCD_STEPS } from './steps'

export const pcf21xxc = {
  handlers: ({ controls }): Handlers<typeof lcdMethods> => ({
    'lcd.show': ({ driver, text }) => controls().show(driver, text),
    'lcd.segments': ({ driver, pattern }) => controls().segments(driver, pattern),
    'lcd.walk': ({ driver, stepMs }) => controls().walk(driver, stepMs),
    'lcd.stop': () => controls().stop(),
    'lcd.measure': () => controls().measure(),
    // These two load zod and the YAML parser at first use, so that `decode` starts without them.
    'setup.readGlass': async ({ name, base64 }) => (await import('./glass-upload')).uploadedGlass(base64, name),
    'setup.formatGlass': async (glass) => (await import('../../files/yaml')).formatYaml(glass),
  }),
  addCommands: addLcdCommands,
  files: lcdFiles,
  capture: lcdCapture,
  prompts: lcdPrompts,
  sight: lcdSight,
  appearance: lcdAppearance,
  createModel: (config, observer) => new LcdModel(config, observer),
  createCircuit: (config, surroundings) => new LcdCircuit(config, surroundings),
  createControls: (config, bus) => new LcdControls(config, bus),
  steps: LCD_STEPS,
  aspects: () => LCD_ASPECTS,
} satisfies Chip<LcdConfig, LcdControls, LcdCircuit>
