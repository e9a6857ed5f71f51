// The fields of a value that is being edited. One that should be a number holds its text while that cannot be read.
import type { z } from 'zod'
import type { Problem } from '@shared/chips/facts'
import type { FieldPath } from '@shared/drafts/merge'
import { capitalised } from '@shared/values/format'
import type { Field } from '../chips/fields'

export interface PlacedField extends Field {
  path: FieldPath
}

type Tree = Record<string | number, unknown>

/** How a board file's names are said in the form. */
const FORM_WORDS: [RegExp, string][] = [
  [/ \((levelShifter|power\.regulator)\)/, ''],
  [/power\.limitMa/, 'the current limit'],
  [/adapter\.seriesOhms/, 'resistor in each driven line'],
]

export function valueAt(value: object, path: FieldPath): unknown {
  return path.reduce<unknown>((tree, step) => (tree as Tree | undefined)?.[step], value)
}

export function withValue<Value extends object>(whole: Value, path: FieldPath, value: unknown): Value {
  const changed = structuredClone(whole)
  ;(valueAt(changed, path.slice(0, -1)) as Tree)[path[path.length - 1]] = value
  return changed
}

/** What a file's own rules refuse. */
export function schemaProblems(schema: z.ZodType, value: object): Problem[] {
  return (schema.safeParse(value).error?.issues ?? []).map(({ path: keys, message }) => {
    const path = keys as FieldPath
    const word = valueAt(value, path)
    // A list of words is edited in one field.
    return typeof path.at(-1) === 'number' && typeof word === 'string'
      ? { severity: 'error', path: path.slice(0, -1), message: `"${word}" ${message}` }
      : { severity: 'error', path, message }
  })
}

/** A problem as a sentence that names the field as the form does. */
export function sentenceFor({ label, unit }: Field, value: unknown, message: string): string {
  if (unit !== undefined && typeof value === 'string')
    return `${label} needs a number${unit && ` of ${unit}`}${value.trim() && `, such as 4700 or 4.7, not “${value}”`}.`
  const words = FORM_WORDS.reduce((text, [name, said]) => text.replace(name, said), message)
  if (/^(must|is|needs) /.test(words)) return `${label} ${words}.`
  return words.includes(label) ? `${capitalised(words)}.` : `${label}: ${words}.`
}
