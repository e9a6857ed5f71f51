import { choice, counting, type ChipDefect, type FaultKind } from '../../simulation/kind'

const atLedout = (): ChipDefect => ({ type: 'own', pin: 'LEDOUT' })
const COUNTER_BITS = ['ON', 'OFF'].flatMap((counter) => counting(8).map((bit) => counter + bit))

export const BLINK_FAULTS: FaultKind<ChipDefect>[] = [
  { title: 'Blink LED open', template: 'blink-open', fields: [], defect: atLedout },
  { title: 'Blink LED shorted', template: 'blink-short', fields: [], defect: atLedout },
  { title: 'Chip overheated', template: 'blink-overheat', fields: [], defect: atLedout },
  {
    title: 'Counter bit stuck',
    template: 'blink-stuck-bit:{0}',
    fields: [choice('Bit', COUNTER_BITS)],
    defect: atLedout,
  },
]
