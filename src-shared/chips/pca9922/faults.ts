import { choice, counting, type ChipDefect, type FaultKind } from '../../simulation/kind'
import { fittedLeds, ledPlace, litLeds } from './matrix'
import { CHANNELS } from './ranges'
import type { LedConfig } from './schema'

export function ledFaults(config: LedConfig): FaultKind<ChipDefect>[] {
  const leds = litLeds(fittedLeds(config))
  const atLed = {
    fields: [choice('Chip', counting(config.chain)), choice('LED', counting(CHANNELS))],
    singles: leds.map(({ chip, channel }) => [`${chip}`, `${channel}`]),
  }
  return [
    {
      title: 'LED open',
      template: 'led-open:{0}.{1}',
      ...atLed,
      defect: (led) => ({ type: 'open', pin: led.join('.') }),
    },
    {
      title: 'LED shorted',
      template: 'led-short:{0}.{1}',
      ...atLed,
      defect: (led) => ({ type: 'own', pin: led.join('.') }),
    },
    {
      title: 'LED dim',
      template: 'led-dim:{0}.{1}',
      fields: atLed.fields,
      defect: (led) => ({ type: 'own', pin: led.join('.') }),
      // Only a camera can tell, and coverage has none.
      singles: [],
    },
    {
      title: 'Chain broken',
      template: 'chain-break:{0}',
      fields: [choice('Before chip', counting(config.chain))],
      defect: ([chip]) => ({ type: 'open', pin: `${chip}.SDI` }),
    },
    {
      title: 'No LED supply',
      template: 'led-supply-open',
      fields: [],
      defect: () => leds[0] && { type: 'own', pin: ledPlace(leds[0]) },
    },
  ]
}
