import { afterAll, beforeAll, onTestFinished } from 'vitest'
import type { RunStore } from '../../src-main/history/sqlite/store'
import { Sender, Server, SharedHistory } from '../../src-main/sharing'
import { Postgres } from './postgres'

/** One server for the tests of a `describe`. */
export function usePostgres(): () => Postgres {
  let postgres: Postgres
  beforeAll(async () => void (postgres = await Postgres.start('fsync = off')))
  afterAll(() => postgres?.stop())
  return () => postgres
}

export function serverAt(address: string, password?: string): Server {
  const server = new Server({ address, password })
  onTestFinished(() => server.close())
  return server
}

export const historyAt = (address: string) => new SharedHistory(serverAt(address))

/** Gives the number of runs that were new to the server. */
export async function send(store: RunStore, address: string): Promise<number> {
  const server = new Server({ address })
  const sender = new Sender(store, server)
  await sender.send({ retriesRefused: true }).finally(() => server.close())
  return sender.sent.run
}
