import { spawnSync } from 'node:child_process'
import { closeSync, openSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { seededRandom } from '@shared/simulation/random'
import { significant } from '@shared/values/format'
import { demoBoard } from '../src-main/board/files'
import { replaceFile } from '../src-main/files/disk'
import { Decoding } from '../src-main/signals/decoding/decoding'
import { subjectOf } from '../src-main/signals/decoding/subject'
import { periodOf } from '../src-main/signals/reading/period'
import { readCapture } from '../src-main/signals/reading/reader'
import { CLI } from '../test/needs'
import { inSignalsView, withCaptureFolder } from './captures'
import type { Figure } from './figure'
import { openCapture, panning } from './waveforms'

const SPI = 'spi:clk=CLB:mosi=DATA:cs=DLEN:cs_polarity=active-high:cpha=1:wordsize=34:bitorder=lsb-first'
const ROUNDS = 3
/** Zoom steps of 2 out from the first view of 20 frames, then in again: from single edges to the whole capture. */
const ZOOMS = { edges: -3, frames: 3, 'hundreds of frames': 4, 'the whole capture': 9 }

interface Sample {
  path: string
  edges: number
  frames: number
}

/** Random CBUS frames near the datasheet's speed, at 1 MHz: as few samples an edge as sigrok could ask for. */
async function writeCapture(path: string, leastEdges: number): Promise<Sample> {
  const sample = { path, edges: 0, frames: 0 }
  const random = seededRandom(1)
  let [us, data] = [0, 0]
  const edge = (afterUs: number, change: string): string => (sample.edges++, `#${(us += afterUs)} ${change}\n`)
  function* text(): Generator<string> {
    yield '$comment Acquisition with 3/3 channels at 1 MHz $end\n$timescale 1 us $end\n'
    yield '$var wire 1 e DLEN $end\n$var wire 1 c CLB $end\n$var wire 1 d DATA $end\n$enddefinitions $end\n#0 0e 0c 0d\n'
    for (; sample.edges < leastEdges; sample.frames++) {
      let frame = edge(10, '1e')
      for (let bit = 0; bit < 34; bit++) {
        const level = Number(bit > 0 && random() < 0.5)
        if (level === data) us += 4
        else frame += edge(4, `${(data = level)}d`)
        frame += edge(2, '1c') + edge(5, '0c')
      }
      yield frame + edge(4, '0e') + edge(4, '1c') + edge(5, '0c')
    }
    yield `#${us + 10}\n`
  }
  await replaceFile(path, text())
  return sample
}

function seconds(work: () => void): number {
  const startedMs = performance.now()
  work()
  return (performance.now() - startedMs) / 1000
}

/** The best of some rounds, taken in turn so that a busy moment hits both alike. */
function bestOf(works: (() => number)[]): number[] {
  const rounds = Array.from({ length: ROUNDS }, () => works.map((work) => work()))
  return works.map((_, index) => Math.min(...rounds.map((round) => round[index])))
}

/** From start to exit, with every frame printed to a file. */
function timeProgram({ path, frames }: Sample, frameLine: RegExp, program: string, ...args: string[]): number {
  const output = openSync(`${path}.out`, 'w')
  const taken = seconds(() => spawnSync(program, args, { stdio: ['ignore', output, 'inherit'] }))
  closeSync(output)
  const found = readFileSync(`${path}.out`, 'utf8').match(frameLine)?.length
  if (found !== frames) throw new Error(`${program} decoded ${found} of ${frames} frames`)
  return taken
}

/** Each program's start-up is the time that it takes over a capture of one frame. */
function againstSigrok(format: string, large: Sample, single: Sample): Figure[] {
  const [ours, theirs, ourStart, theirStart] = bestOf(
    [large, single].flatMap((sample) => [
      () => timeProgram(sample, / BP[12] /g, process.execPath, CLI, 'decode', sample.path, '--part', 'pcf2111c'),
      () => timeProgram(sample, /^spi-1: /gm, 'sigrok-cli', '-i', sample.path, '-P', SPI, '-A', 'spi=mosi-data'),
    ]),
  )
  const compared = (name: string, mine: number, other: number, min: number): Figure => ({
    name: `Decoding a million edges of ${format}, ${name}`,
    value: other / mine,
    unit: "times as fast as sigrok-cli's spi",
    target: { min },
    detail: `${significant(mine, 3)} s against ${significant(other, 3)} s`,
  })
  return [
    compared('from start to exit', ours, theirs, 5),
    compared("less each program's start-up", ours - ourStart, theirs - theirStart, 10),
  ]
}

/** Part of every figure from start to exit. NODE_EXTRA_CA_CERTS adds to it, since Node 20 reads that file at each start. */
function nodeAlone(single: Sample): Figure {
  const [empty, ours] = bestOf([
    () => seconds(() => spawnSync(process.execPath, ['--eval', ''])),
    () => timeProgram(single, / BP[12] /g, process.execPath, CLI, 'decode', single.path, '--part', 'pcf2111c'),
  ])
  return {
    name: 'Decoding one frame',
    value: ours / empty,
    unit: 'times an empty Node program',
    detail: `${significant(ours, 3)} s against ${significant(empty, 3)} s`,
  }
}

function asSession(sample: Sample): Sample {
  spawnSync('sigrok-cli', ['-i', sample.path, '-o', `${sample.path}.sr`])
  return { ...sample, path: `${sample.path}.sr` }
}

/** In this process, since a program's start-up would flatter the ratio. */
function scaling(small: Sample, large: Sample): Figure {
  const board = demoBoard()
  const decode = ({ path, frames }: Sample): void => {
    const capture = readCapture(path)
    const { report } = new Decoding(capture, subjectOf(capture.trace, board, 'pcf2111c'), { period: periodOf(capture) })
    if (report.frameCount !== frames || report.verdict !== 'clean') throw new Error(report.headline)
  }
  const [smallSeconds, largeSeconds] = bestOf([small, large].map((sample) => () => seconds(() => decode(sample))))
  return {
    name: 'Ten times the edges',
    value: largeSeconds / smallSeconds,
    unit: 'times the time',
    target: { max: 12 },
    detail: `${significant(smallSeconds, 3)} s for 1 million, ${significant(largeSeconds, 3)} s for 10 million`,
  }
}

function inTheWindow(folder: string, small: Sample, large: Sample): Promise<Figure[]> {
  return inSignalsView(folder, async ({ page, peakBytes }) => {
    const open = ({ path, frames }: Sample): Promise<void> => openCapture(page, path, frames)
    await open(small)
    const before = await peakBytes()
    const startedMs = performance.now()
    await open(large)
    const importSeconds = (performance.now() - startedMs) / 1000
    const grown = (await peakBytes()) - before

    return [
      {
        name: 'Peak memory for ten million edges',
        value: grown / (large.edges - small.edges),
        unit: 'bytes an edge',
        target: { max: 32 },
        detail: `the app's peak is ${Math.round(grown / 1e6)} MB higher than with 1 million; the import took ${significant(importSeconds, 3)} s`,
      },
      await panning(page, 'ten million edges', ZOOMS),
    ]
  })
}

export function measure(): Promise<Figure[]> {
  return withCaptureFolder(async (folder) => {
    const [single, small, large] = await Promise.all(
      [1, 1e6, 1e7].map((edges) => writeCapture(join(folder, `${edges}.vcd`), edges)),
    )
    return [
      ...againstSigrok('VCD', small, single),
      ...againstSigrok('.sr', asSession(small), asSession(single)),
      nodeAlone(single),
      scaling(small, large),
      ...(await inTheWindow(folder, small, large)),
    ]
  })
}
