import { describe, expect, it } from 'vitest'
import { demoBoard } from '../../src-main/board/files'
import { yamlFileName } from '../components/yaml-files'
import { sentenceFor, valueAt, withValue } from '../drafts/fields'
import { draftProblems, withChip, withHeader } from './draft'

const demo = demoBoard()
const places = (board: typeof demo) => draftProblems(board).map(({ path }) => path.join('.'))

describe('a draft board', () => {
  it('shows an unreadable number at its field alone, beside the problems of other chips', () => {
    const board = withValue(withValue(demo, ['led', 'chain'], NaN), ['blink', 'supplyVolts'], 3.3)
    expect(places(board)).toEqual(['led.chain', 'blink.supplyVolts'])
    expect(draftProblems(board)[0].message).toBe('Chain length must be a whole number from 1 to 256 chips')
  })

  it('takes any text in any number, and blames that field alone', () => {
    const board = { ...demo, power: { volts: 5, limitMa: 2000, regulator: 'linear' } }
    const numbers = Object.entries(board).flatMap(([section, fields]) =>
      Object.keys(Object(fields)).flatMap((name) => (typeof fields[name] === 'number' ? [[section, name]] : [])),
    )
    expect(numbers.length).toBeGreaterThan(10)
    for (const path of numbers)
      for (const text of ['', 'abc']) {
        const typed = withHeader(withValue(board, path, text), 'uno')
        const errors = draftProblems(withValue(typed, path, text)).filter(({ severity }) => severity === 'error')
        expect(errors.map((error) => error.path)).toEqual([path])
      }
  })

  it.each([
    ['', 'Current limit needs a number of mA.'],
    [70, expect.stringMatching(/^Current limit must be at least \d+ mA, or a good board can fail as shorted/)],
  ])('refuses the current limit "%s"', (limitMa, sentence) => {
    const board = { ...demo, power: { volts: 5, limitMa, regulator: 'linear' } }
    const said = draftProblems(board)
      .filter(({ severity }) => severity === 'error')
      .map(({ path, message }) => sentenceFor({ label: 'Current limit', unit: 'mA' }, valueAt(board, path), message))
    expect(said).toEqual([sentence])
  })

  it("uses none of the file's names in its messages", () => {
    const adapter = { ...demo.adapter, seriesOhms: 2200 }
    const led = { ...demo.led, chain: 64, supplyVolts: 3.3 }
    const problems = draftProblems({ ...demo, adapter, led, power: { volts: 5, limitMa: 900 } })
    const fileNames = /levelShifter|power\.\w|adapter\.\w/g
    expect(problems.flatMap(({ message }) => message.match(fileNames) ?? []).length).toBeGreaterThan(3)
    expect(problems.map(({ message }) => sentenceFor({ label: 'It' }, 0, message)).join()).not.toMatch(fileNames)
  })

  it('shows a wrong word of a list at the list', () => {
    expect(draftProblems(withValue(demo, ['led', 'unusedOutputs'], ['1.6', '1.8']))).toMatchObject([
      { path: ['led', 'unusedOutputs'], message: '"1.8" must name a chip and an output, such as 1.6' },
    ])
  })

  it('gives a chip that is added pins that no other has, and moves none of theirs', () => {
    const without = withValue(withChip(demo, 'led', undefined), ['lcd', 'pins', 'CLB'], 'D3')
    const board = withChip(without, 'led', demo.led)
    expect(board.lcd?.pins.CLB).toBe('D3')
    expect(board.led?.pins).toEqual({ ...demo.led?.pins, CLK: 'D9' })
  })

  it('moves to another header with its analog signals on analog pins, and says what 3.3 V logic cannot do', () => {
    const board = withHeader(demo, 'numato32')
    expect(board.ccd?.pins.OFDOUT).toMatch(/^IO[1-7]$/)
    expect(places(board)).toEqual(['led.supplyVolts', 'led.pins.SDO', 'lcd.pins.BP1', 'blink.pins.LEDOUT'])
  })

  it('says which signals are left without a pin on a header that is too small', () => {
    const messages = draftProblems(withHeader(demo, 'numato8')).map(({ message }) => message)
    expect(messages).toEqual(['SDATA needs a pin', 'SCLK needs a pin', 'SEN needs a pin'])
  })

  it('is saved under a name that no system takes for a path', () => {
    expect(['../Rev B: 3/4', 'Zähler', '???'].map(yamlFileName)).toEqual([
      'rev-b-3-4.yaml',
      'zähler.yaml',
      'board.yaml',
    ])
  })
})
