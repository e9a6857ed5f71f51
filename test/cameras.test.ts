// What every camera must do, and what a snapshot address may get wrong.
import { PNG } from 'pngjs'
import { afterEach, describe, expect, it } from 'vitest'
import { abortedError } from '@shared/errors'
import { simulatedCamera } from '../src-main/camera/simulated'
import { snapshotCamera } from '../src-main/camera/snapshot-camera'
import { UsbCamera } from '../src-main/camera/usb-camera'
import { jpegOf, pixelsOf } from '../src-main/camera/vision/files'
import { displaysOf } from '../src-main/chips/displays'
import { liveScene, serve } from './camera-server'
import { NEVER, sessionOf } from './camera-trials'
import { DEMO } from './models'

const BOARD = { version: 1, name: 'Sign', adapter: DEMO.adapter, led: { ...DEMO.led, chain: 2 } }
const stops = []
afterEach(() => stops.splice(0).forEach((stop) => stop()))

async function served(listener) {
  const server = await serve(listener)
  stops.push(server.close)
  return server
}

const sceneOf = ({ rig }) => liveScene(BOARD, async () => ({ led: rig.models().model('led').state() }))
const pngOf = (pixels) => PNG.sync.write(Object.assign(new PNG(pixels), { data: Buffer.from(pixels.data) }))
const snapshots = (encode) => async (session) => {
  const scene = sceneOf(session)
  return snapshotCamera((await served(async (_, response) => response.end(encode(await scene.frame())))).url)
}

describe.each([
  ['the simulated camera', async (session) => simulatedCamera(session)],
  ['a JPEG snapshot address', snapshots(jpegOf)],
  ['a PNG snapshot address', snapshots(pngOf)],
  [
    "a window's camera",
    async (session) => {
      const [camera, scene] = [new UsbCamera('USB camera', 60_000), sceneOf(session)]
      const timer = setInterval(async () => camera.wanted && camera.hand(camera.wanted, jpegOf(await scene.frame())), 5)
      stops.push(() => clearInterval(timer))
      return camera
    },
  ],
])('%s', (_, open) => {
  it('gives frames that follow the board, on a clock that a pause moves', async () => {
    const session = sessionOf(BOARD)
    const camera = await open(session)
    const [{ sight, config, places }] = displaysOf(BOARD)
    const brightPixels = async (lit) => {
      await session.rig.run(sight.show(config, new Set(lit)))
      const startMs = camera.nowMs()
      await camera.pause(250, NEVER)
      expect(camera.nowMs() - startMs).toBeGreaterThan(245)
      return pixelsOf(await camera.frame(NEVER)).data.filter((level, at) => at % 4 < 3 && level > 250).length
    }
    expect(await brightPixels(places)).toBeGreaterThan((await brightPixels([])) + 10 * places.length)
  })

  it('gives way to an abort, with its reason', async () => {
    const camera = await open(sessionOf(BOARD))
    const reason = abortedError()
    await expect(camera.frame(AbortSignal.abort(reason))).rejects.toBe(reason)
    await expect(camera.pause(60_000, AbortSignal.abort(reason))).rejects.toBe(reason)
  })
})

describe('a snapshot address', () => {
  it('sends its password, and never tells it', async () => {
    const heard = []
    const { host } = await served(
      ({ headers }, response) => (heard.push(headers.authorization), response.writeHead(401).end()),
    )
    const camera = snapshotCamera(`http://anna:s%40cret@${host}/shot?pwd=hush`)
    const { message } = await camera.frame(NEVER).catch((error) => error)
    expect(heard).toEqual([`Basic ${Buffer.from('anna:s@cret').toString('base64')}`])
    expect([camera.description, message]).toEqual([
      `Camera at ${host}`,
      expect.stringContaining('wants a name and password'),
    ])
    expect(message).not.toMatch(/anna|cret|hush/)
  })

  it.each([
    ['status 302', (response) => response.writeHead(302, { Location: '/other' }).end()],
    [
      'a video stream',
      (response) => response.writeHead(200, { 'Content-Type': 'multipart/x-mixed-replace' }).write('-'),
    ],
    ['more than 20 MB', (response) => response.write(Buffer.alloc(20_000_001))],
    ['broke off', (response) => response.writeHead(200, { 'Content-Length': 9 }).write('-', () => response.destroy())],
    ['cannot be reached', (response) => response.destroy()],
    ['no picture within 0.05 s', (response) => response.write('-'), 50],
  ])('names its failure: %s', async (words, answer, timeoutMs = 60_000) => {
    const { url } = await served((_, response) => answer(response))
    await expect(snapshotCamera(url, timeoutMs).frame(NEVER)).rejects.toMatchObject({
      kind: 'link',
      message: expect.stringContaining(words),
    })
  })

  it.each(['', 'shot.jpg', 'file:///shot.jpg', 'anna:secret'])('refuses "%s", without repeating it', (address) =>
    expect(() => snapshotCamera(address)).toThrow(
      /^A camera's snapshot address must be a whole http:\/\/ or https:\/\/ address\.$/,
    ),
  )
})

it('refuses a file that is no picture, is cut short, or claims too many pixels', () => {
  const pixels = { width: 64, height: 64, data: new Uint8Array(4 * 64 * 64).map((_, at) => at * at) }
  const huge = pngOf(pixels)
  huge.writeUInt32BE(1_000_000, 16)
  expect(() => pixelsOf({ file: Buffer.from('<html>') })).toThrow('it is no PNG or JPEG')
  expect(() => pixelsOf({ file: jpegOf(pixels).subarray(0, 1000) })).toThrow('cannot be read')
  expect(() => pixelsOf({ file: huge })).toThrow('over 13 megapixels')
})

it('tells when no window gives a picture, and drops one that comes late', async () => {
  const camera = new UsbCamera('USB camera', 1)
  const first = camera.frame(NEVER)
  const late = camera.wanted
  await expect(first).rejects.toThrow('No window gave a picture')
  const second = camera.frame(NEVER)
  camera.hand(late, new Uint8Array(1))
  await expect(second).rejects.toThrow('No window gave a picture')
})

it('never shows the simulated camera a real board', () =>
  expect(() => simulatedCamera({ board: BOARD, rig: { simulated: false } })).toThrow('cannot see a real board'))
