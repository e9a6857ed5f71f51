import { setImmediate as nextTurn } from 'node:timers/promises'
import type { WebSocket } from 'ws'
import type { Service } from '../../station'

/** With more than this unsent, a window gets no topics and its calls wait until it has caught up. */
const MAX_UNSENT_BYTES = 1_000_000
/** Far more than a window has open at once. */
const MAX_OPEN_CALLS = 1000
const POLICY_VIOLATION = 1008

/** Carries the API over one WebSocket. */
export function serveSocket(socket: WebSocket, service: Pick<Service, 'attach'>): void {
  const isBehind = (): boolean => socket.bufferedAmount > MAX_UNSENT_BYTES
  let allSent: Promise<unknown> = Promise.resolve()
  const client = service.attach({
    isBehind,
    send: (text) => (allSent = new Promise((resolve) => socket.send(text, resolve))),
  })
  const refuse = (reason: string): void => {
    client.detach()
    socket.close(POLICY_VIOLATION, reason)
  }

  let openCalls = 0
  /** Calls begin in order, and none waits for another to end. */
  async function begin(text: string): Promise<void> {
    if (isBehind()) {
      socket.pause()
      await allSent
      socket.resume()
    }
    client.receive(text).then(
      () => openCalls--,
      () => refuse('Not a call'),
    )
    await nextTurn()
  }

  let begun = Promise.resolve()
  socket.on('message', (data) => {
    if (++openCalls > MAX_OPEN_CALLS) refuse('Too many calls at once')
    else begun = begun.then(() => begin(String(data)))
  })
  // ws closes the socket itself after an error, such as a message that is too large.
  socket.on('error', () => client.detach())
  socket.on('close', () => client.detach())
}
