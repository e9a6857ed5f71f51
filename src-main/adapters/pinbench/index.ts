import { likelyClockMhz } from '@shared/adapters/firmware'
import type { Adapter, SerialAdapterOptions } from '../adapter'
import { withLink, type OpenPort } from '../link'
import { firstWires } from '../wires'
import { PinbenchAdapter } from './adapter'
import { identify } from './identify'
import { BAUD_RATES } from './protocol'

export function openPinbench(options: SerialAdapterOptions, openPort?: OpenPort): Promise<Adapter> {
  const { port, wiring, onLost, abort } = options
  const baudRate = BAUD_RATES[likelyClockMhz(wiring.logicVolts)]
  return withLink({ path: port, baudRate, openPort }, async (link) => {
    const adapter = new PinbenchAdapter(link, wiring, await identify(link, abort), firstWires(options))
    await adapter.start(onLost, abort)
    return adapter
  })
}
