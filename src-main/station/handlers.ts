import { release } from 'node:os'
import type { ApiPart } from '@shared/api/method'
import type { Connection } from '@shared/bench/api'
import type { appMethods, AppState, AppTopics } from '@shared/station/api'
import type { Bench } from '../bench/bench'
import { formatBoard } from '../board/files'
import { log, logPath, logTail } from '../files/log'
import { dataDir } from '../files/paths'
import { APP_VERSION } from '../files/version'

const LOG_LINES = 100

export function describeProgram(): string {
  const { electron, node } = process.versions
  const runtime = electron ? `Electron ${electron}, Node ${node}` : `Node ${node}`
  return `Pinbench ${APP_VERSION} (${runtime}, ${process.platform} ${release()} ${process.arch})`
}

function describeConnection({ status, target, detail }: Connection): string {
  return `${target.adapter}${target.port ? ` on ${target.port}` : ''}, ${status}${detail ? `: ${detail}` : ''}`
}

export function diagnostics(bench: Bench): string {
  const { connection, busy, faults, lastError } = bench.state()
  return [
    describeProgram(),
    `Data folder: ${dataDir()}`,
    `Adapter: ${describeConnection(connection)}`,
    `Busy with: ${busy ?? 'nothing'}`,
    `Injected faults: ${faults.join(' ') || 'none'}`,
    `Last background error: ${lastError ?? 'none'}`,
    '',
    '--- Board ---',
    formatBoard({ ...bench.board, taught: undefined }),
    '--- End of the log ---',
    logTail(LOG_LINES),
  ].join('\n')
}

/** Logs each change of the connection, whoever caused it. Returns how to stop. */
function logConnection(bench: Bench): () => void {
  let logged = ''
  return bench.watchConnection(() => {
    const now = describeConnection(bench.state().connection)
    if (now !== logged) log(`Adapter: ${(logged = now)}`)
  })
}

export function appPart(bench: Bench, host: AppState['host']): ApiPart<typeof appMethods, AppTopics> {
  const state: AppState = { version: APP_VERSION, host, dataDir: dataDir(), logPath: logPath() }
  return {
    handlers: {
      'app.diagnostics': () => diagnostics(bench),
      'app.logError': ({ message }) => log(`Unexpected error in the window: ${message}`),
    },
    topics: { app: () => state },
    close: logConnection(bench),
  }
}
