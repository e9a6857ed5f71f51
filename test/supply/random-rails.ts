// Random boards, given a rail that suits them.
import { boardProblems } from '@shared/board/check'
import { expectedIdleMa } from '@shared/board/power'
import { fittedChips } from '@shared/chips'
import { seededRandom } from '@shared/simulation/random'
import { isOnRail } from '@shared/supply/rail'
import { withSupply } from '../../src-main/supply/supply-capabilities'
import { randomBoard } from '../random-boards'

export function randomPoweredBoard(seed) {
  const random = seededRandom(seed + 0.5e9)
  const pick = (choices) => choices[Math.floor(random() * choices.length)]
  for (let next = seed; ; next += 1e6) {
    const { board: plain, capabilities } = randomBoard(next)
    const volts = fittedChips(plain).map(({ config }) => config.supplyVolts)
    const rail = { volts: Math.max(...volts, pick([0, plain.led?.ledSupplyVolts ?? 0, 12])), limitMa: 0 }
    if (!volts.every((each) => isOnRail(rail, each))) rail.regulator = pick(['linear', 'linear', 'switching'])
    // With OE tied LOW, all LEDs may light at power-on.
    const spareMa = plain.led && !plain.led.pins.OE ? 9000 : pick([150, 500, 1500, 3000])
    const board = { ...plain, power: { ...rail, limitMa: Math.ceil(expectedIdleMa(plain, rail).max + spareMa) } }
    if (boardProblems(board).every(({ severity }) => severity !== 'error'))
      return { board, capabilities: withSupply(capabilities, board) }
  }
}
