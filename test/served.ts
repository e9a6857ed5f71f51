import { onTestFinished } from 'vitest'
import { connectTo } from './api-client'
import { startCommand } from './command'
import { appEnv, SERVED_URL } from './processes'

/** Starts `pinbench serve`, and connects as its page does. */
export async function serveAndConnect(dataDir, args = []) {
  const server = startCommand(['serve', ...args], { env: appEnv(dataDir) })
  onTestFinished(async () => void (await server.stop()))
  return { stop: server.stop, ...(await connectTo(await server.printed(SERVED_URL))) }
}
