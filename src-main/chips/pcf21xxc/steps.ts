import { frameRateHz } from '@shared/chips/pcf21xxc/facts'
import { BLANK } from '@shared/chips/pcf21xxc/glass'
import type { LcdConfig } from '@shared/chips/pcf21xxc/schema'
import { intervalUncertaintyNs, whyUnplayable } from '../../pins/capabilities'
import { watch } from '../../pins/program'
import { ALWAYS, NO_BOARD, type Aspect, type Step } from '../step'
import { loadPattern, measureFrameRate } from './driver'
import { GlassCheck } from './glass-check'

const frequency: Step<LcdConfig> = {
  run: 'lcd.frequency',
  title: 'LCD frame frequency',
  needs: ['BP1'],
  obstacle: (_config, capabilities) => whyUnplayable([watch('BP1', 0)], capabilities) ?? undefined,
  measures(config) {
    const { min, max } = frameRateHz(config)
    return { 'Frame frequency': { unit: 'Hz', limit: { min, max } } }
  },
  async execute({ config, capabilities, play, record, blame }) {
    const { frameHz, spanNs } = await measureFrameRate(play, config)
    if (frameHz === 0)
      return blame({
        at: ['BP1'],
        next: ['OSC', 'VDD', 'VSS'],
        summary: 'BP1 does not swing, and a steady voltage ruins the glass: power the board off',
        causes: [
          'BP1 is open, shorted or bridged',
          'The oscillator is stopped: check its resistor and capacitor',
          'No supply',
          NO_BOARD,
        ],
      })
    const uncertaintyNs = intervalUncertaintyNs(spanNs, capabilities)
    const side = record('Frame frequency', frameHz, (frameHz * uncertaintyNs) / (spanNs - uncertaintyNs))
    if (side)
      blame({
        at: ['OSC'],
        next: ['BP1'],
        summary: `The frame frequency is too ${side}`,
        causes: ['A wrong or missing oscillator resistor or capacitor', 'Flux leaking across them'],
      })
  },
}

const segments: Step<LcdConfig> = {
  run: 'lcd.segments',
  title: 'LCD segments open or bridged',
  isInFullPlan: ALWAYS,
  async execute(context) {
    const { config, play, note } = context
    for (const driver of config.drivers.keys()) {
      const isReadable = await new GlassCheck(context, driver).run()
      await play(loadPattern(config, driver, BLANK))
      if (!isReadable && driver < config.drivers.length - 1)
        return note('The drivers after this one were not looked at.')
    }
  },
}

export const LCD_STEPS = [frequency, segments]

export const LCD_ASPECTS: Aspect[] = [
  { what: 'the frame frequency, and so whether the glass has a steady voltage on it', testedBy: [frequency.run] },
  { what: 'the bus and the segments', testedBy: [segments.run] },
  { what: 'faint segments', testedBy: [segments.run], needsCamera: true },
]
