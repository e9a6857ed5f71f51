import { Socket } from 'node:net'
import pg, { type PoolClient, type QueryResult } from 'pg'
import { BenchError, messageOf } from '@shared/errors'
import { APPLICATION_ID } from '../history/sqlite/schema'
import { parseAddress, type Address } from './address'
import type { ServerChoice } from './choice'
import { MIGRATIONS, OLDEST_SENDER, SCHEMA_VERSION, VIEWS } from './schema'

const CONNECT_LIMIT_MS = 10_000
const WAIT_LIMIT_MS = 30_000
/** Silence, and not a time for the whole query, so that a large trace can cross a slow network. */
const SILENCE_LIMIT_MS = WAIT_LIMIT_MS + 5000
/** An upgrade may rewrite every run, and the server says nothing meanwhile. */
const UPGRADE_LIMIT_MS = 30 * 60_000
const MOST_CONNECTIONS = 3

/** Local to the transaction, as a pooler needs. The last one frees the locks of a bench that lost its power. */
const SETTINGS = `SET LOCAL search_path = pinbench; SET LOCAL datestyle = ISO; SET LOCAL jit = off;
  SET LOCAL idle_in_transaction_session_timeout = '5min'`

/** A statement's time includes its upload, so only a write's waits are limited. */
const BEGIN = {
  read: `BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY; ${SETTINGS}; SET LOCAL statement_timeout = ${WAIT_LIMIT_MS}`,
  write: `BEGIN ISOLATION LEVEL READ COMMITTED; ${SETTINGS}; SET LOCAL lock_timeout = ${WAIT_LIMIT_MS};
    SET LOCAL synchronous_commit = on`,
}

/** By Node's code, SQLSTATE or pg's own words. */
const CAUSES: [RegExp, string][] = [
  [/^ECONNREFUSED/, 'nothing answers there. Check that PostgreSQL is running'],
  [/^ENOTFOUND/, 'no computer has that name'],
  [/^28P01/, 'it does not accept this user with this password'],
  [/password must be/, 'it asks for a password, and none is given'],
  [/^42501 must be owner/, 'its tables need an upgrade. Run "pinbench sync" once as the user who owns them'],
  [/timeout/, 'it did not answer in time'],
]
const UNDEFINED_TABLE = '42P01'
/** The classes of SQLSTATE that blame the data: its values, a constraint, a size limit and a trigger. */
const ABOUT_THE_DATA = /^(22|23|54|P0)/

/** The server is well, and will not take these records. */
export class Refused extends BenchError {
  constructor(message: string) {
    super('storage', message)
  }
}

export type Sql = <Row>(text: string, ...values: unknown[]) => Promise<Row[]>

/** PostgreSQL's text can hold neither a NUL nor half of a surrogate pair. */
export function storable<Value>(value: Value): Value | string {
  return typeof value === 'string' ? value.replace(/[\0\p{Cs}]/gu, '\uFFFD') : value
}

const codeOf = (error: unknown): string => (error as { code?: string }).code ?? ''

/** The shared database, with every failure as a `storage` error. It connects at first use, and again after a loss. */
export class Server {
  readonly name: string
  private readonly pools: pg.Pool[]
  private readonly sockets = new Set<Socket>()

  constructor(choice: ServerChoice) {
    const address = parseAddress(choice)
    this.name = address.name
    this.pools = address.ways.map((ssl) => this.poolFor(address.login, ssl))
  }

  /** Resolves if the server answers, and has tables that this Pinbench knows. */
  check(): Promise<void> {
    return this.read(async () => undefined)
  }

  /** Everything that `work` reads is of one moment. */
  read<Result>(work: (sql: Sql) => Promise<Result>): Promise<Result> {
    return this.transaction(BEGIN.read, work)
  }

  /** All that `work` writes is on the server's disk when this resolves. After a failure it may be there, whole, or not. */
  write<Result>(work: (sql: Sql) => Promise<Result>): Promise<Result> {
    return this.transaction(BEGIN.write, work)
  }

  /** At once, since a hung server would never answer a goodbye. */
  close(): void {
    for (const pool of this.pools) if (!pool.ending) void pool.end()
    for (const socket of this.sockets) socket.destroy()
  }

