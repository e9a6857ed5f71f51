import type { ApiPart } from '@shared/api/method'
import { CHIP_KEYS } from '@shared/chips'
import type { chipMethods, ChipTopics } from '@shared/chips/api'
import type { Bench } from '../bench/bench'
import { simulatedChip } from '../bench/simulated-chip'
import { chipFor } from '.'

export function chipsPart(bench: Bench): ApiPart<typeof chipMethods, ChipTopics> {
  const handlers = CHIP_KEYS.map((key) =>
    chipFor(key).handlers({
      controls: () => bench.chip(key),
      model: () => bench.rig?.models().model(key),
      simulated: () => simulatedChip(bench, key),
    }),
  )
  return {
    handlers: Object.assign({}, ...handlers),
    topics: Object.assign({}, ...CHIP_KEYS.map((key) => ({ [key]: () => bench.chipState(key) }))),
  }
}
