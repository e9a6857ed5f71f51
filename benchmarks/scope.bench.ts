import { spawnSync } from 'node:child_process'
import { writeFileSync } from 'node:fs'
import { devNull } from 'node:os'
import { join } from 'node:path'
import { seededRandom } from '@shared/simulation/random'
import { significant } from '@shared/values/format'
import { replaceFile } from '../src-main/files/disk'
import { CLI } from '../test/needs'
import { inSignalsView, withCaptureFolder } from './captures'
import type { Figure } from './figure'
import { openCapture, panning } from './waveforms'

const ROWS = 12e6
/** At 10 MS/s, a frame of 37 bit times of 12 µs. */
const [BIT_ROWS, FRAME_BITS] = [120, 37]
const FRAMES = Math.floor(ROWS / (BIT_ROWS * FRAME_BITS))
const ZOOMS = { samples: -7, edges: 4, frames: 3, 'the whole capture': 8 }
/** 0 and 5 V, each with a step of noise either way. */
const CELLS = [0, 5].map((level) =>
  [-0.08, 0, 0.08].map((noise) => (level + noise).toExponential(2).replace(/\d$/, '0$&')),
)

/** Random CBUS frames back to back, with a time and three voltages in each row. */
function* scopeCsv(): Generator<string> {
  const random = seededRandom(1)
  const cell = (isHigh: boolean): string => CELLS[Number(isHigh)][Math.floor(3 * random())]
  yield 'Time (s),DLEN,CLB,DATA\n'
  for (let first = 0; first < ROWS; first += BIT_ROWS) {
    const bit = first < FRAMES * FRAME_BITS * BIT_ROWS ? ((first / BIT_ROWS) % FRAME_BITS) - 1 : -1
    const data = bit > 0 && random() < 0.5
    let rows = ''
    for (let row = 0; row < BIT_ROWS; row++) {
      const ticks = String(first + row).padStart(8, '0')
      const clock = bit >= 0 && bit <= 34 && row >= 30 && row < 80
      rows += `${ticks[0]}.${ticks.slice(1)},${cell(bit >= 0 && bit < 34)},${cell(clock)},${cell(data)}\n`
    }
    yield rows
  }
}

function timed(program: string, args: string[]): { seconds: number; stdout: string; stderr: string } {
  const startedMs = performance.now()
  const { status, stdout, stderr } = spawnSync(program, args, { encoding: 'utf8', maxBuffer: 1e8 })
  if (status !== 0) throw new Error(`${program} failed: ${stderr}`)
  return { seconds: (performance.now() - startedMs) / 1000, stdout, stderr }
}

/** One run of each. sigrok-cli only reads the file and writes nothing, while Pinbench also decodes and checks it. */
function onTheCommandLine(folder: string, path: string): Figure[] {
  const probe = join(folder, 'peak.cjs')
  writeFileSync(probe, "process.on('exit', () => console.error(process.resourceUsage().maxRSS))")
  const ours = timed(process.execPath, ['--require', probe, CLI, 'decode', path, '--part', 'pcf2111c'])
  if (!ours.stdout.includes(`${FRAMES} frames, no violation`)) throw new Error('the frames were not all decoded')
  const theirs = timed('sigrok-cli', ['-i', path, '-I', 'csv:column_formats=t,3a', '-O', 'null', '-o', devNull])
  return [
    {
      name: 'Decoding 12 million rows of three voltages',
      value: theirs.seconds / ours.seconds,
      unit: 'times as fast as sigrok-cli reads them',
      target: { min: 3 },
      detail: `${significant(ours.seconds, 3)} s against ${significant(theirs.seconds, 3)} s`,
    },
    { name: "The command's peak memory", value: (Number(ours.stderr) * 1024) / 1e6, unit: 'MB', target: { max: 500 } },
  ]
}

function inTheWindow(folder: string, path: string): Promise<Figure[]> {
  return inSignalsView(folder, async ({ page, peakBytes }) => {
    const startedMs = performance.now()
    await openCapture(page, path, FRAMES)
    const detail = `the import took ${significant((performance.now() - startedMs) / 1000, 3)} s`
    const pans = await panning(page, '12 million rows', ZOOMS)
    const value = (await peakBytes()) / 1e6
    return [
      { name: "The peak memory of the app's main process", value, unit: 'MB', target: { max: 500 }, detail },
      pans,
    ]
  })
}

export function measure(): Promise<Figure[]> {
  return withCaptureFolder(async (folder) => {
    const path = join(folder, 'scope.csv')
    await replaceFile(path, scopeCsv())
    const figures = onTheCommandLine(folder, path)
    return [...figures, ...(await inTheWindow(folder, path))]
  })
}
