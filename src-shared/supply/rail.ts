// The rail that a bench supply feeds, and how a chip's current shows at it.

export interface MilliampRange {
  min: number
  max: number
  typical?: number
}

/** A board file's `power`. */
export interface Rail {
  volts: number
  limitMa: number
  idleMa?: MilliampRange
  otherMa?: MilliampRange
  regulator?: 'linear' | 'switching'
}

export const RAIL_SHORTED = 'Supply rail shorted'

/** Two voltages this close are one rail. */
const SAME_RAIL = 0.05
/** Assumed, for any switching regulator. */
const EFFICIENCY = { min: 0.6, typical: 0.85 }

export function isOnRail({ volts }: Rail, partVolts: number): boolean {
  return Math.abs(partVolts - volts) <= SAME_RAIL * volts
}

/** Whether the supply feeds something that runs at this voltage, directly or through the regulator. */
export function isFed(rail: Rail, partVolts: number): boolean {
  return isOnRail(rail, partVolts) || rail.regulator === 'switching' || (!!rail.regulator && partVolts < rail.volts)
}

/** Whether each milliamp that it draws is a milliamp at the supply. */
export function passesCurrent(rail: Rail, partVolts: number): boolean {
  return isOnRail(rail, partVolts) || (isFed(rail, partVolts) && rail.regulator === 'linear')
}

/** What the supply gives for each milliamp drawn at this voltage. */
export function railShare(rail: Rail, partVolts: number): Required<MilliampRange> {
  if (passesCurrent(rail, partVolts)) return { min: 1, typical: 1, max: 1 }
  const ratio = isFed(rail, partVolts) ? partVolts / rail.volts : 0
  return { min: ratio, typical: ratio / EFFICIENCY.typical, max: ratio / EFFICIENCY.min }
}

export function sumOf(ranges: MilliampRange[]): MilliampRange {
  return ranges.reduce((sum, { min, max }) => ({ min: sum.min + min, max: sum.max + max }), { min: 0, max: 0 })
}
