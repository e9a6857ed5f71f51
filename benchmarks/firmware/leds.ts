import { readFileSync } from 'node:fs'
import { significant } from '@shared/values/format'
import { Bench } from '../../src-main/bench/bench'
import { playAll } from '../../src-main/chips/pipeline'
import { MS } from '../../src-main/pins/program'
import { lineNoise, type UnoOptions } from '../../test/emulator'
import {
  demoWithChain,
  latchAll,
  latchedPictures,
  randomPictures,
  walkPictures,
  type UnoBench,
} from '../../test/firmware/rig'
import { FIRMATA_HEX, has, NEEDS } from '../../test/needs'
import type { Figure } from '../figure'
import { emulatedNs, REAL_BRIDGES, using } from './emulated'

const CHAIN = 64
const FRAMES = 1024
const LONG_CHAIN = { board: demoWithChain(CHAIN) }
/** Ten bits on the line carry eight. */
const LINK_BITS_A_SECOND = 800_000

/** Times some work that must latch these pictures, and counts those that it got wrong, missed or repeated. */
async function latching(rig: UnoBench, pictures: string[], work: () => Promise<unknown>) {
  let edges = 0
  rig.uno.onEdge = () => edges++
  const ns = await emulatedNs(rig, work)
  const latched = latchedPictures(rig.uno)
  const wrong = pictures.filter((picture, frame) => latched[frame] !== picture).length
  return {
    bitsASecond: (pictures.length * CHAIN * 8 * 1e9) / ns,
    edgesASecond: (edges * 1e9) / ns,
    wrong: wrong + Math.max(0, latched.length - pictures.length),
  }
}

const walk = (frames: number) => (rig: UnoBench) =>
  latching(rig, walkPictures(CHAIN, frames), () => rig.bench.chip('led').walkFrames(frames, 'max'))

/** Sent as the walk sends its frames: 32 to a program. */
function showRandomPictures(rig: UnoBench) {
  const pictures = randomPictures(CHAIN, FRAMES)
  const batch = (index: number) => latchAll(pictures.slice(32 * index, 32 * (index + 1)))
  return latching(rig, pictures, () => rig.bench.session.operate((play) => playAll(play, FRAMES / 32, batch)))
}

async function faultless(work: typeof showRandomPictures, options?: UnoOptions, adapter?: 'firmata') {
  const result = await using({ ...LONG_CHAIN, ...options }, work, adapter)
  if (result.wrong) throw new Error(`${result.wrong} wrong frames were latched`)
  return result
}

async function walkFigures(bitsASecond: number): Promise<Figure[]> {
  if (!has('firmata')) throw new Error(`StandardFirmata is missing: ${NEEDS.firmata.get}`)
  const firmata = await faultless(walk(4), { hex: readFileSync(FIRMATA_HEX, 'utf8') }, 'firmata')
  return [
    {
      name: `LED walk on ${CHAIN} chips, against StandardFirmata`,
      value: bitsASecond / firmata.bitsASecond,
      unit: 'times',
      target: { min: 300 },
      detail: `${Math.round(bitsASecond)} bit/s against ${Math.round(firmata.bitsASecond)} bit/s`,
    },
    linkShare('The same, against what a 1 Mbaud link carries (equal bytes travel as a count)', bitsASecond),
  ]
}

function linkShare(name: string, bitsASecond: number): Figure {
  const detail = `${Math.round(bitsASecond)} bit/s against ${LINK_BITS_A_SECOND} bit/s`
  return { name, value: (100 * bitsASecond) / LINK_BITS_A_SECOND, unit: '%', target: { min: 80 }, detail }
}

async function detectionFigure(rig: UnoBench): Promise<Figure> {
  const led = rig.bench.chip('led')
  rig.uno.board.setFaults(['led-open:41.5'])
  const ns = await emulatedNs(rig, () => led.detect())
  if (JSON.stringify(led.state().detection?.faults) !== '[{"chip":41,"channel":5}]')
    throw new Error('detection missed the open LED')
  return { name: `Error detection on ${CHAIN} chips`, value: ns / MS, unit: 'ms', target: { max: 50 } }
}

/** The same pictures through the USB bridges that real boards have. */
async function bridgeFigures(): Promise<Figure[]> {
  const figures: Figure[] = []
  for (const [bridge, title] of REAL_BRIDGES) {
    const { bitsASecond } = await faultless(showRandomPictures, { bridge })
    const detection = await using({ ...LONG_CHAIN, bridge }, detectionFigure)
    figures.push(
      { name: `Random pictures, through ${title}`, value: bitsASecond / 1000, unit: 'kbit/s' },
      { name: `${detection.name}, through ${title}`, value: detection.value, unit: detection.unit },
    )
  }
  return figures
}

async function noiseFigure(rig: UnoBench): Promise<Figure> {
  rig.uno.bridge.corrupt = lineNoise(500)
  const { wrong, bitsASecond } = await showRandomPictures(rig)
  return {
    name: 'Wrong, missing or repeated LED frames with one byte in 500 corrupted, each way',
    value: wrong,
    unit: 'frames',
    target: { max: 0 },
    detail: `of ${FRAMES} random pictures, at ${Math.round(bitsASecond)} bit/s`,
  }
}

/** By the wall clock, with the trace being recorded: the median of 15 walks. */
async function simulatorEdgesASecond(): Promise<number> {
  const bench = new Bench(LONG_CHAIN.board)
  await bench.connect({ adapter: 'sim' })
  const edges = () => bench.session.rig.recorder().mark().edge
  const rates: number[] = []
  for (let round = 0; round < 15; round++) {
    const [startMs, startEdges] = [performance.now(), edges()]
    await bench.chip('led').walkFrames(FRAMES, 'max')
    rates.push((1000 * (edges() - startEdges)) / (performance.now() - startMs))
  }
  await bench.close()
  return rates.sort((a, b) => a - b)[7]
}

function simulatorFigures(edgesASecond: number, firmwareEdgesASecond: number): Figure[] {
  return [
    { name: 'The simulator, on the walk', value: edgesASecond / 1e6, unit: 'million edges/s', target: { min: 5 } },
    {
      name: 'The same, against the firmware',
      value: edgesASecond / firmwareEdgesASecond,
      unit: 'times',
      detail: `by the wall clock, against ${significant(firmwareEdgesASecond / 1e6)} million edges an emulated second`,
    },
  ]
}

export async function ledFigures(): Promise<Figure[]> {
  // First, since the emulator calls the same models in other ways, and that changes how they are compiled.
  const simulated = await simulatorEdgesASecond()
  const { bitsASecond, edgesASecond } = await faultless(walk(FRAMES))
  return [
    ...(await walkFigures(bitsASecond)),
    linkShare('Random pictures, against what the link carries', (await faultless(showRandomPictures)).bitsASecond),
    await using(LONG_CHAIN, detectionFigure),
    ...(await bridgeFigures()),
    await using(LONG_CHAIN, noiseFigure),
    ...simulatorFigures(simulated, edgesASecond),
  ]
}
