import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { difference, isSame, merge } from './merge'

const step = (run, max = 1) => ({ run, limits: { F: { max } } })

describe('a three-way merge', () => {
  it('keeps both sides’ changes to different fields, removals among them', () => {
    const base = { name: 'A', led: { chain: 8, rext: 910 }, blink: { volts: 5 } }
    const mine = { name: 'A', led: { chain: 2, rext: 910 } }
    const theirs = { name: 'B', led: { chain: 8, rext: 470 }, blink: { volts: 5 } }
    expect(merge(base, mine, theirs)).toEqual({
      value: { name: 'B', led: { chain: 2, rext: 470 } },
      base: theirs,
      conflicts: [],
    })
  })

  it.each([
    ['both set it', { a: { b: 2 } }, { a: { b: 3 } }, ['a', 'b']],
    ['one removed what the other changed', {}, { a: { b: 3 } }, ['a']],
  ])('has a conflict where %s', (_, mine, theirs, path) => {
    expect(merge({ a: { b: 1 } }, mine, theirs)).toMatchObject({ value: mine, conflicts: [{ path }] })
  })

  it('follows a step to its new position', () => {
    const { value, conflicts } = merge(
      [step('a'), step('b')],
      [step('a'), step('b', 9)],
      [step('new'), step('a', 5), step('b')],
    )
    expect([value, conflicts]).toEqual([[step('new'), step('a', 5), step('b', 9)], []])
  })

  it.each([
    ['an edited step is gone', [step('a'), step('b', 9)], [step('a')]],
    ['a removed step was changed', [step('a')], [step('a'), step('b', 9)]],
    ['both sides rearranged it', [step('b'), step('a')], [step('a'), step('b'), step('c')]],
  ])('has a conflict over a whole list when %s', (_, mine, theirs) => {
    expect(merge([step('a'), step('b')], mine, theirs).conflicts).toEqual([{ path: [], mine, theirs }])
  })

  it('takes a field called "constructor" as any other', () => {
    expect(merge({}, { constructor: 1 }, { a: 1 })).toMatchObject({ value: { constructor: 1, a: 1 }, conflicts: [] })
  })

  it('gives the same again from what is stored of it, with every conflict still there', () => {
    const small = fc.integer({ min: 0, max: 2 })
    const some = (fields) => fc.record(fields, { requiredKeys: [], noNullPrototype: true })
    const steps = fc.array(fc.record({ run: fc.constantFrom('a', 'b'), max: small }), { maxLength: 3 })
    const plan = some({ name: small, section: some({ x: small, y: small }), steps })
    fc.assert(
      fc.property(plan, plan, plan, (base, mine, theirs) => {
        const first = merge(base, mine, theirs)
        const stored = JSON.parse(JSON.stringify(difference(first.base, first.value)))
        const again = merge(stored.base, stored.value, theirs)
        expect(isSame(again.value, first.value)).toBe(true)
        expect(again.conflicts.length > 0).toBe(first.conflicts.length > 0)
      }),
      { seed: 19, numRuns: 400 },
    )
  })
})
