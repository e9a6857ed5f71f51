import { z } from 'zod'
import { halfWidth, plural } from './format'
import { inRange, rangeRule, type Range } from './range'

// The window's content security policy forbids the code generation that zod would otherwise try.
z.config({ jitless: true, customError: inPlainWords })

const KINDS: Record<string, string> = {
  array: 'a list, written [a, b] or with "- " before each item',
  object: 'fields, each written "name: value"',
  record: 'fields, each written "name: value"',
  string: 'one piece of text',
  number: 'one number',
  int: 'a whole number',
  boolean: 'yes or no',
}

/** For a rule that has no words of its own. */
function inPlainWords(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.code === 'invalid_type') return KINDS[issue.expected] && `must be ${KINDS[issue.expected]}`
  if (issue.code === 'invalid_value') return `must be one of ${issue.values.join(', ')}`
  if (issue.code !== 'too_big' && issue.code !== 'too_small') return undefined
  const [side, bound] = issue.code === 'too_big' ? ['most', issue.maximum] : ['least', issue.minimum]
  if (issue.origin === 'array') return `must have at ${side} ${plural(Number(bound), 'item')}`
  if (issue.origin === 'string') return `must be at ${side} ${plural(Number(bound), 'character')}`
  return issue.inclusive ? `must be at ${side} ${bound}` : `must be ${side === 'most' ? 'under' : 'over'} ${bound}`
}

/** A number within a range. The unit lets a file spell it `3,3 V` or `4k7`. */
export function ranged(range: Range): z.ZodNumber {
  return z
    .number({ error: rangeRule(range) })
    .refine((value) => inRange(value, range), { error: (issue) => `${rangeRule(range)}, not ${String(issue.input)}` })
    .meta({ unit: range.unit })
}

export function text(maxLength = 200): z.ZodString {
  return z.string().trim().min(1, 'must not be empty').max(maxLength, `must be at most ${maxLength} characters`)
}

/** An adapter pin by its printed name, such as `D2`, `A0` or `IO5`. */
export const pinName = text(8).overwrite(halfWidth).toUpperCase()

/** What the silkscreen calls some parts. `boardProblems` reads and counts them. */
export const designators = z
  .union([text(40_000), z.array(text(200)).max(4096)], { error: 'must be designators, such as U1, U2, U5-U8' })
  .optional()

/** The version field that every stored format starts with. */
export function formatVersion<Version extends number>(version: Version): z.ZodLiteral<Version> {
  return z.literal(version, {
    error: ({ input }) =>
      typeof input === 'number' && input > version
        ? `this is version ${input}, written by a newer Pinbench; this one reads version ${version}`
        : `must be ${version}`,
  })
}
