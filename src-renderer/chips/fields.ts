// What the chips' forms and wiring notes are made of.
import { significant } from '@shared/values/format'

export interface Choice {
  value: string
  label: string
}

/** How one setting of a board is edited. With `choices` it is a list, with `unit` a number, and otherwise text. */
export interface Field {
  label: string
  choices?: Choice[]
  unit?: string
  /** Its text is several words, kept as a list. */
  isList?: boolean
  /** What leaving it empty means, where that is allowed. */
  empty?: string
}

export const choices = (labels: Record<string, string>): Choice[] =>
  Object.entries(labels).map(([value, label]) => ({ value, label }))
export const packages = (table: object): Field => ({
  label: 'Package',
  choices: Object.keys(table).map((name) => ({ value: name, label: name })),
})

export const supplyVolts: Field = { label: 'Supply', unit: 'V' }
export const forwardVolts: Field = { label: 'LED forward voltage', unit: 'V' }
export const designator: Field = { label: 'Designator', empty: 'such as U3' }
export const designators: Field = { label: 'Chip designators', empty: 'U1-U4, U9' }
export const levelShifter = 'Level shifter fitted'

export function ohms(value: number): string {
  const [scale, unit] = value >= 1e6 ? [1e6, 'MΩ'] : value >= 1e3 ? [1e3, 'kΩ'] : [1, 'Ω']
  return `${significant(value / scale)} ${unit}`
}
