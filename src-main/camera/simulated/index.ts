import type { Board } from '@shared/board/schema'
import type { SimulatedBoard } from '../../simulation/board'
import type { Frame } from '../vision/image'
import type { Camera, Clock } from '../sources/camera'
import { FRAME_MS, Scene, type SceneOptions } from './scene'

/** A cheap camera over the simulated board, at 30 frames a second of the clock that it is given. */
export class SimulatedCamera implements Camera {
  readonly description = 'Simulated camera'
  private readonly scene: Scene
  private lastFrameMs = -Infinity

  constructor(
    board: Board,
    private readonly models: () => SimulatedBoard,
    private readonly clock: Clock,
    options?: SceneOptions,
  ) {
    this.scene = new Scene(board, options)
  }

  nowMs(): number {
    return this.clock.nowMs()
  }

  /** A frame's time at a go, since a blinker changes by itself. */
  async pause(ms: number, abort: AbortSignal): Promise<void> {
    if (abort.aborted) throw abort.reason
    const endMs = this.nowMs() + ms
    for (this.glance(); this.nowMs() < endMs - 0.01; this.glance())
      await this.clock.pause(Math.min(FRAME_MS, endMs - this.nowMs()), abort)
  }

  async frame(abort: AbortSignal): Promise<Frame> {
    await this.pause(Math.max(0, this.lastFrameMs + FRAME_MS - this.nowMs()), abort)
    return this.scene.frame((this.lastFrameMs = this.nowMs()))
  }

  private glance(): void {
    const models = this.models()
    this.scene.watch((key) => models.model(key)?.state(), this.nowMs())
  }
}
