import { formatDuration } from '@shared/values/format'
import { flashesOf, RESET, runOnce, train } from '../../src-main/chips/pca9901/driver'
import { playAll } from '../../src-main/chips/pipeline'
import { MS, US } from '../../src-main/pins/program'
import { intervalsNs, recordEdges, saturateLink, worstError, type UnoBench } from '../../test/firmware/rig'
import type { Figure } from '../figure'

/** Forty commands: TRAINING START, TRAINING END and RUN ONCE, then RESETs, which take the least time. */
const ROUND = [train([{ onMs: 1, offMs: 20 }]), runOnce([]), ...Array.from({ length: 37 }, () => RESET)]
const ROUNDS = 250
/** PCA9901 table 6. */
const [HIGH_NS, LOW_NS] = [50, 75].map((maxUs) => ({ min: 2 * US, max: maxUs * US }))
/** The shortest and the longest times that the chip stores. */
const SEQUENCE = [
  { onMs: 1, offMs: 20 },
  { onMs: 255, offMs: 5100 },
  { onMs: 37, offMs: 100 },
]
/** PCF21xxC §11: tSUEN, 34 clocks of which the last ends with tWH, tSUDI, tSULD, the load pulse and tBUSY. */
const CBUS_MINIMUM_NS = (1 + 33 * 10 + 1 + 2 + 2.5 + 1 + 3) * US

export async function pulseFigure({ uno, bench }: UnoBench): Promise<Figure> {
  saturateLink(uno)
  const edges = recordEdges(uno)
  await bench.session.operate((play) => playAll(play, ROUNDS * ROUND.length, (index) => ROUND[index % ROUND.length]))
  const resets = uno.frames.filter(({ kind }) => kind === 'reset').length
  if (resets !== 37 * ROUNDS) throw new Error(`the model understood ${resets} RESETs`)

  // What follows an edge in the programs says whether the time until the next belongs to a command.
  const afterEdges = ROUND.flat().flatMap(({ op }, index, ops) => (op === 'set' ? [ops[index + 1]] : []))
  const isPulse = afterEdges.map((next) => next.op === 'hold' && next.ns < MS)
  const intervals = intervalsNs(edges, 'CTRL')
  const phases = [HIGH_NS, LOW_NS].map(({ min, max }, phase) => {
    const times = intervals.filter((_, index) => index % 2 === phase && isPulse[index % isPulse.length])
    const [shortest, longest] = [Math.min, Math.max].map((pick) => formatDuration(pick(...times)))
    return {
      outside: times.filter((ns) => ns < min || ns > max).length,
      summary: `${times.length} ${phase ? 'LOW' : 'HIGH'} for ${shortest} to ${longest}`,
    }
  })
  return {
    name: `PCA9901 pulses out of range in ${40 * ROUNDS} commands, with the link saturated`,
    value: phases[0].outside + phases[1].outside,
    unit: 'pulses',
    target: { max: 0 },
    detail: `${phases.map(({ summary }) => summary).join(', ')}; ${uno.bridge.overruns} bytes overrun`,
  }
}

export async function trainingFigures({ uno, bench }: UnoBench): Promise<Figure[]> {
  saturateLink(uno)
  const edges = recordEdges(uno)
  await bench.chip('blink').train(SEQUENCE)
  const timesNs = (elements: { onMs: number; offMs: number | null }[]) =>
    elements.flatMap(({ onMs, offMs }) => (offMs === null ? [onMs * MS] : [onMs * MS, offMs * MS]))
  const figure = (how: string, errorNs: number): Figure => ({
    name: `Worst error of an ON or OFF time ${how}, with the link saturated`,
    value: errorNs / US,
    unit: 'µs',
    target: { max: 50 },
  })
  const sensed = timesNs(bench.chip('blink').state().measured ?? [])
  const holdsNs = train(SEQUENCE).flatMap((op) => (op.op === 'hold' ? [op.ns] : []))
  // The training's own edges come last, after those of the RESET that is sent first.
  const edgeCount = train(SEQUENCE).filter(({ op }) => op === 'set').length
  const lit = timesNs(flashesOf(edges.filter(({ signal }) => signal === 'LEDOUT')))
  if (lit.length !== 2 * SEQUENCE.length - 1) throw new Error('the LED did not flash once for each element')
  return [
    figure('at CTRL', worstError(intervalsNs(edges, 'CTRL').slice(1 - edgeCount), holdsNs)),
    figure('as sensed at LEDOUT', worstError(sensed, lit)),
  ]
}

export async function cbusFigure({ uno, bench }: UnoBench): Promise<Figure> {
  const edges = recordEdges(uno)
  await bench.chip('lcd').show(0, '20481375')
  const [high, low] = intervalsNs(edges, 'DLEN')
  return {
    name: 'A CBUS frame, against its datasheet minimum',
    value: (high + low) / CBUS_MINIMUM_NS,
    unit: 'times',
    target: { max: 1.5 },
    detail: `${formatDuration(high + low)} from one rise of DLEN to the next, against ${formatDuration(CBUS_MINIMUM_NS)}`,
  }
}
