import { METHODS, type Topics } from '@shared/api'
import type { ApiPart } from '@shared/api/method'
import type { Target } from '@shared/bench/api'
import type { Board } from '@shared/board/schema'
import type { CameraChoice } from '@shared/camera/api'
import type { AppState } from '@shared/station/api'
import { listPorts } from '../adapters/link/list'
import { openSerialAdapter } from '../adapters/serial'
import { Bench } from '../bench/bench'
import { benchPart } from '../bench/handlers'
import { HardwareWatch } from '../bench/hardware-watch'
import { testPart } from '../board-test/handlers'
import { cameraPart } from '../camera/handlers'
import { StationCamera } from '../camera/station-camera'
import { chipsPart } from '../chips/handlers'
import { coveragePart } from '../coverage/handlers'
import { draftsPart } from '../drafts/handlers'
import { log, logUnexpected } from '../files/log'
import { historyPart } from '../history/handlers'
import { recordsOnThread } from '../history/thread'
import { planPart } from '../plans/handlers'
import { rememberedBoard } from '../products/files'
import { productsPart } from '../products/handlers'
import { ProductLibrary } from '../products/library'
import { setupPart, type SetupPorts } from '../setup/handlers'
import { StationSync, syncPart } from '../sharing/handlers'
import { signalsPart } from '../signals/handlers'
import { StationSupply, supplyPart } from '../supply/handlers'
import type { ServiceContext } from './context'
import { dispatcher, type Dispatch } from './dispatch'
import { appPart, describeProgram } from './handlers'
import { Hub, type Client, type Peer } from './hub'

export interface ServiceOptions extends Pick<ServiceContext, 'printToPdf'> {
  host: AppState['host']
  /** In place of the remembered one. */
  board?: Board
  /** In place of the remembered one. */
  target?: Target
  faults?: string[]
  /** In place of the remembered one. */
  supply?: string
  /** In place of the remembered one. */
  camera?: CameraChoice
  ports?: SetupPorts
}

/** The bench behind the API. A host adds a transport and nothing else. */
export interface Service {
  bench: Bench
  call: Dispatch
  attach(peer: Peer): Client
  /** The user has chosen this file in the window, so `signals.importOffered` may read it. */
  offerFile(path: string): void
  /** Ends a running test, darkens the outputs, and releases the port and the database. */
  close(): Promise<void>
}

type AllOf<Union> = (Union extends unknown ? (each: Union) => void : never) extends (all: infer All) => void
  ? All
  : never

/** Typed as the sum of its parts, so that the type checker names a method or a topic that none of them serves. */
function joined<Part extends { handlers: object; topics: object }>(
  parts: readonly Part[],
): { handlers: AllOf<Part['handlers']>; topics: AllOf<Part['topics']> } {
  return {
    handlers: Object.assign({}, ...parts.map(({ handlers }) => handlers)),
    topics: Object.assign({}, ...parts.map(({ topics }) => topics)),
  }
}

export async function startService(options: ServiceOptions): Promise<Service> {
  log(`Started ${describeProgram()}`)
  const supply = new StationSupply(options.supply)
  const ports = options.ports ?? { list: listPorts }
  const bench = new Bench(options.board ?? rememberedBoard(), {
    paced: true,
    supplyFor: supply.supplyFor,
    openAdapter(kind, adapterOptions) {
      products.requireKnownBoard()
      return openSerialAdapter(kind, adapterOptions, ports.open)
    },
  })
  const products: ProductLibrary = new ProductLibrary(bench, options.board)
  const watch = new HardwareWatch(bench, ports.list)
  try {
    await (options.target ? bench.connect(options.target) : watch.resume(products.boardProblem))
    if (options.faults?.length) bench.setFaults(options.faults)
  } catch (error) {
    await Promise.all([watch.close(), bench.close()])
    throw error
  }

  const records = recordsOnThread()
  const sync = new StationSync(records)
  const context: ServiceContext = {
    bench,
    products,
    camera: new StationCamera(bench, options.camera),
    printToPdf: options.printToPdf,
    records,
    history: async (allStations) => (allStations ? sync.history() : records),
  }
  const test = testPart(context)

  const signals = signalsPart(context)
  const parts = [
    appPart(bench, options.host),
    benchPart(bench),
    chipsPart(bench),
    setupPart(context, watch, ports),
    productsPart(context),
    draftsPart(context),
    supplyPart(bench, supply),
    test,
    planPart(context),
    coveragePart(context),
    cameraPart(context),
    historyPart(context),
    syncPart(sync, () => test.topics.test().running),
    signals,
  ] as const
  const api: ApiPart<typeof METHODS, Topics> = joined(parts)
  const call = dispatcher(METHODS, api.handlers)
  const hub = new Hub(call, api.topics)

  /** Each step is tried, whatever became of the one before. */
  async function shutDown(): Promise<void> {
    const steps = [
      () => hub.close(),
      ...parts.map((part) => () => part.close?.()),
      () => bench.disconnect(),
      () => records.close(),
    ]
    for (const step of steps) await (async () => step())().catch((error) => logUnexpected('closing', error))
    log(bench.unsafe ? `Stopped. ${bench.unsafe.message}` : 'Stopped')
  }

  let closing: Promise<void> | undefined
  return {
    bench,
    call,
    attach: (peer) => hub.attach(peer),
    offerFile: signals.offerFile,
    close: () => (closing ??= shutDown()),
  }
}
