import { spawn } from 'node:child_process'
import { join } from 'node:path'
import { requireElectron, ROOT_SWITCHES } from '../../e2e/launch'
import { appEnv, printed, stopProcess } from '../../test/processes'

export const EMPTY_APP = join(__dirname, 'empty-window.js')

/** From starting the process to the first frame with a view in it. No debugger is attached. */
export async function launchMs(app: string, dataDir: string): Promise<number> {
  const args = [...ROOT_SWITCHES, '-r', join(__dirname, 'probe.js'), app]
  const startedMs = performance.now()
  const child = spawn(requireElectron(), args, { env: appEnv(dataDir), timeout: 60_000 })
  await printed(child, /^usable/m)
  const elapsedMs = performance.now() - startedMs
  await stopProcess(child)
  return elapsedMs
}
