import { significant } from '../../values/format'
import { CURRENT_METER, INSPECTION, type ChipFacts, type Problem, type SignalFacts } from '../facts'
import { chipSupplyMa, ledIdleMa, ledRailWarnings, mostLedMa } from './current'
import { inLedBoardWords, ledDesignatorLists } from './designators'
import { ledFaults } from './faults'
import {
  CURRENT_TOLERANCE,
  ledCurrentMa,
  outputCurrentMa,
  outputVolts,
  whyErrorBitsMislead,
  whyLedsMayStayDark,
} from './outputs'
import { ledChipName, ledPackages, ledPin, PACKAGES } from './packages'
import { CHANNELS, LED_SUPPLY } from './ranges'
import type { LedConfig } from './schema'

export * from './ranges'
export { ledChipName, ledPin, outputCurrentMa, PACKAGES }

const OUTPUT_MA = { min: 15, max: 60 }
/** Tables 6 and 7. */
const MAX_JUNCTION_CELSIUS = 125
const RECOMMENDED_OUTPUT_VOLTS = 2.2

/** One package's dissipation with this many outputs on. Its supply current follows the set current (table 9). */
export function dissipationWatts(config: LedConfig, litOutputs = CHANNELS): number {
  const currentMa = outputCurrentMa(config.rextOhms)
  const supplyMa = chipSupplyMa(currentMa).typical
  return (litOutputs * ledCurrentMa(config) * outputVolts(config) + supplyMa * config.supplyVolts) / 1000
}

/** What a package may dissipate before its junction is too hot. */
export function maxDissipationWatts(config: LedConfig, ambientCelsius: number): number {
  const { maxWatts, kelvinPerWatt } = PACKAGES[config.package]
  return Math.min(maxWatts, significant((MAX_JUNCTION_CELSIUS - ambientCelsius) / kelvinPerWatt))
}

function problems(config: LedConfig, ambientCelsius: number): Problem[] {
  const found: Problem[] = []
  const add = (severity: Problem['severity'], field: string, message: string): number =>
    found.push({ severity, path: field.split('.'), message })
  const currentMa = significant(outputCurrentMa(config.rextOhms), 3)
  const highestMa = Math.floor(currentMa * (1 + CURRENT_TOLERANCE))
  const watts = significant(dissipationWatts(config), 3)
  const maxWatts = maxDissipationWatts(config, ambientCelsius)
  const volts = significant(outputVolts(config), 3)

  if (currentMa > OUTPUT_MA.max)
    add('error', 'rextOhms', `this resistor sets about ${currentMa} mA, past the ${OUTPUT_MA.max} mA maximum`)
  else if (watts > maxWatts)
    add(
      'error',
      'rextOhms',
      `with every LED on, a ${config.package} would take ${watts} W; its limit is ${maxWatts} W at ${ambientCelsius} °C`,
    )
  else if (highestMa > OUTPUT_MA.max)
    add(
      'warning',
      'rextOhms',
      `within the chip's tolerance the current can reach ${highestMa} mA, past the ${OUTPUT_MA.max} mA maximum`,
    )
  if (currentMa < OUTPUT_MA.min)
    add('warning', 'rextOhms', `this resistor sets about ${currentMa} mA, under the specified ${OUTPUT_MA.min} mA`)
  if (volts > RECOMMENDED_OUTPUT_VOLTS)
    add(
      'warning',
      'ledSupplyVolts',
      `a lit output sits at ${volts} V, over the recommended ${RECOMMENDED_OUTPUT_VOLTS} V`,
    )

  const [dark, misleading] = [whyLedsMayStayDark(config), whyErrorBitsMislead(config)]
  if (dark) add('warning', 'ledSupplyVolts', `${dark}, so the board cannot pass`)
  else if (misleading && config.pins.SDO)
    add(
      'warning',
      config.pins.OE ? 'ledSupplyVolts' : 'pins.OE',
      `${misleading}. The error bits are not judged, and the LEDs are judged by sight`,
    )
  if (!config.pins.OE)
    add('warning', 'pins.OE', 'with OE tied LOW, the LEDs stay lit if the link to the adapter is lost')
  if (config.chain % config.chipsPerRow !== 0)
    add('warning', 'chipsPerRow', `${config.chain} chips leave the last row of ${config.chipsPerRow} unfilled`)
  for (const place of config.unusedOutputs ?? [])
    if (parseInt(place) >= config.chain)
      add('error', 'unusedOutputs', `there is no ${place}: the last chip is ${config.chain - 1}`)
  if (new Set(config.unusedOutputs).size === config.chain * CHANNELS) add('error', 'unusedOutputs', 'no LED is left')
  return found
}

function signals(config: LedConfig): SignalFacts[] {
  const { chain, supplyVolts } = config
  const at = (name: string, chip: string): Pick<SignalFacts, 'name' | 'chip' | 'packagePin'> => ({
    name,
    chip,
    packagePin: `${ledPin(config, name)}`,
  })
  const all = chain > 1 ? 'every PCA9922' : ledChipName(0)
  return [
    { ...at('SDI', ledChipName(0)), role: 'output', safeLevel: 0 },
    { ...at('CLK', all), role: 'output', safeLevel: 0 },
    { ...at('LE', all), role: 'output', safeLevel: 0, pullOhms: 100e3 / chain },
    { ...at('OE', all), role: 'output', safeLevel: 1, pullOhms: 150e3 / chain, optional: true },
    { ...at('SDO', ledChipName(chain - 1)), role: 'input', maxVolts: supplyVolts, optional: true },
  ]
}

export const ledFacts: ChipFacts<LedConfig> = {
  title: 'LED matrix',
  family: 'PCA9922',
  parts: ['pca9922'],
  celsius: { min: -40, max: 85 },
  maxSupplyVolts: LED_SUPPLY.max,
  idleMa: ledIdleMa,
  oneOutputMa: mostLedMa,
  railWarnings: ledRailWarnings,
  packages: ledPackages,
  designators: ledDesignatorLists,
  inBoardWords: inLedBoardWords,
  signals,
  inputVolts: ({ supplyVolts }) => ({
    maxLow: 0.3 * supplyVolts,
    minHigh: 0.7 * supplyVolts,
    maxHigh: supplyVolts + 0.3,
    max: supplyVolts + 0.4,
  }),
  problems,
  instrumentFor: ({ role }) => (role === 'setup' ? CURRENT_METER : INSPECTION),
  faults: ledFaults,
}
