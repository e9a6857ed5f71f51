import { z } from 'zod'
import { halfWidth } from '@shared/values/format'
import { parseQuantity } from '@shared/values/quantity'

const BOOLEANS = new Map([
  ...['true', 'yes', 'on', 'y'].map((word) => [word, true] as const),
  ...['false', 'no', 'off', 'n'].map((word) => [word, false] as const),
])
const NOTHING = new Set(['', '~', 'null', 'Null', 'NULL'])

export type FieldPath = (string | number)[]

/** `Chips per row`, `chips_per_row` and `chipsPerRow` are one name. */
export function looseName(name: string): string {
  return halfWidth(name)
    .toLowerCase()
    .replace(/[\s_-]/g, '')
}

/**
 * Turns YAML read as plain strings into the types that a schema wants, forgiving letter case, units and decimal commas.
 * What it cannot convert it leaves alone, for the schema to refuse.
 */
export function coerce(
  value: unknown,
  schema: z.ZodType,
  refuse: (path: FieldPath, message: string) => never,
  path: FieldPath = [],
): unknown {
  if (schema instanceof z.ZodOptional || schema instanceof z.ZodDefault) {
    const absent = value === null || (typeof value === 'string' && NOTHING.has(value.trim()))
    return absent ? undefined : coerce(value, schema.unwrap() as z.ZodType, refuse, path)
  }
  if (typeof value === 'string') return coerceScalar(value, schema, (message) => refuse(path, message))
  if (Array.isArray(value))
    return schema instanceof z.ZodArray
      ? value.map((item, index) => coerce(item, schema.element as z.ZodType, refuse, [...path, index]))
      : value
  if (typeof value !== 'object' || value === null) return value

  const fields = new Map<string, unknown>()
  for (const [written, field] of Object.entries(value)) {
    const [name, fieldSchema] = findField(schema, written.trim()) ?? refuse([...path, written], unknownField(schema))
    if (fields.has(name)) refuse([...path, written], 'is given twice')
    fields.set(name, coerce(field, fieldSchema, refuse, [...path, written]))
  }
  return Object.fromEntries([...fields].filter(([, field]) => field !== undefined))
}

function findField(schema: z.ZodType, written: string): [string, z.ZodType] | undefined {
  if (schema instanceof z.ZodRecord) return [written, schema.valueType as z.ZodType]
  if (!(schema instanceof z.ZodObject)) return undefined
  if (Object.hasOwn(schema.shape, written)) return [written, schema.shape[written]]
  return Object.entries<z.ZodType>(schema.shape).find(([name]) => looseName(name) === looseName(written))
}

function unknownField(schema: z.ZodType): string {
  if (schema instanceof z.ZodObject) return `is not a known field. Use ${Object.keys(schema.shape).join(', ')}`
  return schema instanceof z.ZodArray ? 'must be in a list item, which starts with "- "' : 'is not expected here'
}

function coerceScalar(written: string, schema: z.ZodType, refuse: (message: string) => never): unknown {
  if (schema instanceof z.ZodBoolean)
    return BOOLEANS.get(halfWidth(written).trim().toLowerCase()) ?? refuse(`must be yes or no, not "${written}"`)
  if (schema instanceof z.ZodEnum)
    return (
      schema.options.find((option) => looseName(`${option}`) === looseName(written)) ??
      refuse(`must be one of ${schema.options.join(', ')}, not "${written}"`)
    )
  if (schema instanceof z.ZodNumber || schema instanceof z.ZodLiteral) {
    const unit = schema.meta()?.unit as string | undefined
    return (
      parseQuantity(written, unit) ??
      refuse(`"${written}" is not a clear number${unit ? ` of ${unit}` : ''}. Write it like 4700 or 4.7`)
    )
  }
  return written
}
