import { significant } from '../../values/format'
import { FORWARD_SPREAD_VOLTS, KNEE_VOLTS, SUPPLY_TOLERANCE, VISIBLE_MA } from '../tolerances'
import type { LedConfig } from './schema'

/** Mean of I × R at the two points of table 9: 19.5 mA at 910 Ω and 38.1 mA at 470 Ω. */
const CURRENT_MA_OHMS = (19.5 * 910 + 38.1 * 470) / 2
/** Table 9: 17.5 to 21.7 mA at 910 Ω. */
export const CURRENT_TOLERANCE = 0.11
/** Table 9. An output under `normal` reads as good, and one over the threshold as shorted (§7.2.2). */
export const SHORT_VOLTS = { normal: 2.3, min: 2.4, max: 2.6 }
/** Table 9 gives the current at 0.7 V. Under that it may fall in proportion. */
export const DROPOUT_VOLTS = { min: 0.3, max: 0.7 }
const TYPICAL_DROPOUT_VOLTS = (DROPOUT_VOLTS.min + DROPOUT_VOLTS.max) / 2
/** The share of its current under which an output reads as open. Table 4 gives only a typical 0.5. */
export const OPEN_SHARE = { min: 0.4, max: 0.6 }

/** An estimate: the datasheet gives two points, fitted as I = k / R. */
export function outputCurrentMa(rextOhms: number): number {
  return CURRENT_MA_OHMS / rextOhms
}

/** Across an LED's series resistor, with the current this share away from its set value. */
function seriesVolts({ rextOhms, seriesOhms = 0 }: LedConfig, deviation = 0): number {
  return (outputCurrentMa(rextOhms) * (1 + deviation) * seriesOhms) / 1000
}

/** The share of its set current that a typical LED gets: less than all, where the supply leaves too little voltage. */
function typicalShare(config: LedConfig): number {
  const neededVolts = KNEE_VOLTS + TYPICAL_DROPOUT_VOLTS + seriesVolts(config)
  return Math.min(1, Math.max(0, config.ledSupplyVolts - config.ledForwardVolts + KNEE_VOLTS) / neededVolts)
}

export function ledCurrentMa(config: LedConfig): number {
  return outputCurrentMa(config.rextOhms) * typicalShare(config)
}

/** Where a lit output sits, with typical parts. */
export function outputVolts(config: LedConfig): number {
  const leftVolts = config.ledSupplyVolts - config.ledForwardVolts - seriesVolts(config)
  return Math.max(leftVolts, TYPICAL_DROPOUT_VOLTS * typicalShare(config))
}

/** The highest that a lit output sits on a good board. */
function highestGoodVolts(config: LedConfig): number {
  const spareVolts = config.ledSupplyVolts * (1 + SUPPLY_TOLERANCE) - config.ledForwardVolts + FORWARD_SPREAD_VOLTS
  return significant(spareVolts - seriesVolts(config, -CURRENT_TOLERANCE))
}

/** The least share of its set current that a good LED may get, for want of voltage. */
function leastShare(config: LedConfig): number {
  const { ledSupplyVolts, ledForwardVolts } = config
  const spareVolts = ledSupplyVolts * (1 - SUPPLY_TOLERANCE) - ledForwardVolts - FORWARD_SPREAD_VOLTS + KNEE_VOLTS
  return spareVolts / (KNEE_VOLTS + DROPOUT_VOLTS.max + seriesVolts(config, CURRENT_TOLERANCE))
}

export function hasFullCurrent(config: LedConfig): boolean {
  return leastShare(config) >= 1
}

export function whyLedsMayStayDark(config: LedConfig): string | undefined {
  if (leastShare(config) * outputCurrentMa(config.rextOhms) * (1 - CURRENT_TOLERANCE) > VISIBLE_MA) return undefined
  return `a ${config.ledSupplyVolts} V LED supply cannot be relied on to light ${config.ledForwardVolts} V LEDs`
}

/** Why the error bits of a good board may show faults, or cannot be had. */
export function whyErrorBitsMislead(config: LedConfig): string | undefined {
  if (!config.pins.OE) return 'error detection is entered with OE, which this board ties LOW'
  const volts = highestGoodVolts(config)
  if (volts > SHORT_VOLTS.normal)
    return `a lit output can sit at ${significant(volts, 3)} V, and over ${SHORT_VOLTS.normal} V a good LED may read as shorted`
  if (leastShare(config) <= OPEN_SHARE.max)
    return 'the LED supply leaves the outputs too little voltage for their current, so a good LED may read as open'
  return undefined
}

/** A shorted LED lifts its output to the LED supply, less the series resistor's share. */
export function errorBitsShowShorts(config: LedConfig): boolean {
  return config.ledSupplyVolts * (1 - SUPPLY_TOLERANCE) - seriesVolts(config, CURRENT_TOLERANCE) >= SHORT_VOLTS.max
}
