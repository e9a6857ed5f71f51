import { z } from 'zod'
import type { ApiPart } from '@shared/api/method'
import type { Target } from '@shared/bench/api'
import type { supplyMethods, SupplyTopics } from '@shared/supply/api'
import { formatVersion, text } from '@shared/values/schema'
import { listPorts } from '../adapters/link/list'
import type { Bench } from '../bench/bench'
import { StoredFile, yamlFormat } from '../files/stored'
import { openSupply, parseAddress } from '.'
import { SIMULATED_SUPPLY } from './simulated'

/** The USB bridge of a KA3005P, under every brand. */
const KORAD_USB = { vendorId: '0416', productId: '5011' }

const choiceSchema = z.strictObject({ version: formatVersion(1), address: text(1000).optional() })

/** The supply that belongs to this station. */
export class StationSupply {
  private readonly file = new StoredFile({
    name: 'supply.yaml',
    title: 'The remembered supply',
    remedy: 'Choose the supply again in Setup.',
    ...yamlFormat(choiceSchema),
  })

  /** `given` takes the place of the remembered one, for this start only. */
  constructor(private given?: string) {
    if (given === SIMULATED_SUPPLY) this.given = undefined
  }

  get problem(): string | null {
    return this.given ? null : this.file.problem
  }

  /** Throws if the choice cannot be read. */
  get address(): string | undefined {
    return this.given ?? this.file.value?.address
  }

  /** A simulated board never switches a real rail. */
  readonly supplyFor = ({ adapter }: Target): string | undefined =>
    adapter === 'sim' ? SIMULATED_SUPPLY : this.address

  async remember(address?: string): Promise<void> {
    await this.file.write({ version: 1, address })
    this.given = undefined
  }
}

export function supplyPart(bench: Bench, station: StationSupply): ApiPart<typeof supplyMethods, SupplyTopics> {
  async function choose(address?: string): Promise<string> {
    if (address) parseAddress(address)
    if (bench.state().connection.target.adapter !== 'sim') {
      bench.requireFree()
      await bench.disconnect()
    }
    const supply = address ? await openSupply(address) : undefined
    await supply?.close()
    await station.remember(address)
    return supply?.description ?? ''
  }

  return {
    handlers: {
      'supply.find': async () =>
        (await listPorts())
          .filter(({ usb }) => usb?.vendorId === KORAD_USB.vendorId && usb.productId === KORAD_USB.productId)
          .map(({ path }) => `korad:${path}`),
      'supply.choose': ({ address }) => choose(address ?? undefined),
      'supply.switchOn': () => bench.session.switchOn(),
    },
    topics: {
      supply: () => ({
        address: station.problem ? null : (station.address ?? null),
        inUse: bench.rig ? (bench.session.power?.state() ?? null) : null,
        alarm: bench.powerAlarm,
        problem: station.problem,
      }),
    },
  }
}
