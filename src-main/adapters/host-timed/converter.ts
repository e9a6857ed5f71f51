import type { HeaderPin } from '@shared/board/headers'
import type { Wire } from '@shared/board/wiring'
import type { BenchError } from '@shared/errors'
import type { Level } from '@shared/signals/trace'
import { impliesHigh, pastTopError, readsLowError, staysSmall, TOP_STEP } from '../ten-bits'

export interface RemoteConverter {
  /** `found` is called before the next `confirm` resolves. */
  readSteps(pin: HeaderPin, found: (steps: number) => void): Promise<void>
  /** The logic level of an analog input, on a device that can read it. */
  readAnalogLevel?(pin: HeaderPin, found: (level: Level) => void): Promise<void>
}

/** Takes a device's analog readings, and notices when they cannot be a 10-bit converter's. */
export class CheckedConverter {
  /** Known by the next `confirm`. */
  failure?: BenchError
  private suspect?: Wire
  private isProven = false

  constructor(private readonly remote: RemoteConverter) {}

  /** Answers come late, so it is the reading after a doubtful one that is held against the pin's level. */
  async read(wire: Wire, found: (steps: number) => void): Promise<void> {
    if (this.suspect !== wire) return this.readSteps(wire, found)
    let reading = 0
    this.suspect = undefined
    await this.readSteps(wire, (steps) => found((reading = steps)))
    await this.remote.readAnalogLevel?.(wire.pin, (level) => {
      if (!impliesHigh(reading)) return
      if (level === 0) this.failure ??= readsLowError(wire.name, reading)
      else this.isProven = true
    })
  }

  private readSteps(wire: Wire, found: (steps: number) => void): Promise<void> {
    return this.remote.readSteps(wire.pin, (steps) => {
      if (steps > TOP_STEP) this.failure ??= pastTopError(wire.name, steps)
      if (!this.isProven && staysSmall(wire) && impliesHigh(steps)) this.suspect = wire
      found(steps)
    })
  }
}
