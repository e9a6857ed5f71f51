import { connect } from 'node:net'
import { BenchError } from '@shared/errors'
import type { OpenPort } from '../adapters/link'

const CONNECT_MS = 2000

/** A TCP connection in the place of a serial port. */
export function tcpPort(host: string, port: number): OpenPort {
  return ({ path, onData, onGone }) =>
    new Promise((resolve, reject) => {
      const socket = connect({ host, port, noDelay: true, timeout: CONNECT_MS })
      const fail = (cause: string): void => {
        socket.destroy()
        reject(
          new BenchError('link', `Cannot reach the supply on ${path} (${cause}). Check its address and its cable.`),
        )
      }
      socket.on('timeout', () => fail('no answer'))
      socket.on('error', (error: NodeJS.ErrnoException) => fail(error.code ?? error.message))
      socket.on('connect', () => {
        socket.setTimeout(0).on('data', onData).on('close', onGone)
        resolve({
          write: (bytes) => void socket.write(bytes),
          setControlLines: async () => undefined,
          close: async () => socket.destroySoon(),
        })
      })
    })
}
