import { demoBoard } from '../src-main/board/files'
import { teachBoard } from '../src-main/camera/judging/teach'
import { jpegOf, pixelsOf } from '../src-main/camera/vision/files'
import type { Pixels } from '../src-main/camera/vision/image'
import { VisionThread } from '../src-main/camera/vision/thread'
import { Vision } from '../src-main/camera/vision/vision'
import { displaysOf } from '../src-main/chips/displays'
import { cpuMs, eyesOn, NEVER, sessionOf } from '../test/camera-trials'
import type { Figure } from './figure'

const STAND = 100
const FRAME_MS = 1000 / 30
const FRAMES = 30

/** Twice the size, in the middle of 1280 × 720, with its edges drawn out. */
function as720p({ width, height, data }: Pixels): Pixels {
  const [from, to] = [new Uint32Array(data.buffer), new Uint32Array(1280 * 720)]
  const held = (at: number, side: number, whole: number): number =>
    Math.max(0, Math.min(side - 1, (at - whole / 2 + side) >> 1))
  for (let y = 0; y < 720; y++)
    for (let x = 0; x < 1280; x++) to[y * 1280 + x] = from[held(y, height, 720) * width + held(x, width, 1280)]
  return { width: 1280, height: 720, data: new Uint8Array(to.buffer) }
}

export async function measure(): Promise<Figure[]> {
  const session = sessionOf(demoBoard())
  const { camera, ...eyes } = eyesOn(session, { standSeed: STAND })
  const large = Object.assign(Object.create(camera), {
    frame: async (abort) => as720p((await camera.frame(abort)) as Pixels),
  })
  const { board } = await teachBoard(session, { ...eyes, camera: large })
  const displays = displaysOf(board).map(({ sight, places, taught }) => ({
    kind: sight.kind,
    count: places.length,
    spots: taught.spots,
  }))
  const knowledge = { ...board.taught, displays }
  const next = eyesOn(session, { standSeed: STAND, boardSeed: 1 }).camera
  const frames: Pixels[] = []
  while (frames.length < FRAMES) frames.push(as720p((await next.frame(NEVER)) as Pixels))
  const meanCpuMs = <Item>(items: Item[], work: (item: Item) => unknown): number => {
    items.slice(0, 5).forEach(work)
    const startMs = cpuMs()
    items.forEach(work)
    return (cpuMs() - startMs) / items.length
  }

  const vision = new Vision()
  vision.know(knowledge)
  const judgeMs = meanCpuMs(frames, (frame) => {
    if ('problem' in vision.read(frame)) throw new Error('the board was not found in a 720p frame')
  })
  const files = frames.slice(0, 10).map((frame) => ({ file: Uint8Array.from(jpegOf(frame, 90)) }))
  const decodeMs = meanCpuMs(files, pixelsOf)

  const thread = new VisionThread()
  await thread.see('know', knowledge)
  const before = performance.eventLoopUtilization()
  for (const file of files) await thread.see('read', file)
  const { active, utilization } = performance.eventLoopUtilization(before)
  await thread.close()
  return [
    {
      name: 'Judging a 720p frame',
      value: judgeMs / FRAME_MS,
      unit: "of a frame's time",
      target: { max: 1 },
      detail: `${judgeMs.toFixed(1)} ms`,
    },
    {
      name: 'Decoding a 720p JPEG first',
      value: decodeMs / FRAME_MS,
      unit: "of a frame's time",
      detail: `${decodeMs.toFixed(0)} ms`,
    },
    {
      name: "The pins' thread busy meanwhile",
      value: 100 * utilization,
      unit: '%',
      target: { max: 5 },
      detail: `${(active / files.length).toFixed(2)} ms a frame`,
    },
  ]
}
