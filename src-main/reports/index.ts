import { extname } from 'node:path'
import { findingsOf, type Finding, type RunRecord } from '@shared/board-test/run'
import { localTime, verdictOf } from '@shared/board-test/run-format'
import { BenchError } from '@shared/errors'
import type { ReportFormat } from '@shared/history/api'
import { replaceFile } from '../files/disk'
import { csvReport } from './csv'
import { htmlReport } from './html'
import { junitReport } from './junit'

type TextFormat = Exclude<ReportFormat, 'pdf'>

const MAX_NAME_CHARACTERS = 40

export function runJson(run: RunRecord): RunRecord & { version: 1; findings: Finding[] } {
  const { id, serial, verdict, simulated, warnings, untested, plan, board, steps, ...rest } = run
  const findings = findingsOf(run)
  return { version: 1, id, serial, verdict, simulated, findings, warnings, untested, ...rest, steps, plan, board }
}

export const REPORTS: Record<TextFormat, (run: RunRecord) => string> = {
  html: htmlReport,
  csv: csvReport,
  xml: junitReport,
  json: (run) => `${JSON.stringify(runJson(run), null, 2)}\n`,
}

export function reportFormatOf(path: string): TextFormat {
  const extension = extname(path).slice(1).toLowerCase().replace(/^htm$/, 'html')
  if (Object.hasOwn(REPORTS, extension)) return extension as TextFormat
  throw new BenchError(
    'input',
    extension === 'pdf'
      ? `Cannot write ${path}: only the desktop app makes PDF, from History. Write an .html report and print that.`
      : `Cannot tell the format of the report ${path}: its name must end in .html, .csv, .xml (JUnit) or .json.`,
  )
}

export async function writeReport(path: string, run: RunRecord): Promise<void> {
  await replaceFile(path, REPORTS[reportFormatOf(path)](run))
}

/** A name that Windows, macOS and Linux all take, whatever the serial holds. */
export function reportFileName(run: RunRecord, format: ReportFormat): string {
  const words = run.serial.normalize('NFC').match(/[\p{L}\p{N}]+/gu) ?? ['board']
  const serial = [...words.join('-')].slice(0, MAX_NAME_CHARACTERS).join('')
  const time = localTime(run.startedAt).replace(' ', '_').replaceAll(':', '')
  return `${serial}_${time}_${verdictOf(run)}${run.simulated ? '_simulated' : ''}.${format}`
}
