import { GROUND, groundPin, NOT_CONNECTED, numbered, supplyPin, type Package, type UnnumberedPin } from '../package'
import { glassOf, usedOutputs } from './glass'
import { enableSignal, LCD_PARTS, type LcdPart } from './parts'
import type { LcdConfig } from './schema'

export function lcdChipName(config: LcdConfig, driver: number): string {
  const { name } = LCD_PARTS[config.drivers[driver].part]
  return config.drivers.length > 1 ? `${name} #${driver}` : name
}

/** `S7` on the first driver, `1.S7` on the next: how faults and findings name a pin. */
export function lcdPlace(driver: number, pin: string): string {
  return driver === 0 ? pin : `${driver}.${pin}`
}

export function outputPlace(driver: number, output: number): string {
  return lcdPlace(driver, `S${output}`)
}

/** §6, from pin 1. */
function pinNames(part: LcdPart): string[] {
  const { outputs, backplanes } = LCD_PARTS[part]
  const segments = Array.from({ length: outputs }, (_, index) => `S${outputs - index}`)
  const secondBackplane = backplanes === 2 ? 'BP2' : NOT_CONNECTED.name
  return ['CLB', 'VDD', 'OSC', 'VSS', ...segments, secondBackplane, 'BP1', 'DATA', 'DLEN']
}

export function packagePinOf(part: LcdPart, name: string): string {
  return String(pinNames(part).indexOf(name) + 1)
}

/** A slave has OSC on VSS, which makes its backplane pins inputs (§7.7). */
export function lcdPackages(config: LcdConfig): Package[] {
  return config.drivers.map(({ part }, driver) => {
    const names = pinNames(part)
    const used = usedOutputs(glassOf(config, driver)).map((output) => `S${output}`)
    const pinCalled = (name: string): UnnumberedPin => {
      if (name === 'VDD') return supplyPin(name)
      if (name === 'VSS') return groundPin(name)
      if (name === 'CLB' || name === 'DATA') return { name, role: 'input', net: name }
      if (name === 'DLEN') return { name, role: 'input', net: enableSignal(driver) }
      if (name === 'OSC') return driver === 0 ? { name, role: 'setup' } : { name, role: 'input', net: GROUND }
      if (name.startsWith('BP')) return { name, role: driver === 0 ? 'output' : 'input', net: name }
      return { name, role: used.includes(name) ? 'output' : 'unused' }
    }
    return {
      chip: lcdChipName(config, driver),
      name: names.length === 28 ? 'DIP28 or SO28' : 'DIP40 or VSO40',
      outline: 'dual',
      prefix: lcdPlace(driver, ''),
      pins: numbered(names.map(pinCalled)),
      parts:
        driver === 0
          ? [
              { name: 'RO', kind: 'resistor', pin: 'OSC' },
              { name: 'CO', kind: 'capacitor', pin: 'OSC' },
            ]
          : [],
    }
  })
}
