import { mkdtempSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { parseQuantity } from '@shared/values/quantity'
import { DEMO } from '../../test/models'
import { formatBoard, loadBoard, parseBoard } from './files'

const LED_BOARD = `version: 1
name: Sign
adapter:
  logicVolts: 5
led:
  supplyVolts: 5
  rextOhms: 910
  pins: { SDI: D2, CLK: D3, LE: D4, OE: D5 }
`
const BLINKER = 'blink:\n  supplyVolts: 3.3\n  pins: { CTRL: D7 }\n'
const parse = (text, encode = (source) => Buffer.from(source)) => parseBoard(encode(text), 'sign.yaml')

describe('reading as meant', () => {
  it.each([
    ['a byte-order mark and CRLF', (text) => Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`)],
    ['UTF-16', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le')],
    ['UTF-16 big-endian with no mark', (text) => Buffer.from(text, 'utf16le').swap16()],
    ['other letter case', (text) => Buffer.from(text.toUpperCase().replace('SIGN', 'Sign').replace('D2', 'd2'))],
    [
      'no-break spaces',
      (text) => Buffer.from(text.replaceAll('\n  ', '\n\u00a0\u00a0').replace('name: ', 'name:\u00a0')),
    ],
    ['units', (text) => Buffer.from(text.replace('910', '0k91').replace('supplyVolts: 5', 'supply_volts: 5,0 V'))],
  ])('takes %s', (_, encode) => {
    expect(parse(LED_BOARD, encode)).toEqual(parse(LED_BOARD))
  })

  it.each([
    ['4k7', 'Ω', 4700],
    ['4.7 kΩ', 'Ω', 4700],
    ['910R', 'Ω', 910],
    ['1M', 'Ω', 1e6],
    ['470 ohms', 'Ω', 470],
    ['3,3 V', 'V', 3.3],
    ['3V3', 'V', 3.3],
    ['3300 mV', 'V', 3.3],
    ['1.5 A', 'mA', 1500],
    ['1A5', 'mA', 1500],
    ['40 µA', 'mA', 0.04],
    ['500 MA', 'mA', 500],
    ['0,25 s', 'ms', 250],
    ['0.1 kHz', 'Hz', 100],
    ['-0.05 V', 'mV', -50],
    ['5m', 'mA', undefined],
    ['5 V', 'mA', undefined],
    ['4,700', 'Ω', undefined],
    ['5 A', 'V', undefined],
    ['5V', 'Ω', undefined],
    ['', 'V', undefined],
    ['1.2.3', 'V', undefined],
  ])('reads "%s" of %s as %s', (written, unit, value) => {
    expect(parseQuantity(written, unit)).toBe(value)
  })

  it('keeps a name that looks like a number', () => {
    expect(parse(LED_BOARD.replace('Sign', '007')).name).toBe('007')
  })
})

describe('refusing, with the line and the field', () => {
  it.each([
    ['OE: D5', 'OE: D4', 'line 8: led.pins.OE: D4 is assigned to both LE and OE'],
    ['OE: D5', 'OE: D1', 'line 8: led.pins.OE: OE cannot use D1'],
    ['logicVolts: 5', 'logicVolts: 3.3', 'line 6: led.supplyVolts: 3.3 V logic does not reach the 3.5 V V(IH)'],
    ['910', '220', 'line 7: led.rextOhms: this resistor sets about 81 mA'],
    ['910', '470\n  package: tssop16\n  ledForwardVolts: 2', 'its limit is 0.625 W'],
    ['rextOhms', 'rext', 'line 7: led.rext: is not a known field'],
    ['  rextOhms: 910\n', '', 'line 5: led.rextOhms: is missing'],
    ['910', '910\n  chain: 257', 'line 8: led.chain: Chain length must be a whole number from 1 to 256'],
    ['910', '910\n  REXTOHMS: 470', 'is given twice'],
    ['version: 1', 'version: 2\nfuture: yes', 'line 1: version: this is version 2, written by a newer Pinbench'],
    ['OE: D5 }', 'OE: D5', 'line 9'],
    ['D5 }\n', `D5 }\n${BLINKER}`, 'line 10: blink.supplyVolts: 5 V logic would damage a PCA9901 at 3.3 V'],
  ])('%s written as %s', (good, bad, message) => {
    expect(() => parse(LED_BOARD.replace(good, bad))).toThrow(message)
  })

  it('takes a damaging level once the board declares a level shifter', () => {
    expect(parse(`${LED_BOARD}${BLINKER}  levelShifter: yes\n`).blink.levelShifter).toBe(true)
  })

  it('reads a Windows code page, and refuses a file past the limit', () => {
    // The degree sign is the same byte in every European code page.
    expect(parse(LED_BOARD.replace('Sign', '85°'), (text) => Buffer.from(text, 'latin1')).name).toBe('85°')
    expect(() => parse(`${LED_BOARD}#${' '.repeat(1e6)}`)).toThrow('1 MB')
  })
})

describe('saving', () => {
  it.each(readdirSync('resources/boards'))('opens %s the same again', (file) => {
    const board = loadBoard(join('resources/boards', file))
    expect(parse(formatBoard(board))).toEqual(board)
  })

  it("takes a glass from a file beside the board's, and saves it inside", () => {
    const folder = mkdtempSync(join(tmpdir(), 'pinbench-'))
    writeFileSync(join(folder, 'own.yaml'), readFileSync('resources/glass/duplex-5.yaml'))
    writeFileSync(join(folder, 'board.yaml'), formatBoard(DEMO).replace('glass: meter', 'glass: own.yaml'))
    expect(parse(formatBoard(loadBoard(join(folder, 'board.yaml')))).lcd.glassMaps['own.yaml'].digits).toHaveLength(5)
  })
})
