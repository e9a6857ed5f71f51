import { once } from 'node:events'
import { WebSocket } from 'ws'

/** Connects to the address that `pinbench serve` printed, as its page does. */
export async function connectTo(url: string) {
  const socket = new WebSocket(`${url.replace('http', 'ws')}api`, { origin: new URL(url).origin })
  const topics = {}
  const replies = []
  socket.on('message', (text) => {
    const message = JSON.parse(text)
    Object.assign(topics, message.topics)
    replies[message.id]?.(message.reply)
  })
  await once(socket, 'message')
  const call = (name, input?) =>
    new Promise((resolve) => socket.send(JSON.stringify({ id: replies.push(resolve) - 1, name, input })))
  /** Of a call that must succeed. */
  async function output(name, input?) {
    const reply = await call(name, input)
    if (!reply.ok) throw new Error(`${name} was refused (${reply.kind}): ${reply.message}`)
    return reply.output
  }
  return { topics, call, output }
}

export type ApiClient = Awaited<ReturnType<typeof connectTo>>
