// What the steps that read the supply's meter share.
import { BenchError } from '@shared/errors'
import { isFed, passesCurrent, RAIL_SHORTED, type Rail } from '@shared/supply/rail'
import type { Capabilities, Meter, SupplyCapabilities } from '../pins/capabilities'
import type { CurrentReading } from './step'

export const NO_SUPPLY = 'It needs a bench supply, and "power" in the board file.'

/** The supply has gone into its limit, which is the board's fault. */
export class RailShorted extends BenchError {
  constructor({ limitMa }: Rail) {
    super('link', `${RAIL_SHORTED}: the supply went into its limit of ${limitMa} mA.`)
  }
}

export function isRailShorted(error: unknown): boolean {
  return error instanceof RailShorted
}

export interface Change {
  milliamps: number
  uncertaintyMa: number
}

/** Between two readings the meter's offset cancels, and each is rounded by half a step. */
export function changeUncertaintyMa(milliamps: number, { stepMa, gainPercent }: Meter): number {
  return stepMa + (Math.abs(milliamps) * gainPercent) / 100
}

export function changeBetween(from: CurrentReading, to: CurrentReading, { supply }: Capabilities): Change {
  const milliamps = to.milliamps - from.milliamps
  const { meter } = supply as SupplyCapabilities
  return { milliamps, uncertaintyMa: changeUncertaintyMa(milliamps, meter) + from.wanderMa + to.wanderMa }
}

/** Whether the meter cannot tell this change from none, though it would have shown the least that a good part gives. */
export function isNoChange({ milliamps, uncertaintyMa }: Change, leastMa: number): boolean {
  return milliamps <= uncertaintyMa && milliamps + uncertaintyMa < leastMa
}

/** Why the current of a part that runs at this voltage cannot be read at the supply, if it cannot. */
export function whyCurrentIsHidden(
  supply: SupplyCapabilities | undefined,
  partVolts: number,
  part: string,
): string | undefined {
  if (!supply) return NO_SUPPLY
  if (!isFed(supply.rail, partVolts)) return `The bench supply does not feed ${part}.`
  return passesCurrent(supply.rail, partVolts) ? undefined : `A switching regulator hides the current of ${part}.`
}
