import type { ClockMhz } from '@shared/adapters/firmware'
import type { ApiPart } from '@shared/api/method'
import { CHIP_KEYS } from '@shared/chips'
import { BenchError } from '@shared/errors'
import type { BoardLibrary, FlashProgress, FlashReport, setupMethods, SetupTopics } from '@shared/setup/api'
import type { OpenPort } from '../adapters/link'
import { isSamePort, type listPorts } from '../adapters/link/list'
import type { HardwareWatch } from '../bench/hardware-watch'
import { exampleBoards, formatBoard, parseBoard, requireSafeBoard } from '../board/files'
import { chipFor } from '../chips'
import { readUpload } from '../files/upload'
import type { ServiceContext } from '../station/context'

/** Tests put their own in place of the computer's ports. */
export interface SetupPorts {
  list: typeof listPorts
  open?: OpenPort
}

function library(): BoardLibrary {
  const examples = [...exampleBoards()]
  return Object.assign({ examples }, ...CHIP_KEYS.map((key) => chipFor(key).files?.library()))
}

export function setupPart(
  { bench, products, camera }: ServiceContext,
  watch: HardwareWatch,
  ports: SetupPorts,
): ApiPart<typeof setupMethods, SetupTopics> {
  let flashing: FlashProgress | null = null
  let flashed: Promise<unknown> = Promise.resolve()

  async function flash(port: string, clockMhz?: ClockMhz): Promise<FlashReport> {
    if (flashing) throw new BenchError('unsupported', 'An adapter is being flashed already.')
    const { status, target } = bench.state().connection
    const holdsPort = status === 'lost' || watch.recovery?.status === 'searching' || isSamePort(target.port ?? '', port)
    if (holdsPort) bench.requireFree()
    flashing = { stage: 'finding', percent: 0 }
    const work = async (): Promise<FlashReport> => {
      if (holdsPort) await bench.disconnect()
      const { flashFirmware } = await import('../adapters/flash')
      const report = await flashFirmware({
        port,
        clockMhz,
        openPort: ports.open,
        onProgress: (progress) => (flashing = progress),
      })
      watch.flashed(port)
      return report
    }
    return (flashed = work().finally(() => (flashing = null)))
  }

  return {
    handlers: {
      'setup.ports': () => ports.list(),
      'setup.flash': ({ port, clockMhz }) => flash(port, clockMhz),
      'setup.library': library,
      'setup.readBoard': async ({ name, base64 }) => parseBoard(await readUpload(base64, name), name),
      'setup.formatBoard': (board) => formatBoard(requireSafeBoard(board)),
      'setup.applyBoard': (board) => products.apply(board),
    },
    topics: {
      setup: () => ({
        // One click must not drive the remembered adapter with some other board's wiring.
        lastHardware: products.boardProblem ? null : watch.lastHardware,
        recovery: watch.recovery,
        flashing,
        problems: [...products.problems(), ...watch.problems, ...(camera.problem ? [camera.problem] : [])],
      }),
    },
    /** Quitting part-way through flashing would leave the adapter without a program. */
    async close() {
      await flashed.catch(() => undefined)
      await watch.close()
    },
  }
}
