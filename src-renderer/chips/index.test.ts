import { expect, it } from 'vitest'
import { CHIP_KEYS } from '@shared/chips'
import { demoBoard } from '../../src-main/board/files'
import { draftProblems, withChip } from '../board/draft'
import { CHIPS } from '.'

it.each(CHIP_KEYS)('starts %s as a sound board, and as on the demo board', (key) => {
  const demo = demoBoard()
  const config = CHIPS[key].form.start({ examples: [demo], glass: demo.lcd.glassMaps })
  const { version, name, adapter } = demo
  expect(draftProblems(withChip({ version, name, adapter }, key, config))).toEqual([])
  if (demo[key]) expect(config).toEqual(demo[key])
})
