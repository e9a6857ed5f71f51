import { CHIP_FACTS, type ChipKey } from '@shared/chips'
import type { ChipConfig, ChipFacts } from '@shared/chips/facts'
import { chipFor } from '../../chips'
import type { Subject } from '../decoding/subject'

/** What a chip's inputs need, in volts. */
export interface InputLimits {
  maxLow: number
  minHigh: number
  min: number
  max: number
  /** Says what was done about an unknown supply. */
  note?: string
}

/** The chip whose inputs some of the channels are. */
export interface Receiver {
  limits: InputLimits
  /** Its input on each channel that has one. */
  inputs: Map<number, string>
  maxEdgeNs?: number
}

/** Without the supply, each limit is the most lenient that any allowed supply gives: what breaks it is a fault on any board. */
function inputLimits(key: ChipKey, config: ChipConfig, supplyVolts?: number): InputLimits {
  const { supply, minVolts } = chipFor(key).capture.inputs
  const supplies = supplyVolts === undefined ? [supply.min, supply.max] : [supplyVolts]
  const facts: ChipFacts<ChipConfig> = CHIP_FACTS[key]
  const all = supplies.map((volts) => facts.inputVolts({ ...config, supplyVolts: volts }))
  const limits = {
    maxLow: Math.max(...all.map(({ maxLow }) => maxLow)),
    minHigh: Math.min(...all.map(({ minHigh }) => minHigh)),
    min: minVolts,
    max: Math.max(...all.map(({ max }) => max)),
  }
  if (all.every(({ max }) => max === limits.max)) return limits
  const range = `${supply.min} to ${supply.max} V`
  return {
    ...limits,
    note: `The supply is not given, so only a voltage that is wrong at any from ${range} is a violation.`,
  }
}

export function receiverOf({ key, config, signals, assignments }: Subject, supplyVolts?: number): Receiver {
  const inputs = assignments.flatMap(({ signal, channel }, index) =>
    channel === null || signals[index].isOutput ? [] : [[channel, signal] as const],
  )
  const { maxEdgeNs } = chipFor(key).capture.inputs
  return { limits: inputLimits(key, config, supplyVolts), inputs: new Map(inputs), maxEdgeNs }
}
