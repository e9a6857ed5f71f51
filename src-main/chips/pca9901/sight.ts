import type { BlinkModelState, BlinkTypes } from '@shared/chips/pca9901/api'
import { formatElements, sequenceMs } from '@shared/chips/pca9901/facts'
import type { BlinkConfig } from '@shared/chips/pca9901/schema'
import { set } from '../../pins/program'
import type { Appearance, Prompts, Sight } from '../sight'
import { ENTER_BYPASS, RESET_FROM_ANY_STATE } from './driver'

const GLANCE_MS = 50
const SHORTEST_WATCH_MS = 1000

export const blinkPrompts: Prompts<BlinkConfig, BlinkModelState, BlinkTypes['prompt']> = {
  draw: ({ elements }) => [elements.length ? `ON/OFF ${formatElements(elements)} ms` : 'dark'],

  async judge({ elements }, _config, eye) {
    const seen = new Set<boolean>()
    for (let watchedMs = 0; watchedMs < Math.max(SHORTEST_WATCH_MS, sequenceMs(elements)); watchedMs += GLANCE_MS) {
      seen.add(eye.glance().lit)
      await eye.wait(GLANCE_MS)
    }
    return { yes: elements.length ? seen.size === 2 : !seen.has(true), wrong: [] }
  },
}

const PLACE = 'LEDOUT'
/** Longer than the pause in the sequence that a step shows. */
const STAYS_DARK_MS = 1200

export const blinkSight: Sight<BlinkConfig, BlinkTypes['prompt']> = {
  kind: 'lamp',
  title: 'Blinker LED',
  places: () => [PLACE],
  isOptional: ({ pins }) => pins.LEDOUT !== undefined,
  build: ({ isetOhms, ledForwardVolts }) => [isetOhms, ledForwardVolts],
  show: (_config, places) => [...RESET_FROM_ANY_STATE, ...(places.has(PLACE) ? [...ENTER_BYPASS, set('CTRL', 1)] : [])],
  expected: ({ elements }) => ({
    spots: [{ place: PLACE, name: PLACE, isOn: elements.length > 0 }],
    ...(elements.length
      ? { rhythmMs: elements.flatMap(({ onMs, offMs }) => [onMs, offMs]) }
      : { holdsMs: STAYS_DARK_MS }),
  }),
}

export const blinkAppearance: Appearance<BlinkConfig, BlinkModelState> = {
  drawing: () => ({ width: 24, height: 24, shapes: [{ strokes: [[12, 12, 12, 12]], radius: 4, group: 0 }] }),
  shades: ({ lit }) => [lit ? 'on' : 'off'],
}
