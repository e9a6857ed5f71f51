import { randomInt } from 'node:crypto'
import { z } from 'zod'
import { cameraChoiceSchema, type CameraChoice } from '@shared/camera/api'
import { BenchError, isAborted, messageOf } from '@shared/errors'
import { formatVersion } from '@shared/values/schema'
import type { Bench } from '../bench/bench'
import type { Session } from '../bench/session'
import { StoredFile } from '../files/stored'
import { formatYaml, parseYaml } from '../files/yaml'
import type { Camera, Eyes } from './camera'
import { simulatedCamera } from './simulated'
import { snapshotCamera } from './snapshot-camera'
import { UsbCamera } from './usb-camera'
import { VisionThread } from './vision/thread'

const fileSchema = z.strictObject({ version: formatVersion(1), ...cameraChoiceSchema.shape })

/** Undefined for none, and for the simulated one, which belongs to a session. */
function realCamera({ kind, name, address = '' }: CameraChoice): Camera | undefined {
  if (kind === 'usb') return new UsbCamera(name ?? 'USB camera')
  return kind === 'snapshot' ? snapshotCamera(address) : undefined
}

function parseChoice(bytes: Uint8Array, path: string): CameraChoice {
  const { kind, name, address } = parseYaml(bytes, fileSchema, path).value
  realCamera({ kind, address })
  return { kind, name, address }
}

/** The camera that this station has, which is remembered, and the thread that works on its frames. */
export class StationCamera {
  choice: CameraChoice
  real?: Camera
  private readonly file = new StoredFile({
    name: 'camera.yaml',
    title: 'The remembered camera',
    remedy: 'Choose the camera again in Setup.',
    isSecret: true,
    parse: parseChoice,
    format: (choice) => formatYaml({ version: 1, ...choice }),
  })
  private readonly thread = new VisionThread()
  private simulated?: { session: Session; camera: Camera }

  /** `given` is used in place of the remembered one, and is not remembered. */
  constructor(
    private readonly bench: Bench,
    private readonly given?: CameraChoice,
  ) {
    this.choice = given ?? (this.problem ? undefined : this.file.value) ?? { kind: 'none' }
    this.real = realCamera(this.choice)
  }

  /** While there is one, `choice` is no choice of the user's. */
  get problem(): string | null {
    return this.given ? null : this.file.problem
  }

  async choose(choice: CameraChoice): Promise<void> {
    this.bench.requireFree()
    const real = realCamera(choice)
    await this.file.write(choice)
    this.real = real
    this.choice = choice
  }

  /** The camera that is to judge the next board, if one is chosen and the board is taught. It throws if that one cannot. */
  async eyesForTest(): Promise<Eyes | undefined> {
    if (this.problem) throw new BenchError('input', this.problem)
    if (this.choice.kind === 'none' || !this.bench.board.taught) return undefined
    const remedy = 'To test by eye, choose no camera in Setup.'
    if (!this.canSee) throw new BenchError('input', `The simulated camera cannot see a real board. ${remedy}`)
    await this.real?.frame(this.thread.closed).catch((error: unknown) => {
      throw isAborted(error) ? error : new BenchError('link', `${messageOf(error)} ${remedy}`)
    })
    return this.eyes('next')
  }

  /** Whether there is one that can see the board on the bench. */
  get canSee(): boolean {
    return this.real !== undefined || (this.choice.kind === 'sim' && this.bench.rig?.simulated === true)
  }

  /** Under the simulated camera, each `next` board lies a little differently from the taught one. */
  eyes(board: 'same' | 'taught' | 'next'): Eyes {
    const { see, closed } = this.thread
    if (this.real) return { camera: this.real, see, closed }
    if (this.choice.kind !== 'sim') throw new BenchError('unsupported', 'No camera is chosen. Choose one in Setup.')
    const { session } = this.bench
    if (board !== 'same' || this.simulated?.session !== session) {
      const boardSeed = board === 'next' ? randomInt(2 ** 30) : undefined
      this.simulated = { session, camera: simulatedCamera(session, { paced: true, boardSeed }) }
    }
    return { camera: this.simulated.camera, see, closed }
  }

  close(): Promise<void> {
    return this.thread.close()
  }
}
