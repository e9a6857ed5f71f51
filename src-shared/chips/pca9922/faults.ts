import { choice, counting, type ChipDefect, type FaultKind } from '../../simulation/kind'
import { fittedLeds, ledPlace, litLeds } from './matrix'
import { CHANNELS } from './ranges'
import type { LedConfig } from './schema'

export function ledFaults(config: LedConfig): FaultKind<ChipDefect>[] {
  const leds = litLeds(fittedLeds(config))
  const atLed = (title: string, name: string, type: 'open' | 'own'): FaultKind<ChipDefect> => ({
    title,
    template: `${name}:{0}.{1}`,
    fields: [choice('Chip', counting(config.chain)), choice('LED', counting(CHANNELS))],
    defect: (led) => ({ type, pin: led.join('.') }),
    singles: leds.map(({ chip, channel }) => [`${chip}`, `${channel}`]),
  })
  return [
    atLed('LED open', 'led-open', 'open'),
    atLed('LED shorted', 'led-short', 'own'),
    // Only a camera can tell, and coverage has none.
    { ...atLed('LED dim', 'led-dim', 'own'), singles: [] },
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
