import { readFileSync } from 'node:fs'
import tls, { type ConnectionOptions } from 'node:tls'
import { parse } from 'pg-connection-string'
import { BenchError } from '@shared/errors'
import { inWords } from '@shared/values/format'
import { causeOf } from '../files/disk'
import type { ServerChoice } from './choice'

const DEFAULT_PORT = 5432
const OPTIONS = ['sslmode', 'sslrootcert', 'sslcert', 'sslkey', 'host', 'port', 'user', 'password', 'dbname']
/** As `sslrootcert`: the authorities that this computer trusts. */
const SYSTEM = 'system'
const MAY_HOLD_AT = /^(user|password|ssl\w+)$/

export interface Address {
  /** `user@host:port/database`, which is safe to show. */
  name: string
  login: { host: string; port: number; user?: string; password?: string; database?: string }
  /** The ways to try, in order. False is without TLS. */
  ways: (ConnectionOptions | false)[]
}

/** No message repeats any of the address: a mistyped one can have its password anywhere. */
function refuse(why: string): never {
  throw new BenchError('input', `The shared database's address ${why}.`)
}

/** As libpq reads `sslmode`. Left to itself, pg neither falls back nor accepts an unknown certificate. */
function waysFor(mode: string, host: string, files: ConnectionOptions): Address['ways'] {
  const anyName = { ...files, checkServerIdentity: () => undefined }
  const encrypted = files.ca ? anyName : { ...files, rejectUnauthorized: false }
  const ways = new Map<string, Address['ways']>([
    ['disable', [false]],
    ['allow', [false, encrypted]],
    ['prefer', [encrypted, false]],
    ['require', [encrypted]],
    ['verify-ca', [anyName]],
    ['verify-full', [{ ...files, host, rejectUnauthorized: true }]],
  ])
  if (mode === 'verify-ca' && !files.ca) refuse('has sslmode=verify-ca, which needs sslrootcert=FILE')
  return ways.get(mode) ?? refuse(`must have one of these as its sslmode: ${[...ways.keys()].join(', ')}`)
}

/** As libpq reads them: the last of a name counts, and one that would have no effect is refused. */
function optionsOf(search: string): Map<string, string> {
  const options = new Map<string, string>()
  for (const written of search.split('&').filter(Boolean)) {
    const [[name, value]] = new URLSearchParams(written === 'ssl=true' ? 'sslmode=require' : written)
    if (!OPTIONS.includes(name))
      refuse(
        OPTIONS.includes(name.toLowerCase())
          ? `must have ${name.toLowerCase()} in small letters`
          : `has an option that Pinbench cannot honour. It takes only ${inWords(OPTIONS, 'and')}`,
      )
    if (!written.includes('=')) refuse(`must have = and a value after ${name}`)
    options.set(name, value)
  }
  return options
}

/** Before Node 22.15 only Node's own list can be had, which is what no `ca` means. */
function trustedAuthorities(): string[] | undefined {
  const { getCACertificates } = tls as { getCACertificates?(store: string): string[] }
  return getCACertificates && [...getCACertificates('default'), ...getCACertificates('system')]
}

function certificateFiles(options: Map<string, string>): ConnectionOptions {
  const read = (name: string, path = options.get(name)): Buffer | undefined => {
    try {
      return path ? readFileSync(path) : undefined
    } catch (error) {
      return refuse(`has a file as its ${name} that cannot be read: ${causeOf(error)}`)
    }
  }
  const ca =
    options.get('sslrootcert') === SYSTEM
      ? (read('SSL_CERT_FILE', process.env.SSL_CERT_FILE) ?? trustedAuthorities())
      : read('sslrootcert')
  return { ca, cert: read('sslcert'), key: read('sslkey') }
}

/** Anyone can have a public authority sign a name of their own, so with those the name must be checked. */
function modeOf(options: Map<string, string>): string {
  const isSystem = options.get('sslrootcert') === SYSTEM
  const mode = options.get('sslmode') ?? (process.env.PGSSLMODE || (isSystem ? 'verify-full' : 'prefer'))
  return isSystem && mode !== 'verify-full' ? refuse('has sslrootcert=system, which needs sslmode=verify-full') : mode
}

export function parseAddress({ address, password }: ServerChoice): Address {
  const [, start, path, written = ''] = /^(postgres(?:ql)?:\/\/[^/?#]*)([^?#]*)\??([^#]*)$/i.exec(address.trim()) ?? []
  const search = written.replaceAll('+', '%2B')
  // A bare / or ? in a password leaves its rest, and the @, in what looks like the database's name or an option.
  const withoutAt = [path, ...[...new URLSearchParams(search)].filter(([option]) => !MAY_HOLD_AT.test(option)).flat()]
  if (!start || withoutAt.some((part) => part.includes('@')))
    refuse(
      'must be written postgres://USER:PASSWORD@HOST:PORT/DATABASE. In a password, write / as %2F, ? as %3F and # as %23',
    )
  let parts: ReturnType<typeof parse>
  try {
    parts = parse(start + path)
  } catch {
    refuse('has a host or a port that cannot be read')
  }
  const options = optionsOf(search)
  const field = (option: string, inFront: string | null | undefined): string | undefined =>
    options.get(option) || inFront || undefined
  const login = {
    host: field('host', parts.host) ?? 'localhost',
    port: Number(field('port', parts.port) ?? DEFAULT_PORT),
    user: field('user', parts.user),
    password: password || field('password', parts.password),
    database: field('dbname', parts.database),
  }
  const { host, port, user, database = '' } = login
  const name = `${user ? `${user}@` : ''}${host}:${port}/${database}`
  if (name.includes('=')) refuse('must have a ? before its first option, and an & before each further one')
  if (!Number.isInteger(port) || port < 1 || port > 65535) refuse('must have a port from 1 to 65535')
  const ways = waysFor(modeOf(options), host, certificateFiles(options))
  // A host that is a folder holds a local socket, which has no TLS.
  return {
    name,
    login,
    ways: host.startsWith('/') ? [false] : ways,
  }
}
