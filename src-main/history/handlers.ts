import type { ApiPart } from '@shared/api/method'
import { localDay } from '@shared/board-test/run-format'
import { BenchError } from '@shared/errors'
import {
  REPORT_FORMATS,
  type ExportedFile,
  type historyMethods,
  type HistoryTopics,
  type ReportFormat,
  type Scope,
} from '@shared/history/api'
import type { ServiceContext } from '../station/context'
import { batchesOf, driftsIn, summaryOf, trendsOf, type History } from './history'
import { recordRepair, storyOf } from './story'

const POLL_MS = 400

const MEDIA_TYPES: Record<ReportFormat, string> = {
  html: 'text/html',
  pdf: 'application/pdf',
  csv: 'text/csv',
  xml: 'application/xml',
  json: 'application/json',
}

function exported(fileName: string, format: ReportFormat, contents: string | Uint8Array): ExportedFile {
  return { fileName, mediaType: MEDIA_TYPES[format], base64: Buffer.from(contents).toString('base64') }
}

export function historyPart(context: ServiceContext): ApiPart<typeof historyMethods, HistoryTopics> {
  const { records } = context
  let isWatched = false
  let revision = ''
  let polledMs = -Infinity

  async function historyFor({ allStations, station }: Pick<Scope, 'allStations' | 'station'> = {}): Promise<History> {
    isWatched = true
    if (allStations) return context.history(true)
    if (station !== undefined) throw new BenchError('input', 'One station can be chosen only among all stations.')
    return records
  }

  async function poll(): Promise<void> {
    polledMs = Infinity
    try {
      revision = await records.revision()
    } catch {
      // A lasting failure shows in the view's own calls.
    }
    polledMs = performance.now()
  }

  /** The last answer, since a topic cannot wait for the disk. */
  function currentRevision(): string {
    if (isWatched && performance.now() - polledMs >= POLL_MS) void poll()
    return revision
  }

  async function printToPdf(html: string): Promise<Uint8Array> {
    if (context.printToPdf) return context.printToPdf(html)
    throw new BenchError('unsupported', 'Only the desktop app makes PDF. Print the report, and save that as PDF.')
  }

  return {
    handlers: {
      'history.catalog': async (source) => ({
        ...(await (await historyFor(source)).catalog()),
        formats: REPORT_FORMATS.filter((format) => format !== 'pdf' || context.printToPdf),
      }),
      'history.search': async ({ filter, before }) => (await historyFor(filter)).search(filter, before),
      'history.record': async (address) => {
        const history = await historyFor(address)
        return { run: await history.get(address.id), attempts: await history.attempts(address.id) }
      },
      'history.story': async ({ everywhere, ...address }) => {
        const histories = [records, ...(everywhere ? [await context.history(true)] : [])]
        const source = await historyFor(address)
        return storyOf(source, await source.get(address.id), histories)
      },
      'history.addRepair': async ({ run, repair }) => recordRepair(records, await historyFor(run), run.id, repair),
      'history.statistics': async (scope) => (await historyFor(scope)).statistics(scope),
      'history.trend': async ({ series, ...span }) => (await historyFor(span)).trend(series, span),
      'history.trends': async (scope) => trendsOf(await historyFor(scope), scope),
      'history.drifts': async (scope) => driftsIn(await trendsOf(await historyFor(scope), scope)),
      'history.report': async ({ format, ...address }) => {
        const { REPORTS, reportFileName } = await import('../reports')
        const run = await (await historyFor(address)).get(address.id)
        const contents = format === 'pdf' ? await printToPdf(REPORTS.html(run)) : REPORTS[format](run)
        return exported(reportFileName(run, format), format, contents)
      },
      'history.summary': async ({ scope, format }) => {
        const { summaryReport } = await import('../reports/summary')
        const html = summaryReport(await summaryOf(await historyFor(scope), scope))
        const fileName = `yield_${localDay(new Date())}${scope.simulated ? '_simulated' : ''}.${format}`
        return exported(fileName, format, format === 'pdf' ? await printToPdf(html) : html)
      },
      'history.exportList': async ({ filter }) => {
        const { csvList } = await import('../reports/csv')
        let text = ''
        for await (const runs of batchesOf(await historyFor(filter), filter)) text += csvList(runs, text === '')
        return exported(`runs_${localDay(new Date())}.csv`, 'csv', text)
      },
    },
    topics: { historyRevision: currentRevision },
  }
}
