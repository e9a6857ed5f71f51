import { fork } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { bundled } from '../bundled'
import type { PtyCommands } from './pty-process'
import type { UnoOptions } from './uno'

type Remote = {
  [Name in Exclude<keyof PtyCommands, 'start'>]: (
    ...args: Parameters<PtyCommands[Name]>
  ) => Promise<Awaited<ReturnType<PtyCommands[Name]>>>
}

export interface PtyUno extends Remote {
  /** For serialport, or `--port`. A pseudo-terminal has no DTR, so opening it resets nothing. */
  port: string
  /** Also serves as pulling the plug. */
  stop(): Promise<void>
}

/** Needs socat. The Uno has a process of its own, so that it and the host cannot hold each other up. */
export async function startUnoOnPty(options: UnoOptions): Promise<PtyUno> {
  const folder = mkdtempSync(join(tmpdir(), 'pinbench-uno-'))
  const port = join(folder, 'tty')
  const child = fork(bundled(join(__dirname, 'pty-process.ts')), { execArgv: [], serialization: 'advanced' })
  const exited = once(child, 'exit')
  const replies: ((reply: { result?: unknown; error?: string }) => void)[] = []
  child.on('message', ({ id, ...reply }: { id: number }) => replies[id](reply))
  child.on('exit', () => replies.forEach((reply) => reply({ error: 'The emulator has stopped.' })))

  const remote =
    (name: keyof PtyCommands) =>
    (...args: unknown[]) =>
      new Promise<never>((resolve, reject) => {
        const id =
          replies.push(({ result, error }) => (error ? reject(new Error(error)) : resolve(result as never))) - 1
        child.send({ id, name, args }, (error) => error && reject(error))
      })
  const stop = async (): Promise<void> => {
    if (child.connected) child.disconnect()
    await exited
    rmSync(folder, { recursive: true, force: true })
  }

  await remote('start')(options, port).catch(async (error: unknown) => {
    await stop()
    throw error
  })
  return {
    port,
    stop,
    state: remote('state'),
    clear: remote('clear'),
    elapse: remote('elapse'),
    skipDelays: remote('skipDelays'),
    eeprom: remote('eeprom'),
    setEeprom: remote('setEeprom'),
    setFaults: remote('setFaults'),
    corrupt: remote('corrupt'),
    cut: remote('cut'),
  }
}
