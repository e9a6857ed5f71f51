import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import type { Board } from '@shared/board/schema'
import type { PlanStep } from '@shared/plans/schema'
import type { Level } from '@shared/signals/trace'
import { seededRandom } from '@shared/simulation/random'
import { hexBytes } from '@shared/values/format'
import { encodeFrames } from '../../src-main/adapters/pinbench/framing'
import { REQUEST } from '../../src-main/adapters/pinbench/protocol'
import { openSerialAdapter, type SerialAdapterKind } from '../../src-main/adapters/serial'
import { Bench } from '../../src-main/bench/bench'
import { demoBoard } from '../../src-main/board/files'
import { runPlan } from '../../src-main/board-test/runner'
import { latchPicture } from '../../src-main/chips/pca9922/driver'
import { resourcePath } from '../../src-main/files/paths'
import type { Op } from '../../src-main/pins/program'
import { simulatedOperator } from '../../src-main/plans/operator'
import { generatePlan } from '../../src-main/plans/plan'
import { EmulatedUno, emulatedPort, RunningUno, type UnoOptions } from '../emulator'
import { ROOT } from '../needs'

/** The committed image: the one that users flash. */
export const PINBENCH_HEX = readFileSync(resourcePath('firmware', 'pinbench-atmega328p.hex'), 'utf8')
export const PRO_MINI = {
  hex: readFileSync(resourcePath('firmware', 'pinbench-atmega328p-8mhz.hex'), 'utf8'),
  clockHz: 8e6,
}

const released = (name: string) => readFileSync(join(ROOT, 'test', 'fixtures', 'firmware-1.0.0', name), 'utf8')
/** What is on the Unos that release 1.0.0 flashed. */
export const RELEASED_HEX = released('image.hex')
/** The OPEN and the PLAY frames that release 1.0.0 sent to test the demo board. */
export const RELEASED_REQUESTS = released('requests.txt')
  .trim()
  .split('\n')
  .map((line) => [...Buffer.from(line, 'hex')])

export function demoWithChain(chain: number): Board {
  const board = demoBoard()
  return { ...board, led: board.led && { ...board.led, chain } }
}

/** The real bench and adapter, on an Uno that is emulated in this process. */
export async function benchOnUno(options: UnoOptions = {}, adapter: SerialAdapterKind = 'pinbench') {
  const { board = demoBoard() } = options
  const uno = new EmulatedUno({ hex: PINBENCH_HEX, ...options, board })
  const running = new RunningUno(uno)
  const bench = new Bench(board, { openAdapter: (kind, port) => openSerialAdapter(kind, port, emulatedPort(running)) })
  const stop = () => bench.close().finally(() => running.stop())
  await bench.connect({ adapter, port: 'emulated' }).catch(async (error: unknown) => {
    await stop()
    throw error
  })
  return { uno, running, bench, stop }
}

export type UnoBench = Awaited<ReturnType<typeof benchOnUno>>

/** Runs the board's full plan, or only these steps, before an operator who sees the emulated board. */
export function testOnUno({ uno, bench }: UnoBench, steps?: PlanStep[]) {
  const plan = generatePlan(bench.board, bench.session.capabilities)
  const operator = simulatedOperator(bench.board, () => uno.board)
  return runPlan(bench.session, { ...plan, steps: steps ?? plan.steps }, { operator })
}

export interface Edge {
  signal: string
  level: Level
  timeNs: number
}

/** Fills with the edges on the board from now on. */
export function recordEdges(uno: EmulatedUno): Edge[] {
  const edges: Edge[] = []
  uno.onEdge = (wire, level, timeNs) => edges.push({ signal: uno.board.wires[wire].name, level, timeNs })
  return edges
}

/** The time from each edge of a signal to its next. */
export function intervalsNs(edges: Edge[], signal: string): number[] {
  const times = edges.filter((edge) => edge.signal === signal).map(({ timeNs }) => timeNs)
  return times.slice(1).map((timeNs, index) => timeNs - times[index])
}

/** NaN if a value is missing. */
export function worstError(values: number[], truths: number[]): number {
  return Math.max(...truths.map((truth, index) => Math.abs(values[index] - truth)))
}

export function latchedPictures(uno: EmulatedUno): unknown[] {
  return uno.frames.filter(({ kind }) => kind === 'latch').map(({ outputs }) => outputs)
}

/** What a walk must latch: bit n of a chip's byte is LEDn, and the nearest chip comes first. */
export function walkPictures(chain: number, frames: number): string[] {
  return Array.from({ length: frames }, (_, frame) => {
    const picture = Buffer.alloc(chain)
    picture[(frame >> 3) % chain] = 1 << (frame & 7)
    return picture.toString('hex').toUpperCase()
  })
}

/** With next to no runs of equal bytes, so that every bit must cross the link. */
export function randomPictures(chain: number, frames: number): string[] {
  const random = seededRandom(1)
  return Array.from({ length: frames }, () => hexBytes(Array.from({ length: chain }, () => Math.floor(256 * random()))))
}

export function latchAll(pictures: string[]): Op[] {
  return pictures.flatMap((picture) => latchPicture([...Buffer.from(picture, 'hex')]))
}

/** Keeps the line to the Uno full from now on, with requests that it must check and answer. */
export function saturateLink(uno: EmulatedUno): void {
  uno.fillGaps(encodeFrames([[REQUEST.hello, 0, 0]]))
}
