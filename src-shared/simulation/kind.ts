import type { Level } from '../signals/trace'
import { inRange, type Range } from '../values/range'

/** What is physically wrong at a chip. Pins are given by their places. */
export type ChipDefect =
  | { type: 'open'; pin: string }
  | { type: 'short'; pins: [string, string] }
  | { type: 'stuck'; pin: string; level: Level }
  | { type: 'unpowered'; pin: string }
  /** `factor` multiplies its value: a missing resistor's is Infinity, and a missing capacitor's 0. */
  | { type: 'part'; pin: string; part: string; factor: number }
  /** One that the chip's model knows by the fault's name. `pin` is where it shows. */
  | { type: 'own'; pin: string }

/** What is physically wrong between the adapter and the chips. */
export type WireDefect =
  | { type: 'cut'; signals: string[] }
  | { type: 'held'; signal: string; level: Level }
  | { type: 'touching'; signals: [string, string] }

export type FaultField = { label: string; initial: string } & (
  { choices: string[]; titleOf?(choice: string): string | undefined } | { range: Range }
)

/** The one declaration of a kind of fault, from which its names, its form in the window and its coverage all follow. */
export interface FaultKind<Defect> {
  title: string
  /** A fault's name, with `{0}` for the first field's value, and so on. */
  template: string
  fields: FaultField[]
  /** Undefined for values that do not go together. */
  defect(values: string[]): Defect | undefined
  /** The values that coverage tries. Left out, every combination of the fields' choices. */
  singles?: string[][]
}

export function choice(label: string, choices: string[], initial = 0): FaultField {
  return { label, choices, initial: choices[initial] ?? choices[0] }
}

export function counting(count: number): string[] {
  return Array.from({ length: count }, (_, index) => String(index))
}

export function faultName({ template }: Pick<FaultKind<unknown>, 'template'>, values: string[]): string {
  return template.replace(/\{(\d)\}/g, (_, field: string) => values[Number(field)])
}

/** The fields' values, if the name is of this kind. */
export function valuesOf({ template, fields }: FaultKind<unknown>, name: string): string[] | undefined {
  const pattern = template
    .replaceAll('.', '\\.')
    .replace(/\{(\d)\}/g, (mark, field: string, at: number, whole: string) =>
      whole.indexOf(mark) === at ? '([^,]+?)' : `\\${Number(field) + 1}`,
    )
  const values = new RegExp(`^${pattern}$`).exec(name)?.slice(1)
  const fits = (field: FaultField, value: string): boolean =>
    'choices' in field
      ? field.choices.includes(value)
      : /^[+-]?\d+(\.\d+)?$/.test(value) && inRange(Number(value), field.range)
  return values?.every((value, index) => fits(fields[index], value)) ? values : undefined
}

export function singlesOf({ singles, fields }: FaultKind<unknown>): string[][] {
  return (
    singles ??
    fields.reduce<string[][]>(
      (rows, field) => rows.flatMap((row) => ('choices' in field ? field.choices : []).map((each) => [...row, each])),
      [[]],
    )
  )
}

/** `led-open:0.0 to 7.7`, for an error that lists what a board takes. */
export function usageOf(kind: FaultKind<unknown>): string {
  const isPair = kind.template.includes(',')
  const initials = kind.fields.map(({ initial }) => initial)
  if (isPair) return faultName(kind, initials)
  const ends = kind.fields.map((field) =>
    'choices' in field ? [field.choices[0], field.choices.at(-1)] : [field.range.min, field.range.max],
  )
  const [first, last] = [0, 1].map((end) =>
    faultName(
      kind,
      ends.map((pair) => `${pair[end]}`),
    ),
  )
  return first === last ? first : `${first} to ${last.split(':')[1]}`
}
