import { GROUND, groundPin, NOT_CONNECTED, numbered, supplyPin, type Package, type UnnumberedPin } from '../package'
import type { BlinkConfig } from './schema'

/** Table 3. */
export function blinkPackage(config: BlinkConfig): Package {
  const [vdd, gnd] = [supplyPin('VDD'), groundPin('GND')]
  const test: UnnumberedPin = { name: 'TEST1', role: 'input', net: GROUND }
  const ctrl: UnnumberedPin = { name: 'CTRL', role: 'input', net: 'CTRL' }
  const ledout: UnnumberedPin = { name: 'LEDOUT', role: 'output', net: 'LEDOUT' }
  const iset: UnnumberedPin = { name: 'ISET', role: config.isetOhms === undefined ? 'unused' : 'setup' }
  const balls = Object.entries({ A1: vdd, A2: gnd, B1: test, B2: ledout, C1: ctrl, C2: iset })
  return {
    chip: 'PCA9901',
    name: config.package,
    prefix: '',
    ...(config.package === 'WLCSP6'
      ? { outline: 'grid', pins: balls.map(([number, pin]) => ({ number, ...pin })) }
      : { outline: 'dual', pins: numbered([gnd, ledout, NOT_CONNECTED, iset, ctrl, NOT_CONNECTED, test, vdd]) }),
    parts: config.isetOhms === undefined ? [] : [{ name: 'RSET', kind: 'resistor', pin: 'ISET' }],
  }
}
