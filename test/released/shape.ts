// The shape of a JSON value or of a type, and how a later one may differ from a released one.

/** `kinds` are `string`, `number`, `boolean`, `null`, `absent`, `object`, `list` or `any`, or a "quoted" word. */
export interface Shape {
  kinds: Set<string>
  /** A list's items are under `[]`, and the values of a table with free keys under `*`. */
  fields: Map<string, Shape>
}

export const ITEMS = '[]'
export const VALUES = '*'
/** Their keys are data, such as the names of measurements. */
const TABLES = ['limits', 'glassMaps', 'channels']

export function shapeOfKind(kind: string, fields: [string, Shape][] = []): Shape {
  return { kinds: new Set([kind]), fields: new Map(fields) }
}

const isField = (name: string): boolean => name !== ITEMS && name !== VALUES

/** What any of them may be. A field that one of the objects lacks may be absent. */
export function eitherOf(shapes: Shape[]): Shape {
  const names = new Set(shapes.flatMap(({ fields }) => [...fields.keys()]))
  const field = (name: string): Shape[] =>
    shapes.flatMap(({ kinds, fields }) => fields.get(name) ?? (isField(name) && kinds.has('object') ? ABSENT : []))
  return {
    kinds: new Set(shapes.flatMap(({ kinds }) => [...kinds])),
    fields: new Map([...names].map((name) => [name, eitherOf(field(name))])),
  }
}
const ABSENT = shapeOfKind('absent')

export function shapeOf(value: unknown, name = ''): Shape {
  if (value === null) return shapeOfKind('null')
  if (typeof value !== 'object') return shapeOfKind(typeof value)
  const all = (key: string): [string, Shape][] => {
    const items = Object.values(value).map((item) => shapeOf(item))
    return items.length ? [[key, eitherOf(items)]] : []
  }
  if (Array.isArray(value)) return shapeOfKind('list', all(ITEMS))
  if (TABLES.includes(name)) return shapeOfKind('object', all(VALUES))
  return shapeOfKind(
    'object',
    Object.entries(value).map(([key, item]) => [key, shapeOf(item, key)]),
  )
}

const baseOf = (kind: string): string => (kind.startsWith('"') ? 'string' : kind)
const allows = ({ kinds }: Shape, kind: string): boolean => [kind, baseOf(kind), 'any'].some((each) => kinds.has(each))

/**
 * What would break a program that was written against `released`. An output may gain fields and words, but no other
 * kind of value. An input may gain anything that need not be given.
 */
export function breaks(released: Shape, now: Shape, role: 'input' | 'output', path = ''): string[] {
  if (released.kinds.has('any')) return []
  // No program can have read the answer of a method that gave none.
  if (role === 'output' && [...released.kinds].join() === 'absent') return []
  const bases = ({ kinds }: Shape): string[] => [...kinds].map(baseOf)
  const isLost = (kind: string): boolean =>
    !allows(now, kind) && (role === 'input' || !['null', 'absent', ...bases(now)].includes(kind))
  const isNew = (kind: string): boolean => !bases(released).includes(baseOf(kind))
  const lost = [...released.kinds].filter(isLost).map((kind) => `${path} is no longer ${kind}`)
  if (lost.length) return lost

  const gained =
    role === 'output'
      ? [...now.kinds].filter(isNew).map((kind) => `${path} may now be ${kind}`)
      : [...now.fields]
          .filter(([name]) => released.kinds.has('object') && isField(name) && !released.fields.has(name))
          .filter(([, field]) => !allows(field, 'absent'))
          .map(([name]) => `${path}.${name} must now be given`)
  const inFields = [...released.fields].flatMap(([name, field]) => {
    const fieldNow = now.fields.get(name)
    if (fieldNow) return breaks(field, fieldNow, role, `${path}.${name}`)
    // An empty list says nothing of its items.
    return isField(name) ? [`${path}.${name} is gone`] : []
  })
  return [...gained, ...inFields]
}

/** As a fixture has it: the kinds alone, or the fields, with any kind that they do not imply under `=`. */
export type WrittenShape = string | { [name: string]: WrittenShape }

const containerOf = (fields: Shape['fields']): string => (fields.has(ITEMS) ? 'list' : 'object')

export function writtenShape({ kinds, fields }: Shape): WrittenShape {
  if (!fields.size) return [...kinds].sort().join('|')
  const others = [...kinds].filter((kind) => kind !== containerOf(fields)).sort()
  return {
    ...(others.length && { '=': others.join('|') }),
    ...Object.fromEntries([...fields].map(([name, field]) => [name, writtenShape(field)])),
  }
}

export function readShape(written: WrittenShape): Shape {
  if (typeof written === 'string') return { kinds: new Set(written.split('|')), fields: new Map() }
  const { '=': others, ...rest } = written
  const fields = new Map(Object.entries(rest).map(([name, field]) => [name, readShape(field)]))
  return { kinds: new Set([containerOf(fields), ...(others ? readShape(others).kinds : [])]), fields }
}
