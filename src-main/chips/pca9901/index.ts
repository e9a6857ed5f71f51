import type { Handlers } from '@shared/api/method'
import type { blinkMethods } from '@shared/chips/pca9901/api'
import type { BlinkConfig } from '@shared/chips/pca9901/schema'
import type { Chip } from '../chip'
import { blinkCapture } from './capture'
import { BlinkCircuit } from './circuit'
import { addBlinkCommands } from './commands'
import { BlinkControls } from './controls'
import { BlinkModel } from './model'
import { blinkAppearance, blinkPrompts, blinkSight } from './sight'
import { BLINK_STEPS, blinkAspects } from './steps'

export const pca9901 = {
  handlers: ({ controls, model }): Handlers<typeof blinkMethods> => ({
    'blink.train': ({ elements }) => controls().train(elements),
    'blink.once': () => controls().once(),
    'blink.run': () => controls().run(),
    'blink.stop': () => controls().stop(),
    'blink.bypass': ({ brightnessPercent }) => controls().bypass(brightnessPercent),
    'blink.reset': () => controls().reset(),
    'blink.history': () => model()?.history() ?? { nowMs: 0, ctrl: [], ledout: [] },
  }),
  addCommands: addBlinkCommands,
  capture: blinkCapture,
  prompts: blinkPrompts,
  sight: blinkSight,
  appearance: blinkAppearance,
  createModel: (_config, observer) => new BlinkModel(observer),
  createCircuit: (config, surroundings) => new BlinkCircuit(config, surroundings),
  createControls: (config, bus) => new BlinkControls(config, bus),
  steps: BLINK_STEPS,
  aspects: blinkAspects,
} satisfies Chip<BlinkConfig, BlinkControls, BlinkCircuit>
