// What a board's silkscreen calls its parts, and how a board file lists them in few characters.
import { plural } from '../values/format'

/** `U1-U4, U9`, or `D101-D108 then +100`. A YAML list is read as its items with commas between. */
type WrittenDesignators = string | string[]

/** A field of a chip's section that names some of the board's parts. */
export interface DesignatorList {
  field: string
  written: WrittenDesignators | undefined
  noun: string
  /** In the order of the list: each chip as a finding names it, or the place of each pin that has such a part on it. */
  parts(): string[]
}

const DESIGNATOR = /^(?=.*\d)[\p{L}\d_]{1,16}$/u
const NUMBERED = /^(.*?)(\d{1,9})(\D*)$/
const RULE = /[ ,;]THEN ?([+-]) ?(\d{1,6})$/
const THROUGH = /\s*(?:\.{2,3}|[-…]|\sTO\s)\s*/g
const EXAMPLES = 'Write a list such as U1, U2, U5-U8, or a start and a rule such as U1 then +1'

class Refusal extends Error {}

function refuse(message: string): never {
  throw new Refusal(message)
}

function split(designator: string): { before: string; digits: string; after: string } {
  const [, before, digits, after] = NUMBERED.exec(designator) as RegExpExecArray
  return { before, digits, after }
}

/** `D08` raised by 1 is `D09`. */
function raised(designator: string, by: number): string {
  const { before, digits, after } = split(designator)
  const number = Number(digits) + by
  if (number < 0) refuse(`counting down from ${designator} goes below 0`)
  return before + `${number}`.padStart(digits.startsWith('0') ? digits.length : 0, '0') + after
}

/** One designator, or a range that counts up or down. */
function runOf(item: string): { first: string; step: number; length: number } {
  const ends = item.split('-')
  if (ends.length > 2 || !ends.every((end) => DESIGNATOR.test(end)))
    refuse(`"${item.slice(0, 40)}" is not a designator or a range. ${EXAMPLES}`)
  const [from, to = from] = ends.map(split)
  if (to.before + to.after !== '' && (to.before !== from.before || to.after !== from.after))
    refuse(`both ends of ${item} must have the same letters`)
  const span = Number(to.digits) - Number(from.digits)
  return { first: ends[0], step: Math.sign(span), length: Math.abs(span) + 1 }
}

function expand(written: WrittenDesignators, count: number, noun: string): string[] {
  const text = [written]
    .flat()
    .join(' ')
    .replace(/\s+/g, ' ')
    .replace(/[\u2010-\u2015\u2212]/g, '-')
    .trim()
    .toUpperCase()
  const rule = RULE.exec(text)
  const items = text.slice(0, rule?.index).replace(THROUGH, '-').split(/[ ,;]/).filter(Boolean)
  const runs = items.map(runOf)
  const listed = runs.reduce((sum, { length }) => sum + length, 0)
  if (listed > count || listed === 0 || (!rule && listed < count))
    refuse(`this names ${plural(listed, noun)}, but the board has ${count}`)
  const group = runs.flatMap(({ first, step, length }) => Array.from({ length }, (_, n) => raised(first, n * step)))
  const rise = rule ? Number(rule[1] + rule[2]) : 0
  return Array.from({ length: count }, (_, n) => raised(group[n % listed], Math.floor(n / listed) * rise))
}

/** Each part with its designator, or what is wrong with the list. */
export function readDesignators({ written, noun, parts }: DesignatorList): {
  named: [string, string][]
  problem?: string
} {
  const all = written === undefined ? [] : parts()
  if (written === undefined || all.length === 0) return { named: [] }
  try {
    return { named: expand(written, all.length, noun).map((designator, index) => [all[index], designator]) }
  } catch (error) {
    if (error instanceof Refusal) return { named: [], problem: error.message }
    throw error
  }
}

/** By part. A part that the board does not name is left out. */
export function designatorsOf(lists: DesignatorList[]): Map<string, string> {
  return new Map(lists.flatMap((list) => readDesignators(list).named))
}
