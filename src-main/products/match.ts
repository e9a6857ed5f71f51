import { BenchError } from '@shared/errors'
import type { ProductsState } from '@shared/products/api'
import { checkedSerial, matchEach } from '../board-test/serial'

const MOST_LISTED = 6

/** Those whose pattern it matches. A product without a pattern takes any other serial, but only while it is the current one. */
export function productsFor(written: string, { all, currentId }: ProductsState): number[] {
  const serial = checkedSerial(written, {})
  const patterned = all.filter(({ serialPattern }) => serialPattern !== null)
  const patterns = patterned.map(({ serialPattern }) => serialPattern as string)
  const hits = matchEach(
    [serial, written.trim()],
    patterns,
    (index) => `The serial pattern of "${patterned[index]?.name}"`,
  )
  const found = patterned.filter((_, index) => hits[index])
  if (found.length) return found.map(({ id }) => id)
  if (!patterned.some(({ id }) => id === currentId)) return [currentId]
  const listed = patterned.slice(0, MOST_LISTED).map(({ name, serialPattern }) => `${name} takes ${serialPattern}`)
  const more = patterned.length > MOST_LISTED ? `; and ${patterned.length - MOST_LISTED} more` : ''
  throw new BenchError('input', `The serial "${serial}" matches no product's pattern. ${listed.join('; ')}${more}`)
}
