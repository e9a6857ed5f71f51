import { statSync } from 'node:fs'
import type { DecodeVerdict, Mark, SamplePeriod } from '@shared/signals/api'
import type { Board } from '@shared/board/schema'
import { BenchError } from '@shared/errors'
import { formatDuration } from '@shared/values/format'
import { instantsOf, ruleStanding } from '@shared/signals/trace-format'
import type { OnProgress } from '../capture'
import { Decoding } from '../decoding/decoding'
import { parseSampleRate, periodOf } from '../reading/period'
import { mergeCaptures } from '../reading/merge'
import { readCapture } from '../reading/reader'
import { subjectOf } from '../decoding/subject'
import { writeFileSafely } from '../../files/disk'
import type { Trace } from '../../pins/trace'
import type { CommonOptions } from '../../terminal/common-options'
import { EXIT, printOutcome } from '../../terminal/output'

export interface DecodeCommandOptions extends CommonOptions {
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
  const { boardFrom } = await import('../../terminal/options')
  return boardFrom({ board: path })
}

export async function decodeFile(paths: string[], options: DecodeCommandOptions): Promise<void> {
  const { part, map, sampleRate, csv, vcd, json } = options
  const board = options.board === undefined ? undefined : await boardAt(options.board)
  try {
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
    if (csv !== undefined || vcd !== undefined) {
      const { captureVcd, framesCsv } = await import('../viewing/export')
      if (csv !== undefined) writeFileSafely(csv, framesCsv(decoding.frames, period.ns !== null))
      if (vcd !== undefined) writeFileSafely(vcd, captureVcd(decoding.digitising.capture, period))
    }

    const channels = Object.fromEntries(
      subject.assignments.flatMap(({ signal, channel }) =>
        channel === null ? [] : [[signal, capture.trace.signals[channel].name]],
      ),
    )
    const outcome = {
      text: json ? '' : asText(decoding, capture.trace, period, channels),
      json: json && asJson(decoding, period, channels),
      exitCode: EXIT_BY_VERDICT[decoding.report.verdict],
    }
    showStatus('')
    printOutcome(outcome, json)
  } catch (error) {
    showStatus('')
    throw error
  }
}
