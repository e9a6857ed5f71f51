import { BenchError } from '@shared/errors'
import type { Session } from '../../bench/session'
import { MS, wait } from '../../pins/program'
import { WALL_CLOCK, type Camera, type Clock } from '../camera'
import type { Frame } from '../vision/image'
import { FRAME_MS, Scene, type SceneOptions } from './scene'

/** A cheap camera over a session's simulated board. Unless it is `paced`, waiting for a frame passes the board's own time. */
export function simulatedCamera({ board, rig }: Session, options: SceneOptions & { paced?: boolean } = {}): Camera {
  // On hardware the models are a fault-free copy, and a picture of them would pass any board.
  if (!rig.simulated) throw new BenchError('input', 'The simulated camera cannot see a real board.')
  const boardClock: Clock = {
    nowMs: () => rig.models().nowNs / MS,
    pause: async (ms) => void (await rig.run([wait(Math.ceil(ms * MS))])),
  }
  const clock = options.paced ? WALL_CLOCK : boardClock
  const scene = new Scene(board, options)
  let lastFrameMs = -Infinity

  function glance(): void {
    const models = rig.models()
    scene.watch((key) => models.model(key)?.state(), clock.nowMs())
  }

  /** A frame's time at a go, since a blinker changes by itself. */
  async function pause(ms: number, abort: AbortSignal): Promise<void> {
    if (abort.aborted) throw abort.reason
    const endMs = clock.nowMs() + ms
    for (glance(); clock.nowMs() < endMs - 0.01; glance())
      await clock.pause(Math.min(FRAME_MS, endMs - clock.nowMs()), abort)
  }

  async function frame(abort: AbortSignal): Promise<Frame> {
    await pause(Math.max(0, lastFrameMs + FRAME_MS - clock.nowMs()), abort)
    lastFrameMs = clock.nowMs()
    return scene.frame(lastFrameMs)
  }

  return { description: 'Simulated camera', nowMs: clock.nowMs, pause, frame }
}
