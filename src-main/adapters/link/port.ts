import type { EventEmitter } from 'node:events'
import { statSync } from 'node:fs'
import { explainOpenError } from './open-errors'

/** An open stream of bytes: a serial port or, in a test, whatever stands in for one. */
export interface Port {
  /** A write that fails is reported through `onGone`. */
  write(bytes: Uint8Array): void
  /** Sets DTR and RTS together. Rejects on a port that has neither. */
  setControlLines(asserted: boolean): Promise<void>
  /** Without the reset that opening the port again would cause. */
  setBaudRate?(baudRate: number): Promise<void>
  close(): Promise<void>
}

export interface PortRequest {
  path: string
  baudRate: number
  onData(bytes: Uint8Array): void
  /** The port closed or failed by itself. Not every driver says so. */
  onGone(): void
}

export type OpenPort = (request: PortRequest) => Promise<Port>

export const openSerialPort: OpenPort = async ({ path, baudRate, onData, onGone }) => {
  try {
    requireDevice(path)
    // Native, and slow to load: commands that only simulate never need it.
    const { SerialPort } = await import('serialport')
    const port = new SerialPort({ path, baudRate, autoOpen: false })
    await settled((done) => port.open(done))
    const stopWaking = wakeOnBytes(port.port)
    port.on('close', stopWaking)
    port.on('data', onData).on('close', onGone).on('error', onGone)
    return {
      write: (bytes) => void port.write(Buffer.from(bytes)),
      setControlLines: (asserted) => settled((done) => port.set({ dtr: asserted, rts: asserted }, done)),
      setBaudRate: (rate) => settled((done) => port.update({ baudRate: rate }, done)),
      // A port that has vanished cannot be closed, and need not be.
      close: () => settled((done) => port.close(done)).catch(() => undefined),
    }
  } catch (error) {
    throw explainOpenError(path, error)
  }
}

/**
 * serialport calls back in a way that leaves Node 26's promises waiting until something else wakes the process
 * (node-serialport 3148). Windows has no poller to listen to, so a timer does it there. Returns how to stop.
 */
function wakeOnBytes(binding?: object): () => void {
  const nothing = (): void => undefined
  if (parseInt(process.versions.node) < 26) return nothing
  const { poller } = binding as { poller?: EventEmitter }
  for (const event of ['readable', 'writable']) poller?.on(event, () => setImmediate(nothing))
  const timer = poller ? undefined : setInterval(nothing, 1).unref()
  return () => clearInterval(timer)
}

/** A mistyped path must never lead to writing into someone's file. */
function requireDevice(path: string): void {
  if (process.platform !== 'win32' && !statSync(path).isCharacterDevice()) throw new Error('not a serial device')
}

function settled(start: (done: (error: Error | null) => void) => void): Promise<void> {
  return new Promise((resolve, reject) => start((error) => (error ? reject(error) : resolve())))
}
