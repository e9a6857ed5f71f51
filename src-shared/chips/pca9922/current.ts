import { isFed, railShare, type MilliampRange, type Rail } from '../../supply/rail'
import { significant } from '../../values/format'
import type { Problem } from '../facts'
import { fittedLeds, litLeds } from './matrix'
import { CURRENT_TOLERANCE, outputCurrentMa } from './outputs'
import type { LedConfig } from './schema'

/** Table 9's I(DD) against the set current: with R_EXT open, at 910 Ω and at 470 Ω. Lit or dark makes no difference. */
const SUPPLY_CURRENT = [
  { setMa: 0, typical: 0.7, max: 1.05 },
  { setMa: 19.5, typical: 3.6, max: 6 },
  { setMa: 38.1, typical: 6.2, max: 9 },
]

/** One chip's own current. No minimum is given, so half the typical is assumed. */
export function chipSupplyMa(setMa: number): Required<MilliampRange> {
  const [from, to] = SUPPLY_CURRENT.slice(setMa > SUPPLY_CURRENT[1].setMa ? 1 : 0)
  const along = (setMa - from.setMa) / (to.setMa - from.setMa)
  const typical = from.typical + along * (to.typical - from.typical)
  return { min: typical / 2, typical, max: from.max + along * (to.max - from.max) }
}

export function ledIdleMa({ chain, rextOhms }: LedConfig): MilliampRange {
  const { min, max } = chipSupplyMa(outputCurrentMa(rextOhms))
  return { min: chain * min, max: chain * max }
}

/** The most that one good LED takes from the bench supply. */
export function mostLedMa({ rextOhms, ledSupplyVolts }: LedConfig, rail: Rail): number {
  return outputCurrentMa(rextOhms) * (1 + CURRENT_TOLERANCE) * railShare(rail, ledSupplyVolts).max
}

export function allLitMa(config: LedConfig, rail: Rail): number {
  return litLeds(fittedLeds(config)).length * mostLedMa(config, rail)
}

export function ledRailWarnings(config: LedConfig, rail: Rail, spareMa: number): Omit<Problem, 'severity'>[] {
  if (!isFed(rail, config.ledSupplyVolts))
    return [{ path: ['ledSupplyVolts'], message: 'the LEDs have a supply of their own, which Pinbench cannot switch' }]
  if (allLitMa(config, rail) <= spareMa) return []
  const needed = `all LEDs together can take ${significant(allLitMa(config, rail), 3)} mA, and power.limitMa leaves ${significant(spareMa, 3)} mA`
  return [
    config.pins.OE
      ? { path: ['chain'], message: `${needed}, so a test lights them in parts` }
      : {
          path: ['pins', 'OE'],
          message: `${needed}. With OE tied LOW they may light at power-on, and fail as shorted`,
        },
  ]
}
