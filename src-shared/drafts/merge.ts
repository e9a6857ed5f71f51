// Three-way merge of JSON values: what was edited here, with what changed elsewhere since the editing began.
import type { Problem } from '../chips/facts'

export type FieldPath = Problem['path']
export type Fields = Record<string, unknown>

/** A field that both sides changed, each in its own way. */
export interface Conflict {
  path: FieldPath
  mine: unknown
  theirs: unknown
}

export interface Merged<Value> {
  /** Both sides' changes. At a conflict it has mine. */
  value: Value
  /** What to merge against next time: theirs, but the old base at a conflict, which so stays one. */
  base: Value
  conflicts: Conflict[]
}

const isFields = (value: unknown): value is Fields => typeof value === 'object' && !!value && !Array.isArray(value)
const isListOfFields = (value: unknown): value is Fields[] => Array.isArray(value) && value.every(isFields)
const fieldOf = (fields: object, name: string): unknown =>
  Object.hasOwn(fields, name) ? (fields as Fields)[name] : undefined
const namesIn = (...all: object[]): string[] => [...new Set(all.flatMap((fields) => Object.keys(fields)))]

/** As in JSON, a field that is undefined is absent. */
export function isSame(a: unknown, b: unknown): boolean {
  if (a === b) return true
  if (Array.isArray(a) && Array.isArray(b)) return a.length === b.length && a.every((item, at) => isSame(item, b[at]))
  return isFields(a) && isFields(b) && namesIn(a, b).every((name) => isSame(fieldOf(a, name), fieldOf(b, name)))
}

/** An edit without the top-level fields that it left alone. It merges as the whole would, and is far smaller. */
export function difference(base: object, value: object): { base: Fields; value: Fields } {
  const names = namesIn(base, value).filter((name) => !isSame(fieldOf(base, name), fieldOf(value, name)))
  const changedIn = (fields: object): Fields =>
    Object.fromEntries(names.map((name) => [name, fieldOf(fields, name)]).filter(([, each]) => each !== undefined))
  return { base: changedIn(base), value: changedIn(value) }
}

export function merge<Value>(base: unknown, mine: unknown, theirs: Value): Merged<Value> {
  return mergeAt([], base, mine, theirs) as Merged<Value>
}

function mergeAt(path: FieldPath, base: unknown, mine: unknown, theirs: unknown): Merged<unknown> {
  if (isSame(base, mine)) return { value: theirs, base: theirs, conflicts: [] }
  if (isSame(base, theirs) || isSame(mine, theirs)) return { value: mine, base: theirs, conflicts: [] }
  if (isFields(base) && isFields(mine) && isFields(theirs)) return mergeFields(path, base, mine, theirs)
  const lists = [base, mine, theirs]
  const merged = lists.every(isListOfFields) ? mergeLists(path, lists) : undefined
  return merged ?? { value: mine, base, conflicts: [{ path, mine, theirs }] }
}

function mergeFields(path: FieldPath, base: Fields, mine: Fields, theirs: Fields): Merged<Fields> {
  const fields = namesIn(theirs, mine, base).map((name) => ({
    name,
    ...mergeAt([...path, name], fieldOf(base, name), fieldOf(mine, name), fieldOf(theirs, name)),
  }))
  const gathered = (side: 'value' | 'base'): Fields =>
    Object.fromEntries(fields.filter((field) => field[side] !== undefined).map((field) => [field.name, field[side]]))
  return { value: gathered('value'), base: gathered('base'), conflicts: fields.flatMap(({ conflicts }) => conflicts) }
}

/** A plan's step is known by what it runs, so that an edit follows it to a new position. Other items go by position. */
function byIdentity(list: Fields[]): Map<string, Fields> {
  return new Map(
    list.map((item, at) => [`${item.run} ${list.slice(0, at).filter(({ run }) => run === item.run).length}`, item]),
  )
}

/** Undefined if both sides changed which items there are, or if one dropped an item that the other changed. */
function mergeLists(path: FieldPath, lists: Fields[][]): Merged<unknown[]> | undefined {
  const [base, mine, theirs] = lists.map(byIdentity)
  const [baseOrder, myOrder, theirOrder] = [base, mine, theirs].map((items) => [...items.keys()])
  const order = mergeAt(path, baseOrder, myOrder, theirOrder) as Merged<string[]>
  const item = (key: string): Merged<unknown> =>
    mergeAt([...path, order.value.indexOf(key)], base.get(key), mine.get(key), theirs.get(key))
  const dropped = baseOrder.filter((key) => !order.value.includes(key))
  if (order.conflicts.length || dropped.some((key) => item(key).conflicts.length)) return undefined
  const items = order.value.map(item)
  return {
    value: items.map(({ value }) => value),
    // An item that both sides added, each in its own way, has no base. Only its identity is kept, so it stays a conflict.
    base: theirOrder.map((key) => item(key).base ?? { run: theirs.get(key)?.run }),
    conflicts: items.flatMap(({ conflicts }) => conflicts),
  }
}
