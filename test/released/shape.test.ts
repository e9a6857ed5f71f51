import { expect, it } from 'vitest'
import { breaks, readShape, shapeOf, writtenShape } from './shape'

const RELEASED = { id: 1, end: null, steps: [{ value: 1, error: 0.1 }, { value: 2 }] }
const steps = (...list) => ({ ...RELEASED, steps: list })

it.each([
  [{ ...RELEASED, id: 2, added: true }, []],
  [steps(), []],
  [steps({ value: 1, error: 1 }), []],
  [{ end: null, steps: [] }, ['.id is gone']],
  [{ ...RELEASED, id: '1' }, ['.id is no longer number']],
  [steps({ value: 1 }), ['.steps.[].error is gone']],
  [steps({ value: 1, error: 1 }, { value: null }), ['.steps.[].value may now be null']],
  [steps({ value: 1 }, { error: 1 }), ['.steps.[].value may now be absent']],
])('finds in the output %j the breaks %j', (now, found) => {
  expect(breaks(readShape(writtenShape(shapeOf(RELEASED))), shapeOf(now), 'output')).toEqual(found)
})

it.each([
  [{ mode: '"a"|"b"|"c"', port: 'absent|number|string', added: 'absent|string' }, []],
  [{ mode: '"a"', port: 'absent|string' }, ['.mode is no longer "b"']],
  [{ mode: 'string', port: 'string' }, ['.port is no longer absent']],
  [{ mode: 'string', port: 'absent|string', added: 'string' }, ['.added must now be given']],
])('finds in the input %j the breaks %j', (now, found) => {
  expect(breaks(readShape({ mode: '"a"|"b"', port: 'absent|string' }), readShape(now), 'input')).toEqual(found)
})

it('lets a method that gave no answer gain one, but not one that sometimes gave none', () => {
  const released = readShape({ off: 'absent', find: 'absent|string' })
  const now = readShape({ off: 'object', find: 'object|string' })
  expect(breaks(released, now, 'output')).toEqual(['.find may now be object'])
})
