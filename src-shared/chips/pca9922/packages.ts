import { GROUND, groundPin, NOT_CONNECTED, numbered, supplyPin, type Package, type UnnumberedPin } from '../package'
import { fittedLeds } from './matrix'
import type { LedConfig } from './schema'

const LEADED = 'VSS SDI CLK LE LED0 LED1 LED2 LED3 LED4 LED5 LED6 LED7 OE SDO R_EXT VDD'.split(' ')
const QFN = 'CLK LE LED0 LED1 LED2 LED3 n.c. n.c. n.c. LED4 LED5 LED6 LED7 OE SDO R_EXT VDD n.c. VSS SDI'.split(' ')

/** Tables 3, 6 and 8. */
export const PACKAGES = {
  DIP16: { maxWatts: 1.12, kelvinPerWatt: 89, outline: 'dual', names: LEADED },
  TSSOP16: { maxWatts: 0.625, kelvinPerWatt: 160, outline: 'dual', names: LEADED },
  HVQFN20: { maxWatts: 3.125, kelvinPerWatt: 32, outline: 'quad', names: QFN },
} as const

export function ledChipName(chip: number): string {
  return `PCA9922 #${chip}`
}

/** The number of the pin with this symbol, such as `LED5`. */
export function ledPin(config: Pick<LedConfig, 'package'>, name: string): number {
  return PACKAGES[config.package].names.indexOf(name) + 1
}

export function ledPackages(config: LedConfig): Package[] {
  const { outline, names } = PACKAGES[config.package]
  const fitted = fittedLeds(config)
  const dataNet = (chip: number): string => (chip === 0 ? 'SDI' : chip === config.chain ? 'SDO' : `SDI of ${chip}`)
  const lastSeen = fitted.reduce((last, leds, chip) => (leds ? chip : last), -1)

  return fitted.map((leds, chip) => {
    const isLast = chip === config.chain - 1
    const pinCalled = (name: string): UnnumberedPin => {
      if (name.startsWith('LED'))
        return { name, id: name[3], role: (leds >> Number(name[3])) & 1 ? 'output' : 'unused' }
      if (name === 'SDO')
        return { name, role: isLast && !config.pins.SDO ? 'unused' : 'output', net: dataNet(chip + 1) }
      if (name === 'SDI') return { name, role: 'input', net: dataNet(chip) }
      if (name === 'R_EXT') return { name, role: 'setup' }
      if (name === 'n.c.') return NOT_CONNECTED
      if (name === 'VDD' || name === 'VSS') return name === 'VDD' ? supplyPin(name) : groundPin(name)
      return { name, role: 'input', net: name === 'OE' && !config.pins.OE ? GROUND : name }
    }
    // A test meets a chip through its own LEDs, its neighbours', and whatever can be seen further on.
    const surroundings = [fitted[chip - 1], leds, fitted[chip + 1], Math.min(2, Math.max(-1, lastSeen - chip))]
    return {
      chip: ledChipName(chip),
      name: config.package,
      outline,
      prefix: `${chip}.`,
      pins: numbered(names.map(pinCalled)),
      parts: [{ name: 'R_EXT', kind: 'resistor', pin: 'R_EXT' }],
      likeness: surroundings.join(),
    }
  })
}
