import type { Board } from '@shared/board/schema'
import { CHIP_KEYS } from '@shared/chips'
import { exampleBoards } from '../../board/files'

function withEveryChip(): Required<Board> {
  const examples = exampleBoards()
  let whole: Board = examples.next().value
  while (CHIP_KEYS.some((key) => !whole[key])) {
    const example = examples.next()
    if (example.done) throw new Error('A chip is on none of the shipped boards.')
    whole = { ...example.value, ...whole }
  }
  return whole as Required<Board>
}

/** The demo board, with another shipped board's section for each chip that it lacks. */
export const STAND_IN = withEveryChip()
