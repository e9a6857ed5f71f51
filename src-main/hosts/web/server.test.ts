import { once } from 'node:events'
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { request } from 'node:http'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest'
import { WebSocket } from 'ws'
import { MAX_CALL_BYTES } from '@shared/api/messages'
import { Hub } from '../../station/hub'
import { pageFiles } from '../page'
import { startWebServer } from './server'

const folder = mkdtempSync(join(tmpdir(), 'pinbench-web-'))
let answered = 0
const hub = new Hub(
  async (name, bytes) => {
    answered++
    return name === 'never' ? new Promise(() => undefined) : { ok: true, output: 'x'.repeat(bytes) }
  },
  { greeting: () => 'hello' },
)
let server, url, files

beforeAll(async () => {
  mkdirSync(join(folder, 'page', 'assets'), { recursive: true })
  writeFileSync(join(folder, 'page', 'index.html'), 'the page')
  writeFileSync(join(folder, 'page', 'assets', 'app.js'), 'the script')
  writeFileSync(join(folder, 'outside.txt'), 'not to be served')
  files = pageFiles(join(folder, 'page'))
  server = await startWebServer(hub, files, 0)
  url = new URL(server.url)
})
afterAll(async () => {
  await server.close()
  rmSync(folder, { recursive: true })
})

/** Unlike fetch, this sends the path and the Host header as they are written. */
async function get(path, headers = {}, method = 'GET') {
  const [response] = await once(request({ host: '127.0.0.1', port: url.port, path, headers, method }).end(), 'response')
  return { status: response.statusCode, headers: response.headers, body: (await response.toArray()).join('') }
}

async function connect(path = `${url.pathname}api`, options = { origin: url.origin }) {
  const socket = new WebSocket(`ws://${url.host}${path}`, options)
  const [first] = await once(socket, 'message')
  return { socket, first: JSON.parse(first) }
}

describe('the page', () => {
  it('is served on loopback, with a policy that allows only its own files', async () => {
    expect(url.hostname).toBe('127.0.0.1')
    const { body, headers } = await get(url.pathname)
    expect(body).toBe('the page')
    expect(headers['content-security-policy']).toContain("default-src 'none'; script-src 'self';")
    expect(headers['content-security-policy']).not.toContain('unsafe')
    expect((await get(`${url.pathname}assets/app.js`)).headers['content-type']).toContain('text/javascript')
  })

  it('answers to localhost too', async () => {
    expect((await get(url.pathname, { host: `localhost:${url.port}` })).status).toBe(200)
  })

  it.each(['/', '/index.html', '/assets/app.js', `/${'0'.repeat(32)}/`, '//'])('needs the token: %s', async (path) => {
    expect(await get(path)).toMatchObject({ status: 403, body: expect.stringContaining('whole address') })
  })

  it('refuses another Host or Origin, even with the token', async () => {
    const others = [
      { host: `other.invalid:${url.port}` },
      { host: `127.0.0.1.other.invalid:${url.port}` },
      { host: '127.0.0.1' },
      { origin: 'http://other.invalid' },
      { origin: 'null' },
    ]
    for (const headers of others) expect((await get(url.pathname, headers)).status).toBe(403)
  })

  it.each(['../outside.txt', '%2e%2e/outside.txt', '..\\outside.txt', 'assets/../../outside.txt', 'assets', '%'])(
    'has no file at %s',
    async (path) => expect((await get(url.pathname + path)).status).toBe(404),
  )

  it('takes no POST', async () => {
    expect((await get(url.pathname, {}, 'POST')).status).toBe(405)
  })
})

describe('the server', () => {
  it('has a new token at each start', async () => {
    const second = await startWebServer(hub, files, 0)
    await second.close()
    expect(new URL(second.url).pathname).not.toBe(url.pathname)
  })

  it('says when its port is taken', async () => {
    await expect(startWebServer(hub, files, Number(url.port))).rejects.toThrow('another program uses it')
  })
})

describe('the socket', () => {
  it('begins with the topics, and answers a call', async () => {
    const { socket, first } = await connect()
    expect(first).toEqual({ topics: { greeting: 'hello' } })
    socket.send('{"id":1,"name":"fill","input":3}')
    expect(JSON.parse(await once(socket, 'message').then(([text]) => text))).toEqual({
      id: 1,
      reply: { ok: true, output: 'xxx' },
    })
    socket.close()
  })

  it('opens only with the token, the Host and the Origin of the page', async () => {
    const path = `${url.pathname}api`
    await expect(connect('/api')).rejects.toThrow('403')
    await expect(connect(path, {})).rejects.toThrow('403')
    await expect(connect(path, { origin: 'http://other.invalid' })).rejects.toThrow('403')
    await expect(connect(path, { origin: url.origin, headers: { host: 'other.invalid' } })).rejects.toThrow('403')
  })

  it.each([
    ['text that is not JSON', ['{'], 1008],
    ['JSON that is not a call', ['null'], 1008],
    ['a message past the limit', ['x'.repeat(MAX_CALL_BYTES + 1)], 1009],
    ['more than 1000 open calls', Array(1001).fill('{"id":1,"name":"never"}'), 1008],
  ])('closes on %s, and the server goes on', async (_what, messages, code) => {
    const { socket } = await connect()
    for (const message of messages) socket.send(message)
    expect((await once(socket, 'close'))[0]).toBe(code)
    expect((await get(url.pathname)).status).toBe(200)
  })

  it('holds back the calls of a window that does not read, and answers them once it does', async () => {
    const { socket } = await connect()
    socket.pause()
    answered = 0
    for (let id = 0; id < 100; id++) socket.send(JSON.stringify({ id, name: 'fill', input: 1_000_000 }))
    await vi.waitUntil(() => answered > 0, { timeout: 20_000 })
    await sleep(500)
    expect(answered).toBeLessThan(30)

    let replies = 0
    socket.on('message', () => replies++).resume()
    await vi.waitUntil(() => replies === 100, { timeout: 20_000 })
    socket.close()
  })
})
