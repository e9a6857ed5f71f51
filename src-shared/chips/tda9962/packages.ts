import { GROUND, groundPin, numbered, supplyPin, type Package, type UnnumberedPin } from '../package'
import type { CcdConfig } from './schema'

/** Table 3. The chip's OE is ADC_OE here, and its D0 to D11 are ADC0 to ADC11. */
const NAMES = `
  VCCA1 AGND1 AGND2 IN AGND3 AGND4 VCCA2 CPCDS1 CPCDS2 DCLPC OFDOUT TEST
  AGND5 VCCA3 VCCA4 VCCA5 SDATA SCLK SEN VSYNC VCCD1 DGND1 VCCO1 OGND1
  ADC0 ADC1 ADC2 ADC3 ADC4 ADC5 ADC6 ADC7 ADC8 ADC9 ADC10 ADC11
  OGND2 VCCO2 ADC_OE AGND6 VCCA6 STDBY BLK CLPOB SHP SHD PCLK CLPDM`
  .trim()
  .split(/\s+/)
const CAPACITOR_PINS = ['CPCDS1', 'CPCDS2', 'DCLPC']

export function packagePinOf(name: string): string {
  return String(NAMES.indexOf(name) + 1)
}

export function ccdPackage({ pins }: CcdConfig): Package {
  const nets: Partial<Record<string, string>> = {
    SDATA: 'SDATA',
    SCLK: 'SCLK',
    SEN: 'SEN',
    VSYNC: pins.VSYNC ? 'VSYNC' : 'SEN',
    STDBY: pins.STDBY ? 'STDBY' : GROUND,
    ADC_OE: pins.ADC_OE ? 'ADC_OE' : GROUND,
    OFDOUT: 'OFDOUT',
    TEST: GROUND,
  }
  const pinCalled = (name: string): UnnumberedPin => {
    if (name.startsWith('VCC')) return supplyPin(name)
    if (name.includes('GND')) return groundPin(name)
    if (CAPACITOR_PINS.includes(name)) return { name, role: 'setup' }
    return { name, role: /^ADC\d|OFDOUT/.test(name) ? 'output' : 'input', net: nets[name] }
  }
  return {
    chip: 'TDA9962',
    name: 'LQFP48',
    outline: 'quad',
    prefix: '',
    pins: numbered(NAMES.map(pinCalled)),
    parts: CAPACITOR_PINS.map((pin) => ({ name: pin, kind: 'capacitor', pin })),
  }
}
