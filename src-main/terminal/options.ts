import type { Target } from '@shared/bench/api'
import { boardWarnings } from '@shared/board/check'
import type { Board } from '@shared/board/schema'
import { CHIP_FACTS } from '@shared/chips'
import { BenchError } from '@shared/errors'
import { demoBoard, loadBoard } from '../board/files'
import { parseAddress } from '../supply'
import { SIMULATED_SUPPLY } from '../supply/simulated'
import { CHIP_OPTIONS, type CommonOptions } from './common-options'
import { printWarnings } from './output'

export { repeatable, type CommonOptions } from './common-options'

/** Whether the options say anything of the board. */
export function namesBoard(options: CommonOptions): boolean {
  return options.board !== undefined || CHIP_OPTIONS.some(({ field }) => options[field] !== undefined)
}

/** The board that the options name. Its warnings go to standard error. */
export function boardFrom(options: Partial<CommonOptions>): Board {
  let board = options.board === undefined ? demoBoard() : loadBoard(options.board)
  for (const { key, field } of CHIP_OPTIONS) {
    if (options[field] === undefined) continue
    if (!board[key])
      throw new BenchError(
        'input',
        `--${field} needs a ${CHIP_FACTS[key].family}, and the board "${board.name}" has none.`,
      )
    board = { ...board, [key]: { ...board[key], [field]: options[field] } }
  }
  printWarnings(boardWarnings(board))
  return board
}

export function targetFrom({ adapter, port, supply, fault: faults = [] }: CommonOptions): Target {
  if (adapter === 'sim' && port)
    throw new BenchError(
      'input',
      '--port needs --adapter pinbench, firmata or numato; without one, the board is simulated.',
    )
  if (adapter !== 'sim' && !port)
    throw new BenchError('input', `--adapter ${adapter} needs --port. "pinbench ports" lists them.`)
  if (adapter !== 'sim' && faults.length) throw new BenchError('input', '--fault works in simulation only.')
  if (adapter !== 'sim' && supply === SIMULATED_SUPPLY)
    throw new BenchError('input', '--supply sim works in simulation only: it cannot feed a real board.')
  if (supply !== undefined && supply !== SIMULATED_SUPPLY) parseAddress(supply)

  return { adapter, port }
}

/** A supply that is named and not used would leave the pins driving a dead board. */
export function requireRail({ supply }: CommonOptions, board: Board): Board {
  if (supply === undefined || board.power) return board
  throw new BenchError(
    'input',
    `--supply needs to know the rail, and the board "${board.name}" has none. Add, say, "power: { volts: 5, limitMa: 500 }" to its file.`,
  )
}
