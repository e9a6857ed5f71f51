import { BenchError } from '@shared/errors'
import { WALL_CLOCK, type Camera, type Clock } from './sources/camera'
import { SimulatedCamera } from './simulated'
import type { SceneOptions } from './simulated/scene'
import { MS, wait } from '../pins/program'
import type { Session } from '../bench/session'

/** The simulated camera over a session's board. Unless that is `paced`, waiting for a frame passes the board's own time. */
export function simulatedCamera({ board, rig }: Session, options: SceneOptions & { paced?: boolean } = {}): Camera {
  // On hardware the models are a fault-free copy, and a picture of them would pass any board.
  if (!rig.simulated) throw new BenchError('input', 'The simulated camera cannot see a real board.')
  const boardClock: Clock = {
    nowMs: () => rig.models().nowNs / MS,
    pause: async (ms) => void (await rig.run([wait(Math.ceil(ms * MS))])),
  }
  return new SimulatedCamera(board, rig.models, options.paced ? WALL_CLOCK : boardClock, options)
}