  private poolFor(login: Address['login'], ssl: Address['ways'][number]): pg.Pool {
    const stream = (): Socket => {
      const socket = new Socket()
      this.sockets.add(socket.once('close', () => this.sockets.delete(socket)))
      return socket.setTimeout(SILENCE_LIMIT_MS, () => socket.destroy(new Error('timeout')))
    }
    const types = new pg.TypeOverrides()
    types.setTypeParser(pg.types.builtins.INT8, Number)
    types.setTypeParser(pg.types.builtins.TIMESTAMPTZ, (time: string) => new Date(time).toISOString())
    const limits = {
      max: MOST_CONNECTIONS,
      connectionTimeoutMillis: CONNECT_LIMIT_MS,
      idleTimeoutMillis: WAIT_LIMIT_MS,
    }
    // A loss shows in the query that meets it. As an event that nothing hears, it would end the process.
    const unheeded = (): void => undefined
    return new pg.Pool({ ...login, ...limits, ssl, stream, types, application_name: 'Pinbench' })
      .on('error', unheeded)
      .on('connect', (client) => client.on('error', unheeded))
  }

  private async connect(): Promise<PoolClient> {
    const [first, second] = this.pools
    if (second?.idleCount) return second.connect()
    try {
      return await first.connect()
    } catch (error) {
      // pg_hba.conf may allow only the other way.
      if (!second || !(codeOf(error) === '28000' || /does not support SSL/.test(messageOf(error)))) throw error
      return second.connect()
    }
  }

  private async transaction<Result>(begin: string, work: (sql: Sql) => Promise<Result>): Promise<Result> {
    let client: PoolClient | undefined
    try {
      const connected = (client = await this.connect())
      while ((await this.begin(client, begin)) < SCHEMA_VERSION) await this.migrate(client)
      const result = await work(async (text, ...values) => {
        const { rows } = await connected.query(
          text,
          values.map((value) => (Array.isArray(value) ? value.map(storable) : storable(value))),
        )
        return rows
      })
      await client.query('COMMIT')
      client.release()
      return result
    } catch (error) {
      // Ending the connection rolls back, in whatever state it is.
      client?.release(true)
      throw this.explained(error, client !== undefined)
    }
  }

  /** Gives the schema's version, each time: a newer Pinbench may have upgraded it meanwhile. */
  private async begin(client: PoolClient, begin: string): Promise<number> {
    try {
      const results: unknown = await client.query(`${begin}; SELECT * FROM pinbench.version`)
      return this.known((results as QueryResult[]).at(-1)?.rows[0])
    } catch (error) {
      if (codeOf(error) === UNDEFINED_TABLE) return 0
      throw error
    }
  }

  /** Benches that start at once take turns, and all but the first find nothing left to do. */
  private async migrate(client: PoolClient): Promise<void> {
    await client.query('ROLLBACK')
    await client.query(`${BEGIN.write}; SELECT pg_advisory_xact_lock(${APPLICATION_ID})`)
    const finds = async (query: string): Promise<boolean> => (await client.query(query)).rows.length > 0
    // CREATE SCHEMA IF NOT EXISTS would ask for a right that the schema's owner does not need.
    if (!(await finds(`SELECT FROM pg_namespace WHERE nspname = 'pinbench'`)))
      await client.query('CREATE SCHEMA pinbench')
    const hasTables = await finds(`SELECT FROM pg_tables WHERE (schemaname, tablename) = ('pinbench', 'version')`)
    const version = hasTables ? this.known((await client.query('SELECT * FROM version')).rows[0]) : 0
    const stamp = `DELETE FROM version; INSERT INTO version VALUES (${OLDEST_SENDER}, ${SCHEMA_VERSION})`
    if (version < SCHEMA_VERSION) {
      const upgrade = [...MIGRATIONS.slice(version), VIEWS, stamp].join(';')
      for (const socket of this.sockets) socket.setTimeout(UPGRADE_LIMIT_MS)
      await client.query(upgrade).finally(() => this.sockets.forEach((socket) => socket.setTimeout(SILENCE_LIMIT_MS)))
    }
    await client.query('COMMIT')
  }

  private known({ version, upgraded_to }: { version: number; upgraded_to?: number }): number {
    if (version <= SCHEMA_VERSION) return upgraded_to ?? version
    throw new Error(
      `its tables are version ${version}, made by a newer Pinbench, and this one knows version ${SCHEMA_VERSION}. ` +
        'Update Pinbench; nothing there was changed',
    )
  }

  private explained(error: unknown, wasConnected: boolean): BenchError {
    if (error instanceof BenchError) return error
    const [code, message] = [codeOf(error), messageOf(error)]
    if (wasConnected && ABOUT_THE_DATA.test(code)) return new Refused(message)
    const cause = CAUSES.find(([sign]) => sign.test(`${code} ${message}`))?.[1] ?? (message || code)
    return new BenchError('storage', `Cannot use the shared database ${this.name}: ${cause.replace(/\.$/, '')}.`)
  }
}
