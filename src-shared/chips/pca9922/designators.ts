import { inRange } from '../../values/range'
import { designatorsOf, type DesignatorList } from '../designators'
import { fittedLeds, ledPlace, litLeds, type LedAddress } from './matrix'
import { ledChipName, ledPin } from './packages'
import { CHAIN_LENGTH } from './ranges'
import type { LedConfig } from './schema'

type Named = Pick<LedConfig, 'chain' | 'unusedOutputs' | 'designators' | 'ledDesignators'>

export function ledDesignatorLists(config: Named): DesignatorList[] {
  // A board that is being edited may have any length.
  const fitted = (): number[] => (inRange(config.chain, CHAIN_LENGTH) ? fittedLeds(config) : [])
  return [
    {
      field: 'designators',
      written: config.designators,
      noun: 'chip',
      parts: () => [...fitted().keys()].map(ledChipName),
    },
    {
      field: 'ledDesignators',
      written: config.ledDesignators,
      noun: 'LED',
      parts: () => litLeds(fitted()).map(ledPlace),
    },
  ]
}

const known = new WeakMap<Named, Map<string, string>>()

function designator(config: Named, part: string): string | undefined {
  if (!known.has(config)) known.set(config, designatorsOf(ledDesignatorLists(config)))
  return known.get(config)?.get(part)
}

export const chipDesignator = (config: Named, chip: number): string | undefined => designator(config, ledChipName(chip))
export const ledDesignator = (config: Named, led: LedAddress): string | undefined => designator(config, ledPlace(led))

/** `U7 pin 10, D22`, if the board names the chip or the LED. */
export function designatedLed(config: LedConfig, led: LedAddress): string | undefined {
  const [chip, own] = [chipDesignator(config, led.chip), ledDesignator(config, led)]
  const pin = `${chip ?? ledChipName(led.chip)} pin ${ledPin(config, `LED${led.channel}`)}`
  return own ? `${pin}, ${own}` : chip && `${pin} (LED${led.channel})`
}

/** `LED 2.5` as `LED D22`, and `chip 2` as `U7`. */
export function inLedBoardWords(config: Named, text: string): string {
  return text
    .replace(/(?<=\bLEDs? (?:\d+\.\d(?:,| and) )*)\d+\.\d\b/g, (place) => designator(config, place) ?? place)
    .replace(/\bchip (\d+)\b/gi, (words, chip) => chipDesignator(config, Number(chip)) ?? words)
}
