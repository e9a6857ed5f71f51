import type { Handlers } from '@shared/api/method'
import type { ccdMethods } from '@shared/chips/tda9962/api'
import type { CcdConfig } from '@shared/chips/tda9962/schema'
import { formatVcd } from '../../pins/vcd'
import type { Chip } from '../chip'
import { ccdCapture } from './capture'
import { CcdCircuit } from './circuit'
import { addCcdCommands } from './commands'
import { CcdControls } from './controls'
import { CcdModel } from './model'
import { wake } from './standby'
import { CCD_STEPS, ccdAspects } from './steps'
import { videoTrace } from './video/export'

export const tda9962 = {
  handlers: ({ controls, simulated }): Handlers<typeof ccdMethods> => ({
    'ccd.set': (changes) => controls().set(changes),
    'ccd.standby': ({ standby }) => controls().standby(standby),
    'ccd.outputs': ({ enabled }) => controls().outputs(enabled),
    'ccd.measure': () => controls().measure(),
    'ccd.sweep': () => controls().sweep(),
    'ccd.exportVideo': ({ scene, peakMv }) => [...formatVcd(videoTrace(simulated(), scene, peakMv))].join(''),
  }),
  addCommands: addCcdCommands,
  capture: ccdCapture,
  createModel: (config, observer) => new CcdModel(config, observer),
  createCircuit: (config, surroundings) => new CcdCircuit(config, surroundings),
  createControls: (config, bus) => new CcdControls(config, bus),
  idle: wake,
  steps: CCD_STEPS,
  aspects: ccdAspects,
} satisfies Chip<CcdConfig, CcdControls, CcdCircuit>
