import type { ApiPart } from '@shared/api/method'
import { abortedError, BenchError, messageOf } from '@shared/errors'
import type { syncMethods, SyncState, SyncTopics } from '@shared/sharing/api'
import { log } from '../files/log'
import { stationName } from '../files/station'
import type { History } from '../history/history'
import type { Records } from '../history/thread'
import { StationDatabase, type ServerChoice } from './choice'
import type { Server } from './server'

const TICK_MS = 1000
/** Between two looks at what other benches sent, and between two tries of a server that failed. */
const QUIET_MS = 10_000

/** pg is loaded only on a bench that shares. */
const shared = (): Promise<typeof import('.')> => import('.')

/** Sends this bench's records in the background, between tests, and gives the others' history. */
export class StationSync {
  state: SyncState | null = null
  private readonly database = new StationDatabase()
  private server?: Server
  private timer?: NodeJS.Timeout
  private pass?: Promise<void>
  private choices = 0
  private lastPassMs = -Infinity
  private isTesting = (): boolean => false

  constructor(private readonly store: Records) {}

  start(isTesting = this.isTesting): void {
    this.isTesting = isTesting
    if (!this.database.isShared) return
    const { isFromEnvironment } = this.database
    const unknown = {
      server: '',
      waiting: { run: 0, repair: 0 },
      refused: [],
      problem: null,
      warning: null,
      revision: null,
    }
    this.state = { ...unknown, isFromEnvironment, station: stationName() }
    this.timer = setInterval(() => void this.tick(), TICK_MS)
    void this.sendNow()
  }

  async history(): Promise<History> {
    return new (await shared()).SharedHistory(await this.connected())
  }

  /** Resolves when it has been tried. The state says how it went. */
  async sendNow(): Promise<void> {
    await this.pass
    await this.run(true)
  }

  async choose(choice?: ServerChoice): Promise<void> {
    if (this.database.isFromEnvironment)
      throw new BenchError('input', 'PINBENCH_DATABASE_URL names the shared database. Change it there.')
    const turn = ++this.choices
    const trial = choice && new (await shared()).Server(choice)
    await trial?.check().finally(() => trial.close())
    // A later choice stands, however long this one's server took to answer.
    if (turn !== this.choices) throw abortedError()
    await this.database.remember(choice)
    await this.halt()
    if (turn === this.choices) this.start()
  }

  stop(): Promise<void> {
    this.choices++
    return this.halt()
  }

  private async halt(): Promise<void> {
    clearInterval(this.timer)
    this.state = null
    this.server?.close()
    this.server = undefined
    await this.pass
  }

  private async connected(): Promise<Server> {
    const { Server } = await shared()
    const choice = this.database.choice()
    if (!this.state) throw new BenchError('storage', 'The link to the shared database has been closed.')
    this.server ??= new Server(choice)
    this.update({ server: this.server.name })
    return this.server
  }

  private update(changes: Partial<SyncState>): void {
    this.state &&= { ...this.state, ...changes }
  }

  private async tick(): Promise<void> {
    if (this.isTesting()) return
    const before = JSON.stringify(this.state?.waiting)
    await this.count()
    const hasNews = !this.state?.problem && JSON.stringify(this.state?.waiting) !== before
    if (hasNews || performance.now() - this.lastPassMs > QUIET_MS) await this.run(false)
  }

  private async count(): Promise<void> {
    try {
      this.update(await this.store.outbox.backlog())
    } catch (error) {
      this.update({ problem: messageOf(error) })
    }
  }

  private run(retriesRefused: boolean): Promise<void> {
    return (this.pass ??= this.send(retriesRefused).finally(() => (this.pass = undefined)))
  }

  private async send(retriesRefused: boolean): Promise<void> {
    if (!this.state) return
    const mayGoOn = (): boolean => this.state !== null && !this.isTesting()
    try {
      await this.count()
      const server = await this.connected()
      const sender = new (await shared()).Sender(this.store, server)
      await sender.send({ retriesRefused, mayGoOn })
      // What a test interrupted goes on as soon as it has ended.
      this.lastPassMs = mayGoOn() ? performance.now() : -Infinity
      this.update({ ...(await sender.lookAround()), problem: null })
    } catch (error) {
      this.lastPassMs = performance.now()
      const problem = messageOf(error)
      if (this.state && problem !== this.state.problem) log(problem)
      this.update({ problem })
    }
    if (this.state) await this.count()
  }
}

export function syncPart(sync: StationSync, isTesting: () => boolean): ApiPart<typeof syncMethods, SyncTopics> {
  sync.start(isTesting)
  return {
    handlers: {
      'sync.choose': ({ address, password }) => sync.choose(address ? { address, password } : undefined),
      'sync.now': () => sync.sendNow(),
    },
    topics: { sync: () => sync.state },
    close: () => sync.stop(),
  }
}
