// Decodes a folder of instruments' exports with the built command: `tsx scripts/check-captures.ts FOLDER`.
// Each row of its MANIFEST.tsv must give the frames named there, and each file in its public/ must open,
// with the time step and the volts that its header gives.
import { spawnSync } from 'node:child_process'
import { readdirSync, readFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { readCapture } from '../src-main/signals/reading/reader'

const CLI = resolve(__dirname, '../out/main/cli.js')
const folder = process.argv[2]

/**
 * Worked out from each file's text: its sampling period or else the step of its times, and its first channel's first
 * value in the unit or scale of its header. GW Instek's counts are 25 to a division.
 */
const PUBLIC: Record<string, { names: string; periodNs: number; firstVolts?: number }> = {
  'gwinstek-counts-a.csv': { names: 'CH1', periodNs: 4000, firstVolts: (3 * 0.5) / 25 },
  'gwinstek-counts-b.csv': { names: 'CH2', periodNs: 4000, firstVolts: (37 * 0.5) / 25 },
  'gwinstek-detail-time.csv': { names: 'CH1', periodNs: 0.25, firstVolts: -0.038 },
  'gwinstek-detail.csv': { names: 'CH1', periodNs: 50_000, firstVolts: -0.4 },
  'gwinstek-fast.csv': { names: 'CH1', periodNs: 1000, firstVolts: (-23 * 1) / 25 },
  'hantek-dso5000.csv': { names: 'Channel 0', periodNs: 200, firstVolts: 3.32 },
  'owon-vds1022.csv': { names: 'CH1', periodNs: 4000, firstVolts: 10.32 },
  'waveforms-spi.csv': { names: 'MISO, Break', periodNs: 12_400 },
}

function isClose(found?: number, expected?: number): boolean {
  return found === expected || Math.abs(Number(found) / Number(expected) - 1) < 1e-6
}

function wordsOf(text: string): string[] {
  return [...text.matchAll(/'([^']*)'|\S+/g)].map(([word, quoted]) => quoted ?? word)
}

function decode(args: string[]): { verdict: string; frames: { summary: string }[]; headline: string } {
  const run = spawnSync(process.execPath, [CLI, 'decode', ...args, '--json'], {
    cwd: folder,
    encoding: 'utf8',
    maxBuffer: 1e9,
  })
  if (!run.stdout) throw new Error(run.stderr.trim())
  return JSON.parse(run.stdout)
}

function checkRow(files: string, args: string, expected: string): string {
  const { verdict, frames, headline } = decode([...wordsOf(files), ...wordsOf(args)])
  const found = frames.map(({ summary }) => summary).join(', ')
  if (found !== expected || verdict !== 'clean') throw new Error(`${headline} ${found}`)
  return headline
}

/** Any one channel can be decoded as a PCA9901's, whatever it really carries. */
function checkOpens(file: string): string {
  const { trace, sampling, analog = [] } = readCapture(join(folder, 'public', file))
  const names = trace.signals.map(({ name }) => name).join(', ')
  decode([join('public', file), '--part', 'pca9901', '--map', `CTRL=${trace.signals[0].name}`])
  const [periodNs, firstVolts] = [sampling?.periodNs, analog[0]?.samples.at(0)]
  const found = JSON.stringify({ names, periodNs, firstVolts })
  const expected = PUBLIC[file]
  if (!expected) return names
  if (names !== expected.names || !isClose(periodNs, expected.periodNs) || !isClose(firstVolts, expected.firstVolts))
    throw new Error(`${found}, not ${JSON.stringify(expected)}`)
  return found
}

function report(name: string, check: () => string): void {
  try {
    console.log(`ok      ${name}: ${check()}`)
  } catch (error) {
    console.log(`FAILED  ${name}: ${(error as Error).message}`)
    process.exitCode = 1
  }
}

const [header, ...rows] = readFileSync(join(folder, 'MANIFEST.tsv'), 'utf8')
  .trim()
  .split(/\r?\n/)
  .map((line) => line.split('\t'))
for (const row of rows) {
  const [files, args, frames] = ['files', 'arguments', 'frames'].map((column) => row[header.indexOf(column)])
  report(files, () => checkRow(files, args, frames))
}
for (const file of readdirSync(join(folder, 'public')))
  if (!/^SOURCES\./.test(file)) report(`public/${file}`, () => checkOpens(file))
