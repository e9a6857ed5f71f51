// Drives the chip models from waveforms written out edge by edge and through the bench, collecting all that they report.
import { Bench } from '../src-main/bench/bench'
import { demoBoard } from '../src-main/board/files'

export const DEMO = demoBoard()

export function listener(resolutionNs = 0) {
  const frames = []
  const violations = []
  const observer = {
    resolutionNs,
    onFrame: (frame) => frames.push(frame),
    onViolation: (violation) => violations.push(violation),
  }
  return { frames, violations, observer, rules: () => [...new Set(violations.map(({ rule }) => rule))] }
}

/** A pen on a model's pins: `set` makes an edge now, and `wait` moves the time on. */
export function wave(createModel, restLevels = {}, midway = false) {
  const heard = listener()
  const model = createModel(heard.observer)
  const levels = model.inputs.map((signal) => restLevels[signal] ?? 0)
  model.begin([...levels], 0, midway)
  const pen = {
    ...heard,
    model,
    nowNs: 0,
    set(signal, level) {
      const input = model.inputs.indexOf(signal)
      if (levels[input] !== level) model.edge(input, (levels[input] = level), pen.nowNs)
      return pen
    },
    wait(ns) {
      pen.nowNs += ns
      model.advance?.(pen.nowNs)
      return pen
    },
  }
  return pen
}

export async function simulatedBench({ board = DEMO, faults = [], seed = undefined, paced = false } = {}) {
  const heard = listener()
  const bench = new Bench(board, { observer: heard.observer, seed, paced })
  await bench.connect({ adapter: 'sim' })
  bench.setFaults(faults)
  const edgeCount = () => bench.rig.recorder().mark().edge
  return { ...heard, bench, edgeCount, model: (key) => bench.rig.models().model(key).state() }
}

/** The demo board with one chip's section changed. */
export function demoWith(key, changes) {
  return { ...DEMO, [key]: { ...DEMO[key], ...changes, pins: { ...DEMO[key].pins, ...changes.pins } } }
}

/** A board with one of its chips alone. */
export function only(key, board = DEMO) {
  return { ...board, led: undefined, lcd: undefined, blink: undefined, ccd: undefined, [key]: board[key] }
}
