import { expect, it } from 'vitest'
import { demoBoard } from '../../../src-main/board/files'
import { withChip } from '../../board/draft'
import { withDrivers } from './drivers'

const demo = demoBoard()

it("adds and removes an LCD driver's DLEN with it", () => {
  const lcdOnly = withChip(demo, 'led', undefined)
  const [driver] = demo.lcd?.drivers ?? []
  const two = withDrivers(lcdOnly, [driver, driver], {})
  expect(two.lcd?.pins.DLEN2).toBe('D2')
  expect(withDrivers(two, [driver], {})).toEqual(lcdOnly)
})
