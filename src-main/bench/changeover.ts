import type { Board } from '@shared/board/schema'
import { wiringChanges } from '@shared/board/wiring-changes'
import { requireSafeBoard } from '../board/files'
import type { Bench } from './bench'

/**
 * Puts another board on the bench, and calls `onChanged` before anything can drive it. Hardware that is wired alike is
 * connected again. Otherwise the new board may be in the fixture already, so nothing more is sent in the old one's
 * terms, not even to darken it, and the adapter lets go of every pin.
 */
export async function changeOver(bench: Bench, board: Board, onChanged?: () => void): Promise<void> {
  requireSafeBoard(board)
  const { rig } = bench
  const { target } = bench.state().connection
  const isWiredAlike = wiringChanges(bench.board, board).length === 0
  if (rig && !isWiredAlike) {
    bench.session.requireFree()
    const signals = rig.wires.map(({ name }) => name)
    // A link that fails now must still be released. The session keeps the failure for the bench's state.
    await bench.session.lease('A change of board', ({ letGo }) => letGo(signals)).catch(() => undefined)
    await bench.close()
  }
  try {
    await bench.setBoard(board)
  } finally {
    if (bench.board === board) onChanged?.()
  }
  if (rig && !rig.simulated && isWiredAlike) await bench.connect(target)
}
