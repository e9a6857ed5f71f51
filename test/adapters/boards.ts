import type { HeaderName } from '@shared/board/headers'
import type { Board } from '@shared/board/schema'
import type { ChipKey } from '@shared/chips'
import { demoBoard, requireSafeBoard } from '../../src-main/board/files'

const SIGNALS = {
  led: ['SDI', 'CLK', 'LE', 'OE', 'SDO'],
  lcd: ['DLEN', 'CLB', 'DATA', 'BP1'],
  blink: ['CTRL', 'LEDOUT'],
  ccd: ['SDATA', 'SCLK', 'SEN', 'VSYNC', 'OFDOUT'],
}

/** With each board's highest pin and last analog input in use. Eight channels take one chip at a time. */
const NUMATO_PINS = {
  numato8: { led: [0, 1, 2, 7, 6], lcd: [7, 4, 5, 0], blink: [4, 1], ccd: [0, 1, 2, 4, 7] },
  numato16: { led: [0, 1, 2, 15, 14], lcd: [7, 8, 9, 3], blink: [4, 5], ccd: [10, 11, 12, 13, 6] },
  numato32: { led: [0, 16, 24, 31, 30], lcd: [8, 9, 10, 1], blink: [15, 2], ccd: [11, 12, 13, 29, 7] },
}

/** The same board with all its chips on 3.3 V logic, and no level shifter. */
export function atLowVoltage(board: Board): Board {
  const low = structuredClone(board)
  low.adapter.logicVolts = 3.3
  for (const key of Object.keys(SIGNALS) as ChipKey[])
    Object.assign(low[key] ?? {}, { supplyVolts: key === 'ccd' ? 3 : 3.3, levelShifter: false })
  return requireSafeBoard(low)
}

/** The demo board with a chain of two, moved to this header. Where its chips do not all fit, it has only this one. */
export function boardWith(header: HeaderName, chip: ChipKey): Board {
  const board = demoBoard()
  Object.assign(board.led ?? {}, { chain: 2 })
  if (header === 'uno') return board
  board.adapter = { header, logicVolts: header === 'numato8' ? 5 : 3.3 }
  for (const key of Object.keys(SIGNALS) as ChipKey[]) {
    const pins = Object.fromEntries(SIGNALS[key].map((name, index) => [name, `IO${NUMATO_PINS[header][key][index]}`]))
    Object.assign(board[key] ?? {}, { pins, supplyVolts: key === 'ccd' ? 3 : board.adapter.logicVolts })
    if (header === 'numato8' && key !== chip) board[key] = undefined
  }
  return requireSafeBoard(board)
}
