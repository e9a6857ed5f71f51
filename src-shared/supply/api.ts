import { z } from 'zod'
import { method } from '../api/method'
import { text } from '../values/schema'

/** The supply that feeds the connected board. */
export interface SupplyState {
  description: string
  simulated: boolean
  /** `unknown`: it was lost, and could not be switched off. */
  status: 'off' | 'starting' | 'on' | 'unknown'
  /** As its meter reads them; null unless it is on. */
  volts: number | null
  milliamps: number | null
  /** The latest readings since it was switched on, the newest last. */
  recentMa: number[]
}

export interface SupplyTopics {
  supply: {
    /** The station's supply, which is used with hardware and a board that has `power`. */
    address: string | null
    inUse: SupplyState | null
    /** Why the board was switched off unasked, or what could not be made safe. It stands until the next switching on. */
    alarm: string | null
    /** What could not be remembered or recalled. */
    problem: string | null
  }
}

export const supplyMethods = {
  /** The addresses of the supplies on this computer's USB ports. It opens none of them. */
  'supply.find': method<string[]>()(z.undefined()),
  /** Asks the supply for its name, gives that, and remembers it; null forgets it. Hardware is disconnected. */
  'supply.choose': method<string>()(z.strictObject({ address: text(1000).nullable() })),
  /** For manual control. `bench.allOff` switches it off again. */
  'supply.switchOn': method()(z.undefined()),
}
