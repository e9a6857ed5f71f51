import { statSync } from 'node:fs'
import type { Command } from 'commander'
import type { Board } from '@shared/board/schema'
import { CHIP_FACTS, CHIP_KEYS } from '@shared/chips'
import { BenchError } from '@shared/errors'
import type { DecodeVerdict, Mark, SamplePeriod } from '@shared/signals/api'
import { instantsOf, ruleStanding } from '@shared/signals/trace-format'
import { THRESHOLD } from '@shared/signals/voltages'
import { numberIn, oneOf } from '@shared/values/arguments'
import { formatDuration } from '@shared/values/format'
import { replaceFile } from '../files/disk'
import type { Trace } from '../pins/trace'
import type { CommonOptions } from '../terminal/common-options'
import { EXIT, printOutcome, type Outcome } from '../terminal/output'
import type { OnProgress } from './capture'
import { Decoding } from './decoding/decoding'
import { subjectOf } from './decoding/subject'
import { mergeCaptures } from './reading/merge'
import { parseSampleRate, periodOf } from './reading/period'
import { readCapture } from './reading/reader'
import { captureVcd, framesCsv } from './viewing/export'

const PARTS = CHIP_KEYS.flatMap((key) => CHIP_FACTS[key].parts)

interface DecodeCommandOptions extends CommonOptions {
  part: string
  map?: Record<string, string>
  sampleRate?: string
  threshold?: number
  csv?: string
}

/** A capture that shows nothing, or too little to judge, must not read as a pass in a script. */
const EXIT_BY_VERDICT: Record<DecodeVerdict, number> = {
  clean: EXIT.done,
  untimed: EXIT.done,
  violations: EXIT.found,
  inconclusive: EXIT.badInput,
  empty: EXIT.badInput,
}

function showStatus(text: string): void {
  if (process.stderr.isTTY) process.stderr.write(`\r\x1b[K${text}`)
}

function progressOf(label: string): OnProgress {
  return (fraction) => showStatus(`${label} ${Math.round(100 * fraction)} %`)
}

function refuseOverwriting(path: string, outputs: (string | undefined)[]): void {
  const identity = (each: string): string | undefined => {
    const stats = statSync(each, { throwIfNoEntry: false, bigint: true })
    return stats && `${stats.dev}:${stats.ino}`
  }
  const same = outputs.find((output) => output !== undefined && identity(output) === identity(path))
  if (same) throw new BenchError('input', `${same} is the capture itself. Give the output another name.`)
}

function asText(decoding: Decoding, trace: Trace, period: SamplePeriod, channels: Record<string, string>): string[] {
  const { frames, marks, report } = decoding
  const instant = instantsOf(trace, period)
  const width = Math.max(instant(trace.startNs).length, instant(trace.endNs).length)
  const at = (timeNs: number): string => (period.ns === null ? '' : `${instant(timeNs).padStart(width)}  `)
  const rules = report.margins.map((margin) => {
    const limit = `${margin.bound === 'min' ? '≥' : '≤'} ${formatDuration(margin.limitNs)}`
    const worst = margin.worst ? `worst ${formatDuration(margin.worst.measuredNs)}` : ''
    return `${margin.rule.padEnd(12)} ${limit.padEnd(9)} ${worst.padEnd(15)} ${ruleStanding(margin).text}`
  })
  const probes = Object.entries(channels).map(([signal, name]) => (signal === name ? name : `${signal}=${name}`))
  return [
    frames.map(({ startNs, summary }) => at(startNs) + summary),
    marks.map(
      ({ timeNs, rule, message, doubtful }) =>
        `${at(timeNs)}${doubtful ? 'doubtful' : 'VIOLATION'} ${rule}: ${message}`,
    ),
    report.frameCount && period.ns !== null ? rules : [],
    [`Channels: ${probes.join(', ')}.`, `${period.description}.`, ...report.notes, ...decoding.ending()],
    [report.headline],
  ]
    .filter((lines) => lines.length)
    .reduce((all, lines) => all.concat('', lines))
}

