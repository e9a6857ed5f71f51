import { METHODS, type Topics } from '@shared/api'
import type { AppState } from '@shared/api/app'
import type { Target } from '@shared/api/bench'
import type { CameraChoice } from '@shared/api/camera'
import type { ApiPart } from '@shared/api/method'
import type { Board } from '@shared/board/schema'
import { Bench } from '../../bench/bench'
import { rememberedBoard } from '../../plans/products/files'
import { ProductLibrary } from '../../plans/products/library'
import type { RunStore } from '../../records/store'
import { appPart, describeProgram } from './app'
import { benchPart } from './bench'
import { cameraPart } from './camera'
import { chipsPart } from './chips'
import type { ServiceContext } from './context'
import { dispatcher, type Dispatch } from './dispatch'
import { historyPart } from './history'
import { Hub, type Client, type Peer } from './hub'
import { log, logUnexpected } from './log'
import { productsPart } from './products'
import { setupPart } from './setup'
import { signalsPart } from './signals'
import { StationSupply, supplyPart } from './supply'
import { StationCamera } from './station-camera'
import { StationSync, syncPart } from './sync'
import { testPart } from './board-test'

export interface ServiceOptions extends Pick<ServiceContext, 'printToPdf'> {
  host: AppState['host']
  /** In place of the remembered one. */
  board?: Board
  /** In place of the simulation. */
  target?: Target
  faults?: string[]
  /** In place of the remembered one. */
  supply?: string
  /** In place of the remembered one. */
  camera?: CameraChoice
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

async function connectedBench({ board, target, faults }: ServiceOptions, { supplyFor }: StationSupply): Promise<Bench> {
  const bench = new Bench(board ?? rememberedBoard(), { paced: true, supplyFor })
  try {
    await bench.connect(target ?? { adapter: 'sim' })
    if (faults?.length) bench.setFaults(faults)
    return bench
  } catch (error) {
    await bench.close()
    throw error
  }
}

export async function startService(options: ServiceOptions): Promise<Service> {
  log(`Started ${describeProgram()}`)
  const supply = new StationSupply(options.supply)
  const bench = await connectedBench(options, supply)
  let opened: RunStore | undefined
  async function store(): Promise<RunStore> {
    const records = await import('../../records/store')
    return (opened ??= records.RunStore.open())
  }
  const sync = new StationSync(store)
  const context: ServiceContext = {
    bench,
    products: new ProductLibrary(bench, options.board),
    camera: new StationCamera(bench, options.camera),
    printToPdf: options.printToPdf,
    store,
    history: (allStations) => (allStations ? sync.history() : store()),
  }
  const test = testPart(context)

  const signals = signalsPart(context)
  const parts = [
    appPart(bench, options.host),
    benchPart(bench),
    chipsPart(bench),
    setupPart(context),
    productsPart(context),
    supplyPart(bench, supply),
    test,
    cameraPart(context),
    historyPart(context),
    syncPart(sync, () => test.topics.test().running),
    signals,
  ]
  const api: ApiPart<typeof METHODS, Topics> = {
    handlers: Object.assign({}, ...parts.map(({ handlers }) => handlers)),
    topics: Object.assign({}, ...parts.map(({ topics }) => topics)),
  }
  const call = dispatcher(METHODS, api.handlers)
  const hub = new Hub(call, api.topics)

  /** Each step is tried, whatever became of the one before. */
  async function shutDown(): Promise<void> {
    const steps = [
      () => hub.close(),
      ...parts.map((part) => () => part.close?.()),
      () => bench.disconnect(),
      () => opened?.close(),
    ]
    for (const step of steps) await (async () => step())().catch((error) => logUnexpected('closing', error))
    log(bench.unsafePower ? `Stopped. ${bench.unsafePower.message}` : 'Stopped')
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
