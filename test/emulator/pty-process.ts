// The process behind `startUnoOnPty`: an emulated Uno, and a socat that gives it a pseudo-terminal.
import { messageOf } from '@shared/errors'
import { pseudoTerminal } from '../pseudo-terminal'
import { lineNoise } from './noise'
import { RunningUno } from './stream'
import { EmulatedUno, type UnoOptions } from './uno'

let running: RunningUno

const commands = {
  async start(options: UnoOptions, path: string) {
    const uno = new EmulatedUno(options)
    const socat = await pseudoTerminal(path)
    process.on('exit', () => socat.kill())
    running = new RunningUno(uno)
    socat.stdout.pipe(running.open()).pipe(socat.stdin)
  },
  state: () => running.uno.state(),
  /** Forgets the frames and violations so far. */
  clear() {
    running.uno.frames.length = running.uno.violations.length = 0
  },
  elapse: (ns: number) => running.elapse(ns),
  skipDelays: (ns: number) => running.uno.skipDelays(ns),
  eeprom: () => running.uno.eeprom.memory,
  setEeprom: (bytes: Uint8Array) => running.uno.eeprom.memory.set(bytes),
  setFaults: (faults: string[]) => running.uno.board.setFaults(faults),
  /** Changes one byte in so many, each way; Infinity for a clean line. */
  corrupt(oneIn: number, seed?: number) {
    running.uno.bridge.corrupt = lineNoise(oneIn, seed)
  },
  /** Loses every byte, each way, while the port stays open. */
  cut() {
    running.uno.bridge.corrupt = () => null
  },
}

export type PtyCommands = typeof commands

process.on('message', async ({ id, name, args }: { id: number; name: keyof PtyCommands; args: unknown[] }) => {
  try {
    process.send?.({ id, result: await Reflect.apply(commands[name], undefined, args) })
  } catch (error) {
    process.send?.({ id, error: messageOf(error) })
  }
})
process.on('disconnect', () => process.exit())
