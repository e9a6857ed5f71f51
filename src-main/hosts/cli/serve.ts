import type { Command } from 'commander'
import { BenchError } from '@shared/errors'
import { numberIn } from '@shared/values/arguments'
import { cameraFrom } from '../../camera/commands'
import { logUnexpected } from '../../files/log'
import { SIMULATED_SUPPLY } from '../../supply/simulated'
import { boardFrom, namesBoard, requireRail, targetFrom, type CommonOptions } from '../../terminal/options'
import { printOutcome } from '../../terminal/output'
import { STOP_SIGNALS } from '../../terminal/stop-signals'
import { pageFiles } from '../page'
import type { WebServer } from '../web/server'

const HTTP_PORT = { name: 'The HTTP port', min: 0, max: 65535, whole: true }

/** Rejects on an error that nothing caught, so that the outputs are darkened then too. */
function untilStopped(): Promise<unknown> {
  return new Promise((resolve, reject) => {
    for (const signal of STOP_SIGNALS) process.on(signal, resolve)
    process.on('uncaughtException', (error) => {
      logUnexpected('the server', error)
      reject(error)
    })
    process.on('unhandledRejection', (error) => logUnexpected('the background', error))
  })
}

/** Unless the options name an adapter or something simulated, the bench comes back as it was left. */
async function serve(options: CommonOptions, httpPort: number, namesAdapter: boolean): Promise<void> {
  if (options.vcd) throw new BenchError('input', 'serve takes no --vcd. Export one from the Signals view.')
  if (/^\d+$/.test(options.port ?? ''))
    throw new BenchError('input', `--port names a serial port. For the TCP port, write --http-port ${options.port}.`)
  const target = targetFrom(options)
  const camera = cameraFrom(options)
  const board = namesBoard(options) ? requireRail(options, boardFrom(options)) : undefined
  const [{ startService }, { startWebServer }] = await Promise.all([import('../../station'), import('../web/server')])
  const files = pageFiles()

  const stopped = untilStopped()
  const service = await startService({
    host: 'browser',
    board,
    target: namesAdapter || options.fault || options.supply === SIMULATED_SUPPLY ? target : undefined,
    camera,
    faults: options.fault,
    supply: options.supply,
  })
  let server: WebServer | undefined
  try {
    server = await startWebServer(service, files, httpPort)
    const json = { url: server.url, simulated: service.bench.state().connection.target.adapter === 'sim' }
    printOutcome({ text: `Pinbench is at ${server.url} (Ctrl-C stops it)`, json }, options.json)
    await stopped
  } finally {
    await Promise.all([service.close(), server?.close()])
  }
  if (service.bench.unsafe) throw service.bench.unsafe
}

export function addServeCommand(program: Command): void {
  program
    .command('serve')
    .description('serve the interface to a browser on this computer')
    .option('--http-port <n>', 'the TCP port; 0 takes any free one', numberIn(HTTP_PORT), 0)
    .action(({ httpPort }: { httpPort: number }) =>
      serve(program.opts(), httpPort, program.getOptionValueSource('adapter') === 'cli'),
    )
}
