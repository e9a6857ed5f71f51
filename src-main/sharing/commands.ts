import type { Command } from 'commander'
import { BenchError, messageOf } from '@shared/errors'
import { describeRefusal, describeWaiting } from '@shared/sharing/backlog'
import { plural } from '@shared/values/format'
import { EXIT, printNote, printOutcome, printWarnings } from '../terminal/output'
import { StationDatabase } from './choice'

async function sync(asJson: boolean): Promise<void> {
  const choice = new StationDatabase().choice()
  const [{ RunStore }, { Sender, Server }] = await Promise.all([import('../history/sqlite/store'), import('.')])
  const server = new Server(choice)
  const store = RunStore.open()
  const sender = new Sender(store, server)
  let problem: string | null = null
  try {
    await sender.send({ retriesRefused: true })
    const { warning } = await sender.lookAround()
    if (warning) printWarnings([warning])
  } catch (error) {
    if (!(error instanceof BenchError)) throw error
    printNote(`pinbench: ${(problem = messageOf(error))}`)
  } finally {
    server.close()
  }
  const { waiting, refused } = store.outbox.backlog()
  store.close()
  const { run, repair } = sender.sent
  const sent = `Sent ${plural(run, 'run')}${repair ? ` and ${plural(repair, 'repair')}` : ''} to ${server.name}.`
  printOutcome(
    {
      text: [`${sent} ${describeWaiting(waiting)}.`, ...refused.map(describeRefusal)],
      json: { sent: run, waiting: waiting.run, repairs: { sent: repair, waiting: waiting.repair }, refused, problem },
      exitCode: problem || waiting.run + waiting.repair > 0 ? EXIT.failed : EXIT.done,
    },
    asJson,
  )
}

export function addSyncCommand(program: Command): void {
  program
    .command('sync')
    .description('send the waiting runs and repairs to the shared database')
    .action(() => sync(program.opts().json))
}
