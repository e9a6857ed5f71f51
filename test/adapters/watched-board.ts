import type { Board } from '@shared/board/schema'
import { wiringOf } from '@shared/board/wiring'
import type { Level } from '@shared/signals/trace'
import type { SimulatedBoard, SimulatedBoardOptions } from '../../src-main/simulation/board'
import type { Seen } from './contract'

/** Options for a simulated board, and what they have seen of it. */
export function watchBoard(config: Board) {
  const { wires } = wiringOf(config)
  const log: Required<Omit<Seen, 'pins'>> = { frames: [], violations: [], edges: [] }
  const options: Required<Pick<SimulatedBoardOptions, 'observer' | 'onEdge'>> = {
    observer: { onFrame: (frame) => log.frames.push(frame), onViolation: (found) => log.violations.push(found) },
    onEdge(wire: number, level: Level, timeNs: number) {
      if (wires[wire].role === 'output') log.edges.push({ signal: wires[wire].name, level, timeNs })
    },
  }
  const seen = (board: SimulatedBoard): Seen => ({
    ...log,
    pins: Object.fromEntries(wires.map(({ name }, wire) => [name, board.level(wire)])),
  })
  return { options, seen, edges: log.edges }
}
