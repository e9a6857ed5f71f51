// Runs a built checkout in a user's folder: this one for the tests, or a release's to record from it.
import { execFile, spawn } from 'node:child_process'
import { join } from 'node:path'
import { connectTo, type ApiClient } from '../api-client'
import { runCommand } from '../command'
import { ROOT } from '../needs'
import { appEnv, printed, SERVED_URL, stopProcess } from '../processes'

export interface Answer {
  exit: number | null
  stdout: string
  stderr: string
}

const cliOf = (checkout: string) => join(checkout, 'out', 'main', 'cli.js')
const optionsIn = (folder: string, env: object) => ({
  cwd: folder,
  env: { ...appEnv(join(folder, 'data')), PINBENCH_STATION: 'bench-2', ...env },
})

export function answerOf(checkout: string, folder: string, line: string, env = {}): Promise<Answer> {
  const [args, options] = [line.split(' '), optionsIn(folder, env)]
  if (checkout === ROOT) return runCommand(args, options).then(({ status, ...said }) => ({ exit: status, ...said }))
  return new Promise((resolve) => {
    const child = execFile(process.execPath, [cliOf(checkout), ...args], options, (_, stdout, stderr) =>
      resolve({ exit: child.exitCode, stdout, stderr }),
    )
  })
}

export async function whileServing<Result>(
  checkout: string,
  folder: string,
  work: (api: ApiClient) => Promise<Result>,
  env = {},
): Promise<Result> {
  const child = spawn(process.execPath, [cliOf(checkout), 'serve'], optionsIn(folder, env))
  return work(await connectTo(await printed(child, SERVED_URL))).finally(() => stopProcess(child))
}
