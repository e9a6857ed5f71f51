import type { Handlers } from '@shared/api/method'
import type { ledMethods } from '@shared/chips/pca9922/api'
import { CHAIN_LENGTH } from '@shared/chips/pca9922/facts'
import type { LedConfig } from '@shared/chips/pca9922/schema'
import type { Chip } from '../chip'
import { ledCapture } from './capture'
import { LedCircuit } from './circuit'
import { addLedCommands } from './commands'
import { LedControls } from './controls'
import { darken, shortened } from './current'
import { LedModel } from './model'
import { ledAppearance, ledPrompts, ledSight } from './sight'
import { LED_STEPS, ledAspects } from './steps'

export const pca9922 = {
  handlers: ({ controls }): Handlers<typeof ledMethods> => ({
    'led.show': ({ picture }) => controls().show(picture),
    'led.enable': ({ enabled }) => controls().enable(enabled),
    'led.walk': ({ fps }) => controls().walk(fps),
    'led.scroll': ({ text, fps }) => controls().scroll(text, fps),
    'led.stop': () => controls().stop(),
    'led.detect': () => controls().detect(),
  }),
  addCommands: addLedCommands,
  options: [{ field: 'chain', description: "the number of PCA9922, in place of the board's", range: CHAIN_LENGTH }],
  capture: ledCapture,
  prompts: ledPrompts,
  sight: ledSight,
  appearance: ledAppearance,
  createModel: (config, observer) => new LedModel(config, observer),
  createCircuit: (config, surroundings) => new LedCircuit(config, surroundings),
  createControls: (config, bus) => new LedControls(config, bus),
  idle: darken,
  shortened,
  steps: LED_STEPS,
  aspects: ledAspects,
} satisfies Chip<LedConfig, LedControls, LedCircuit>
