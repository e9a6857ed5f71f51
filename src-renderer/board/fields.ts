// The board's own fields, as the form names them. Each chip has its own in its `setup.ts`.
import { HEADERS } from '@shared/board/headers'
import { CHIP_FACTS, CHIP_KEYS } from '@shared/chips'
import { ROOM_CELSIUS } from '@shared/chips/tolerances'
import type { FieldPath } from '@shared/drafts/merge'
import { CHIPS } from '../chips'
import type { ChipForm } from '../chips/chip'
import { choices } from '../chips/fields'
import type { PlacedField } from '../drafts/fields'

export const NAME = { label: 'Name', path: ['name'] }
export const HEADER = {
  label: 'Wired to',
  path: ['adapter', 'header'],
  choices: Object.entries(HEADERS).map(([value, { title }]) => ({ value, label: title })),
}
export const LOGIC = { label: 'Logic level', path: ['adapter', 'logicVolts'], unit: 'V' }
export const SERIES = {
  label: 'Resistor in each driven line',
  path: ['adapter', 'seriesOhms'],
  unit: 'Ω',
  empty: 'none',
}
export const AMBIENT = { label: 'Ambient temperature', path: ['ambientCelsius'], unit: '°C', empty: `${ROOM_CELSIUS}` }

export const RAIL = [
  { label: 'Rail', path: ['power', 'volts'], unit: 'V' },
  { label: 'Current limit', path: ['power', 'limitMa'], unit: 'mA' },
  {
    label: 'Regulator on the board',
    path: ['power', 'regulator'],
    choices: choices({ linear: 'Linear', switching: 'Switching' }),
    empty: 'None',
  },
]
export const RAIL_RANGES = [
  { name: 'idleMa', label: 'Idle current', flag: 'Give the idle current, in place of the datasheets’' },
  { name: 'otherMa', label: 'Other parts', flag: 'Allow for the current of other parts' },
] as const

export const endsOf = ({ name, label }: (typeof RAIL_RANGES)[number]): PlacedField[] => [
  { label: `${label}, least`, path: ['power', name, 'min'], unit: 'mA' },
  { label: `${label}, most`, path: ['power', name, 'max'], unit: 'mA' },
]

export function boardLabel(path: FieldPath): string {
  const [section, name, signal] = path
  const chip = CHIP_KEYS.find((key) => key === section)
  if (chip) {
    const { fields, flags }: Pick<ChipForm<Record<string, unknown>>, 'fields' | 'flags'> = CHIPS[chip].form
    const setting = name === 'pins' ? signal : (fields[name]?.label ?? flags[name])
    return setting ? `${CHIP_FACTS[chip].title}: ${setting}` : CHIP_FACTS[chip].title
  }
  const own = [NAME, HEADER, LOGIC, SERIES, AMBIENT, ...RAIL, ...RAIL_RANGES.flatMap(endsOf)]
  const field = own.find((each) => each.path.join() === path.join())
  return field?.label ?? (section === 'taught' ? "The camera's teaching" : 'Supply rail')
}
