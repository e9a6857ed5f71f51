import { spareMa } from '@shared/board/power'
import type { Board } from '@shared/board/schema'
import { bestCapabilities, type Capabilities } from '../pins/capabilities'
import { BENCH_METER, type Supply } from './supply'

const ANY_SUPPLY = { description: 'A bench supply', meter: BENCH_METER }

/** An adapter's capabilities with a supply beside it, if the board has a rail for one. */
export function withSupply(
  adapter: Capabilities,
  board: Board,
  { description, meter }: Pick<Supply, 'description' | 'meter'> = ANY_SUPPLY,
): Capabilities {
  const { power: rail } = board
  return rail ? { ...adapter, supply: { description, meter, rail, spareMa: spareMa(board, rail) } } : adapter
}

/** The best bench that this board can use. */
export function bestBenchFor(board: Board): Capabilities {
  return withSupply(bestCapabilities(board.adapter.logicVolts), board)
}
