import { choice, type ChipDefect, type FaultKind } from '../../simulation/kind'
import { glassOf, usedOutputs } from './glass'
import { outputPlace } from './packages'
import { LCD_PARTS } from './parts'
import type { LcdConfig } from './schema'

export function lcdFaults(config: LcdConfig): FaultKind<ChipDefect>[] {
  const outputs = config.drivers.flatMap(({ part }, driver) =>
    Array.from({ length: LCD_PARTS[part].outputs }, (_, index) => outputPlace(driver, index + 1)),
  )
  const used = config.drivers.flatMap((_, driver) => {
    const own = usedOutputs(glassOf(config, driver))
    return own.map((output) => ({ driver, output, hasNext: own.includes(output + 1) }))
  })
  return [
    {
      title: 'LCD output open',
      template: 'lcd-open:{0}',
      fields: [choice('Output', outputs)],
      defect: ([pin]) => ({ type: 'open', pin }),
      singles: used.map(({ driver, output }) => [outputPlace(driver, output)]),
    },
    {
      title: 'LCD outputs bridged',
      template: 'lcd-bridge:{0},{1}',
      fields: [choice('Output', outputs), choice('Bridged to', outputs, 1)],
      defect: ([first, second]) => (first === second ? undefined : { type: 'short', pins: [first, second] }),
      singles: used
        .filter(({ hasNext }) => hasNext)
        .map(({ driver, output }) => [outputPlace(driver, output), outputPlace(driver, output + 1)]),
    },
    {
      title: 'LCD segment faint',
      template: 'lcd-faint:{0}/{1}',
      fields: [choice('Output', outputs), choice('Backplane', ['BP1', 'BP2'])],
      defect: ([pin]) => ({ type: 'own', pin }),
      // Only a camera can tell, and coverage has none.
      singles: [],
    },
  ]
}
