import type { ApiPart } from '@shared/api/method'
import type { Board } from '@shared/board/schema'
import type { cameraMethods, CameraState, CameraTopics, TeachReport } from '@shared/camera/api'
import { BenchError, isAborted, messageOf } from '@shared/errors'
import { displaysOf, reportOf, whyUntaught } from '../chips/displays'
import type { ServiceContext } from '../station/context'
import { teachBoard } from './judging/teach'
import { UsbCamera } from './usb-camera'

export function cameraPart({ bench, camera, products }: ServiceContext): ApiPart<typeof cameraMethods, CameraTopics> {
  let teaching: number | null = null
  let failure: string | null = null
  let described: { board: Board; displays: CameraState['displays'] } | undefined

  async function teach(): Promise<TeachReport> {
    await products.inTurn(() => products.requireKnownBoard())
    if (teaching !== null) throw new BenchError('unsupported', 'The board is being taught already.')
    const { session } = bench
    session.requireFree()
    ;[teaching, failure] = [0, null]
    try {
      const { board, report } = await teachBoard(session, camera.eyes('taught'), (share) => (teaching = share))
      if (bench.board !== session.board)
        throw new BenchError('unsupported', 'The board was changed while it was taught.')
      await products.amend(board)
      return report
    } catch (error) {
      if (!isAborted(error)) failure = messageOf(error)
      throw error
    } finally {
      teaching = null
    }
  }

  async function preview(): Promise<string> {
    const { camera: source, see, closed } = camera.eyes('same')
    // Teaching times the camera, so the window is shown its pictures and takes none of its own.
    const kept = teaching === null ? undefined : await see('lastKept')
    return kept ?? see('preview', await source.frame(closed))
  }

  function displays(): CameraState['displays'] {
    const { board } = bench
    if (described?.board !== board)
      described = {
        board,
        displays: displaysOf(board).map((each) => ({ ...reportOf(each), problem: whyUntaught(each, board) ?? null })),
      }
    return described.displays
  }

  const usb = (): UsbCamera | undefined => (camera.real instanceof UsbCamera ? camera.real : undefined)
  return {
    handlers: {
      async 'camera.choose'(choice) {
        await camera.choose(choice)
        failure = null
      },
      'camera.preview': preview,
      'camera.frame': ({ number, jpeg, problem = 'The window gave no picture.' }) =>
        usb()?.hand(number, jpeg === undefined ? problem : Buffer.from(jpeg, 'base64')),
      'camera.teach': teach,
    },
    topics: {
      camera: () => ({
        kind: camera.choice.kind,
        name: camera.choice.name ?? null,
        description: camera.real?.description ?? (camera.choice.kind === 'sim' ? 'Simulated camera' : ''),
        canSee: camera.canSee,
        wanted: usb()?.wanted ?? null,
        teaching,
        displays: camera.choice.kind === 'none' ? [] : displays(),
        problem: failure ?? camera.problem,
      }),
    },
    close: () => camera.close(),
  }
}
