import { randomBytes, timingSafeEqual } from 'node:crypto'
import { once } from 'node:events'
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http'
import type { AddressInfo } from 'node:net'
import { WebSocketServer } from 'ws'
import { MAX_CALL_BYTES } from '@shared/api/messages'
import { BenchError } from '@shared/errors'
import { causeOf } from '../../files/disk'
import type { Service } from '../../station'
import type { PageFiles } from '../page'
import { serveSocket } from './socket'

const LOOPBACK = '127.0.0.1'
const MAX_WINDOWS = 32
const REFUSAL = 'Open the whole address that "pinbench serve" printed. It changes at each start.'

export interface WebServer {
  /** With the token, which is the first part of every path. */
  url: string
  close(): Promise<void>
}

/** Port 0 takes any free port. */
export async function startWebServer(
  service: Pick<Service, 'attach'>,
  files: PageFiles,
  httpPort: number,
): Promise<WebServer> {
  const token = randomBytes(16).toString('hex')
  const sockets = new WebSocketServer({ noServer: true, maxPayload: MAX_CALL_BYTES })
  const server = createServer((request, response) => respond(request, response, files, allowedPath(request, token)))

  server.on('upgrade', (request, socket, head) => {
    socket.on('error', () => socket.destroy())
    // A browser always names the page that opens a socket, so here the origin is required.
    if (allowedPath(request, token) === 'api' && request.headers.origin && sockets.clients.size < MAX_WINDOWS)
      sockets.handleUpgrade(request, socket, head, (opened) => serveSocket(opened, service))
    else socket.end('HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n', () => socket.destroy())
  })

  await once(server.listen(httpPort, LOOPBACK), 'listening').catch((error: NodeJS.ErrnoException) => {
    const cause = error.code === 'EADDRINUSE' ? 'another program uses it' : causeOf(error)
    throw new BenchError('input', `Cannot serve on port ${httpPort}: ${cause}. Choose another with --http-port.`)
  })

  return {
    url: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/${token}/`,
    async close() {
      const closed = once(server.close(), 'close')
      for (const socket of sockets.clients) socket.terminate()
      server.closeAllConnections()
      await closed
    },
  }
}

/** The path after the token, unless the request may come from another site, directly or by a name that points here. */
function allowedPath(
  { headers: { host = '', origin }, url = '', socket }: IncomingMessage,
  token: string,
): string | null {
  const [, port = '80'] = /^(?:127\.0\.0\.1|localhost)(?::(\d+))?$/.exec(host) ?? ['', '']
  if (Number(port) !== socket.localPort || (origin !== undefined && origin !== `http://${host}`)) return null
  const [, given, path] = /^\/([\da-f]{32})\/([^?]*)/.exec(url) ?? []
  return given && timingSafeEqual(Buffer.from(given), Buffer.from(token)) ? path : null
}

function respond({ method }: IncomingMessage, response: ServerResponse, files: PageFiles, path: string | null): void {
  const refuse = (status: number, text: string): void =>
    void response.writeHead(status, { 'Content-Type': 'text/plain; charset=utf-8' }).end(`${text}\n`)
  if (path === null) return refuse(403, REFUSAL)
  if (method !== 'GET' && method !== 'HEAD') return refuse(405, 'Only GET and HEAD are served.')
  const file = files(path)
  if (file) response.writeHead(200, file.headers).end(file.body)
  else refuse(404, 'There is no such file.')
}