function asJson({ frames, marks, report }: Decoding, period: SamplePeriod, channels: Record<string, string>): object {
  const isTimed = period.ns !== null
  const listed = (doubtful: boolean): Partial<Mark>[] =>
    marks
      .filter((mark) => mark.doubtful === doubtful)
      .map((mark) => ({ ...mark, doubtful: undefined, ...(!isTimed && { timeNs: undefined }) }))
  return {
    ...report,
    samplePeriod: period,
    channels,
    frames: isTimed ? frames : frames.map((frame) => ({ ...frame, startNs: undefined, endNs: undefined })),
    violations: listed(false),
    doubtful: listed(true),
  }
}

/** What reads a board file takes longer to load than most captures take to decode. */
async function boardAt(path: string): Promise<Board> {
  const { boardFrom } = await import('../terminal/options')
  return boardFrom({ board: path })
}

async function decodeFiles(paths: string[], options: DecodeCommandOptions): Promise<Outcome> {
  const { part, map, sampleRate, csv, vcd, json } = options
  const board = options.board === undefined ? undefined : await boardAt(options.board)
  const givenPeriodNs = sampleRate === undefined ? undefined : parseSampleRate(sampleRate)
  const capture = mergeCaptures(
    paths.map((name) => ({ name, capture: readCapture(name, givenPeriodNs, progressOf('Reading')) })),
  )
  for (const path of paths) refuseOverwriting(path, [csv, vcd])
  const subject = subjectOf(capture.trace, board, part, map)
  if (subject.problem) throw new BenchError('input', `${subject.problem} Use --map SIGNAL=CHANNEL,...`)
  const period = periodOf(capture, sampleRate)
  const decoding = new Decoding(capture, subject, {
    period,
    given: options,
    board,
    onProgress: progressOf('Decoding'),
  })
  if (csv !== undefined) await replaceFile(csv, framesCsv(decoding.frames, period.ns !== null))
  if (vcd !== undefined) await replaceFile(vcd, captureVcd(decoding.digitising.capture, period))

  const channels = Object.fromEntries(
    subject.assignments.flatMap(({ signal, channel }) =>
      channel === null ? [] : [[signal, capture.trace.signals[channel].name]],
    ),
  )
  return {
    text: json ? '' : asText(decoding, capture.trace, period, channels),
    json: json && asJson(decoding, period, channels),
    exitCode: EXIT_BY_VERDICT[decoding.report.verdict],
  }
}

function parseMap(written: string, earlier: Record<string, string> = {}): Record<string, string> {
  const pairs = written.split(',').map((pair) => {
    const [, signal, channel] = /^\s*([^=]+?)\s*=\s*(.*?)\s*$/.exec(pair) ?? []
    if (!signal) throw new BenchError('input', `--map takes SIGNAL=CHANNEL, as in CLB=D1,DATA=D2, not "${pair}".`)
    return [signal, channel]
  })
  return { ...earlier, ...Object.fromEntries(pairs) }
}

export function addDecodeCommand(program: Command): void {
  program
    .command('decode')
    .description('decode a capture from a logic analyser or a scope, and check it against the datasheet')
    .argument('<file...>', 'VCD, a sigrok session (.sr) or CSV; several files are the channels of one capture')
    .requiredOption('--part <part>', PARTS.join(', '), oneOf('The part', PARTS))
    .option('--map <signal=channel,...>', 'the channels that are not named after their signals', parseMap)
    .option('--sample-rate <rate>', "the analyser's rate or period, such as 24MHz or 1us, in place of the file's")
    .option(
      '--threshold <volts>',
      "where an analog channel's edges are, in place of the chip's levels",
      numberIn(THRESHOLD),
    )
    .option('--csv <file>', 'write the frames as CSV')
    .action(async (files: string[], _options, command: Command) => {
      const options = command.optsWithGlobals<DecodeCommandOptions>()
      printOutcome(await decodeFiles(files, options).finally(() => showStatus('')), options.json)
    })
}
