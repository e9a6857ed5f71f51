import { z } from 'zod'
import {
  ADAPTER_SUPPLY,
  DEFAULT_METER_PERCENT,
  METER_ERROR,
  type CalibrationReport,
  type CalibrationState,
} from '../adapters/calibration'
import { method } from '../api/method'
import { ADAPTER_KINDS } from '../board/headers'
import type { Board } from '../board/schema'
import type { ChipKey } from '../chips'
import { ranged, text } from '../values/schema'

const targetSchema = z.strictObject({ adapter: z.enum(ADAPTER_KINDS), port: text(1000).optional() })

/** What to connect to. Every adapter but `sim` needs a port. */
export type Target = z.output<typeof targetSchema>

export interface Connection {
  status: 'disconnected' | 'connecting' | 'connected' | 'lost'
  target: Target
  /** The adapter's name and firmware once connected; otherwise what went wrong, or nothing. */
  detail: string
}

export interface ChipOff {
  chip: ChipKey
  /**
   * `off`: it was sensed to be off. `sent`: it was told to go off, and nothing can sense whether it did.
   * `doubtful`: a faulty line may have kept that from it. `on`: it was sensed to be on.
   */
  state: 'off' | 'sent' | 'doubtful' | 'on'
  /** For `doubtful` and `on`: what is left, and why, as a sentence. */
  detail?: string
}

/** What All outputs off achieved. */
export interface OffReport {
  /** No chip is `on` or `doubtful`. */
  isOff: boolean
  message: string
  chips: ChipOff[]
}

export interface BenchState {
  connection: Connection
  /** What the connected adapter could not make sure of. */
  adapterWarning?: string
  /** The operation that holds the pins for long, such as a training or a board test. */
  busy: string | null
  /** Injected into the simulated board. */
  faults: string[]
  /** Outputs that were found shorted, and that the adapter has stopped driving. */
  letGo: { signal: string; adapterPin: string }[]
  /** Null unless the adapter runs the Pinbench firmware. */
  calibration: CalibrationState | null
  /** What could not be turned off, until that is tried again or a board test starts. It outlasts the connection. */
  leftOn: string | null
  /** Why background work, such as an animation, last stopped by itself. */
  lastError: string | null
}

export interface BenchTopics {
  bench: BenchState
  board: Board
}

export const benchMethods = {
  'bench.connect': method()(targetSchema),
  'bench.disconnect': method()(z.undefined()),
  /** Stops whatever is running, a board test included, and darkens every chip, and checks what it can sense. */
  'bench.allOff': method<OffReport>()(z.undefined()),
  /** Takes a meter's reading of the adapter's supply, and keeps the result on the adapter. */
  'bench.calibrate': method<CalibrationReport>()(
    z.strictObject({ volts: ranged(ADAPTER_SUPPLY), meterPercent: ranged(METER_ERROR).default(DEFAULT_METER_PERCENT) }),
  ),
  /** Replaces the injected faults. Simulation only. */
  'bench.setFaults': method()(z.strictObject({ faults: z.array(text(60)).max(200) })),
}
