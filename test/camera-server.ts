// Stand-ins for real cameras: a snapshot server on this computer, and the file behind Chromium's fake USB camera.
import { once } from 'node:events'
import { closeSync, openSync, writeSync } from 'node:fs'
import { createServer, type RequestListener } from 'node:http'
import type { AddressInfo } from 'node:net'
import type { Board } from '@shared/board/schema'
import { Scene, type SceneOptions } from '../src-main/camera/simulated/scene'
import type { Pixels } from '../src-main/camera/vision/image'

export async function serve(listener: RequestListener) {
  const server = createServer(listener).listen(0, '127.0.0.1')
  await once(server, 'listening')
  const host = `127.0.0.1:${(server.address() as AddressInfo).port}`
  return { host, url: `http://${host}/shot.jpg`, close: () => void server.close().closeAllConnections() }
}

/** Frames of whatever the chips show when one is asked for, so that a busy machine changes none of them. */
export function liveScene(board: Board, models: () => Promise<object>) {
  let scene: Scene
  let nowMs = 0
  const place = (options: SceneOptions = {}) =>
    void (scene = new Scene(board, { stand: { lateMs: 0, glassMs: 1 }, ...options }))
  place()
  async function frame(): Promise<Pixels> {
    const states = await models()
    scene.watch((key) => states[key], nowMs)
    return scene.frame((nowMs += 100))
  }
  return { place, frame }
}

/** One frame of limited-range BT.601, written over in place. */
export function videoFile(path: string, { width, height }: Pixels) {
  const header = `YUV4MPEG2 W${width} H${height} F30:1 Ip A1:1 C420jpeg\nFRAME\n`
  const file = openSync(path, 'w')
  writeSync(file, header)
  function write({ data }: Pixels): void {
    const area = width * height
    const planes = new Uint8ClampedArray(1.5 * area)
    const chroma = new Float32Array(area / 2).fill(128)
    for (let pixel = 0; pixel < area; pixel++) {
      const luma = 0.299 * data[4 * pixel] + 0.587 * data[4 * pixel + 1] + 0.114 * data[4 * pixel + 2]
      const block = (Math.floor(pixel / width) >> 1) * (width / 2) + ((pixel % width) >> 1)
      planes[pixel] = 16 + (219 / 255) * luma
      chroma[block] += ((224 / 255) * (data[4 * pixel + 2] - luma)) / 1.772 / 4
      chroma[area / 4 + block] += ((224 / 255) * (data[4 * pixel] - luma)) / 1.402 / 4
    }
    planes.set(chroma, area)
    writeSync(file, planes, 0, planes.length, header.length)
  }
  return { write, close: () => closeSync(file) }
}
