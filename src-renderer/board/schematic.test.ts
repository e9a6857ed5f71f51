import { describe, expect, it } from 'vitest'
import { demoBoard } from '../../src-main/board/files'
import { withValue } from '../drafts/fields'
import { protectionNotes, schematicOf } from './schematic'

const demo = demoBoard()
const changed = (values) =>
  Object.entries(values).reduce((board, [path, value]) => withValue(board, path.split('.'), value), demo)
const rowsOf = (board, chip) =>
  schematicOf(board)[chip].rows.map(({ from, part, signal, packagePin, where }) =>
    [from, part && !part.isOffered && `[${part.value ?? part.kind}]`, signal, packagePin, where]
      .filter(Boolean)
      .join(' '),
  )

describe('the wiring diagram', () => {
  it('gives a PCA9922 its R_EXT, and grounds an OE that has no pin', () => {
    expect(rowsOf(demo, 0)).toEqual([
      'D2 SDI 2 #0',
      'D3 CLK 3 all',
      'D4 LE 4 all',
      'D5 OE 13 all',
      'D6 [1 kΩ] SDO 14 #7',
      'GND VSS 1 each',
      '5 V supply VDD 16 each',
      'GND [910 Ω] R_EXT 15 each',
    ])
    expect(
      rowsOf(changed({ 'led.package': 'HVQFN20', 'led.chain': 1, 'led.pins.OE': undefined }), 0).slice(-4),
    ).toEqual(['GND VSS 19', '5 V supply VDD 17', 'GND [910 Ω] R_EXT 16', 'GND OE 14'])
  })

  it("puts the LCD oscillator's resistor to VSS and its capacitor to VDD, and grounds a slave's OSC", () => {
    expect(rowsOf(demo, 1)).toEqual([
      'D8 DLEN 40',
      'D9 CLB 1',
      'D10 DATA 39',
      'A4 [1 kΩ] BP1 38',
      'GND VSS 4',
      '5 V supply VDD 2',
      'GND [1 MΩ] OSC 3',
      '5 V supply [680 pF] OSC 3',
    ])
    const drivers = Array(3).fill({ part: 'pcf2112c', glass: 'meter' })
    expect(rowsOf(changed({ 'lcd.drivers': drivers, 'lcd.oscillatorOhms': 470e3 }), 1).slice(-3)).toEqual([
      'GND [470 kΩ] OSC 3 #0',
      '5 V supply [1.5 nF] OSC 3 #0',
      'GND OSC 3 #1 to #2',
    ])
  })

  it("grounds the PCA9901's TEST1, and draws ISET's resistor only where there is one", () => {
    expect(rowsOf(demo, 2).slice(-2)).toEqual(['GND [47 kΩ] ISET 4', 'GND TEST1 7'])
    expect(rowsOf(changed({ 'blink.package': 'WLCSP6', 'blink.isetOhms': undefined }), 2)).toEqual([
      'D7 CTRL C1',
      'A3 [1 kΩ] LEDOUT B2',
      'GND GND A2',
      '5 V supply VDD A1',
      'GND TEST1 B1',
    ])
    expect(schematicOf(demo)[2].rows.filter((row) => row.hasPullDown)).toMatchObject([{ signal: 'LEDOUT' }])
  })

  it('gives the TDA9962 every supply and ground, its capacitors and its ties', () => {
    expect(rowsOf(changed({ 'ccd.pins.VSYNC': undefined, 'ccd.pins.STDBY': undefined }), 3).slice(4)).toEqual([
      'GND AGND, DGND, OGND 2, 3, 5, 6, 13, 22, 24, 37, 40',
      '3 V supply VCCA, VCCD, VCCO 1, 7, 14, 15, 16, 21, 23, 38, 41',
      'GND [capacitor] CPCDS1 8',
      'GND [capacitor] CPCDS2 9',
      'GND [capacitor] DCLPC 10',
      'GND TEST 12',
      'SEN, pin 19 VSYNC 20',
      'GND ADC_OE 39',
      'GND STDBY 42',
    ])
  })

  it('draws the declared resistor in driven lines, and offers one only if the board could take it', () => {
    const first = (board) => schematicOf(board)[0].rows[0].part
    expect(rowsOf(changed({ 'adapter.seriesOhms': 330 }), 0)[0]).toBe('D2 [330 Ω] SDI 2 #0')
    expect(first(demo)).toMatchObject({ value: '220 Ω', isOffered: true })
    // 256 pull-downs of 100 kΩ on LE are 390 Ω, which leaves 3.2 V of the 3.5 V needed.
    expect(first(changed({ 'led.chain': 256 }))).toBeUndefined()
    expect(protectionNotes(changed({ 'led.chain': 256 })).at(-1)).toContain('could not overcome')
  })
})
