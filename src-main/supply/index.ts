import { BenchError } from '@shared/errors'
import { withLink, type OpenPort } from '../adapters/link'
import { Conversation } from './conversation'
import { KORAD_BAUD_RATE, KoradSupply } from './korad'
import { RigolSupply } from './rigol'
import { METER_LAG_MS, type Supply } from './supply'
import { tcpPort } from './tcp'

const RIGOL_PORT = 5555

type Address = { kind: 'rigol'; host: string; port: number; channel: number } | { kind: 'korad'; path: string }

export function parseAddress(written: string): Address {
  const [, path] = /^korad:(.+)$/i.exec(written) ?? []
  if (path) return { kind: 'korad', path }
  const [, name, ipv6, port = RIGOL_PORT, channel = 1] =
    /^rigol:\/\/(?:([\w.-]+)|\[([\da-f:]+)\])(?::([1-9]\d{0,4}))?(?:\/([123])?)?$/i.exec(written) ?? []
  if ((name || ipv6) && Number(port) <= 0xffff)
    return { kind: 'rigol', host: name ?? ipv6, port: Number(port), channel: Number(channel) }
  throw new BenchError(
    'input',
    `A supply is rigol://HOST:PORT (with /2 or /3 for those channels) or korad:PORT, not "${written}".`,
  )
}

/** Identifies a real supply, and changes nothing at its output. The options are for tests. */
export async function openSupply(
  written: string,
  { lagMs = METER_LAG_MS, openPort }: { lagMs?: number; openPort?: OpenPort } = {},
): Promise<Supply> {
  const address = parseAddress(written)
  if (address.kind === 'korad')
    return withLink({ path: address.path, baudRate: KORAD_BAUD_RATE, openPort }, (link) =>
      new KoradSupply(new Conversation(link), lagMs).identify(),
    )
  const { host, port, channel } = address
  return withLink({ path: `${host}:${port}`, baudRate: 0, openPort: openPort ?? tcpPort(host, port) }, (link) =>
    new RigolSupply(new Conversation(link), channel, lagMs).identify(),
  )
}
