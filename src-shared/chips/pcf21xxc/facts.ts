import { significant } from '../../values/format'
import type { Range } from '../../values/range'
import { INSPECTION, type ChipFacts, type Problem, type SignalFacts } from '../facts'
import { lcdFaults } from './faults'
import { glassOf, glassSegments } from './glass'
import { lcdChipName, lcdPackages, packagePinOf } from './packages'
import { enableSignal, LCD_PART_NAMES, LCD_PARTS, LCD_SUPPLY, RATED_OHMS } from './parts'
import type { LcdConfig } from './schema'

export * from './parts'
export { lcdChipName, lcdPlace, outputPlace, packagePinOf } from './packages'

export const WALK_STEP: Range = { name: 'The time for each segment', min: 50, max: 5000, unit: 'ms' }

/** One driver, §10. */
export const IDLE_MA = { min: 0, typical: 0.02, max: 0.05 }
/** Under this the eye sees flicker; over it the glass loses contrast. */
const USEFUL_FRAME_HZ = { min: 25, max: 200 }

/** §11's range for the master, which goes as 1 / RC (figure 16). */
export function frameRateHz({
  drivers,
  oscillatorOhms,
  oscillatorPf,
}: LcdConfig): Record<'min' | 'typical' | 'max', number> {
  const { frameHz, ratedPf } = LCD_PARTS[drivers[0].part]
  const scale = (RATED_OHMS / (oscillatorOhms ?? RATED_OHMS)) * (ratedPf / (oscillatorPf ?? ratedPf))
  const [min, typical, max] = [frameHz.min, frameHz.typical, frameHz.max].map((hz) => significant(hz * scale))
  return { min, typical, max }
}

function signals(config: LcdConfig): SignalFacts[] {
  const master = config.drivers[0].part
  const all = config.drivers.length > 1 ? 'every LCD driver' : lcdChipName(config, 0)
  const dataPins = new Set(config.drivers.map(({ part }) => packagePinOf(part, 'DATA')))
  return [
    ...config.drivers.map(({ part }, driver): SignalFacts => ({
      name: enableSignal(driver),
      role: 'output',
      safeLevel: 0,
      chip: lcdChipName(config, driver),
      packagePin: packagePinOf(part, 'DLEN'),
    })),
    { name: 'CLB', role: 'output', safeLevel: 0, chip: all, packagePin: packagePinOf(master, 'CLB') },
    { name: 'DATA', role: 'output', safeLevel: 0, chip: all, packagePin: [...dataPins].join(' or ') },
    {
      name: 'BP1',
      role: 'analog',
      maxVolts: config.supplyVolts,
      optional: true,
      chip: lcdChipName(config, 0),
      packagePin: packagePinOf(master, 'BP1'),
    },
  ]
}

function oscillatorProblems(config: LcdConfig): Problem[] {
  const { typical } = frameRateHz(config)
  if (typical >= USEFUL_FRAME_HZ.min && typical <= USEFUL_FRAME_HZ.max) return []
  const message = `this oscillator gives about ${significant(typical, 2)} Hz; glass is driven at ${USEFUL_FRAME_HZ.min} to ${USEFUL_FRAME_HZ.max} Hz`
  return [{ severity: 'warning', path: [config.oscillatorPf ? 'oscillatorPf' : 'oscillatorOhms'], message }]
}

function driverProblems(config: LcdConfig): Problem[] {
  return config.drivers.flatMap(({ part, glass }, driver) => {
    const found: Problem[] = []
    const add = (field: string, message: string): number =>
      found.push({ severity: 'error', path: ['drivers', driver, field], message })
    const { name, outputs, backplanes } = LCD_PARTS[part]
    if (config.drivers[0].part === 'pcf2112c' && part !== 'pcf2112c')
      add('part', 'a PCF2112C can be master only to other PCF2112Cs')
    if (!Object.hasOwn(config.glassMaps, glass)) add('glass', `there is no glass map called "${glass}"`)
    else if (glassSegments(glassOf(config, driver)).some((at) => at.output > outputs || at.backplane > backplanes))
      add(
        'glass',
        `"${glass}" needs more than the ${name}'s ${outputs} outputs and ${backplanes === 1 ? 'one backplane' : 'two backplanes'}`,
      )
    return found
  })
}

export const lcdFacts: ChipFacts<LcdConfig> = {
  title: 'LCD',
  family: 'PCF21xxC',
  parts: LCD_PART_NAMES,
  celsius: { min: -40, max: 80 },
  maxSupplyVolts: LCD_SUPPLY.max,
  idleMa: ({ drivers }) => ({ min: 0, max: drivers.length * IDLE_MA.max }),
  packages: lcdPackages,
  designators: (config) => [
    {
      field: 'designators',
      written: config.designators,
      noun: 'chip',
      parts: () => config.drivers.map((_, driver) => lcdChipName(config, driver)),
    },
  ],
  signals,
  inputVolts: ({ supplyVolts }) => ({ maxLow: 0.8, minHigh: 2, maxHigh: supplyVolts + 0.5, max: supplyVolts + 0.5 }),
  problems: (config) => [...driverProblems(config), ...oscillatorProblems(config)],
  instrumentFor: ({ name }) => (name === 'OSC' || name.startsWith('BP') ? 'a scope on the backplanes' : INSPECTION),
  faults: lcdFaults,
}
