import { describe, expect, it } from 'vitest'
import { DEMO } from '../../../test/models'
import { recognisePart, subjectOf } from './subject'

const traceOf = (names, codes = []) => ({ signals: names.map((name) => ({ name })), codes })
const channelsOf = (names, part, map = {}) =>
  Object.fromEntries(subjectOf(traceOf(names), DEMO, part, map).assignments.map((each) => [each.signal, each.channel]))

describe('channels', () => {
  it.each([[['data', 'Clb', 'DLEN']], [['D0 DATA', 'D1 (CLB)', 'lcd_dlen']], [['MOSI', 'SCK', 'CS']]])(
    'are found by the names %j',
    (names) => {
      expect(channelsOf(names, 'pcf2111c')).toEqual({ DLEN: 2, CLB: 1, DATA: 0 })
    },
  )

  it.each(['nOE', '/OE', 'OE_N', '~{OE}'])('take %s for OE', (name) => {
    expect(channelsOf(['ADC_OE', name], 'pca9922').OE).toBe(1)
  })

  it("do not take another chip's pin, or one of two that fit", () => {
    expect(channelsOf(['ADC_OE', 'a.CLK', 'b.CLK'], 'pca9922')).toMatchObject({ OE: null, CLK: null })
  })

  it('are mapped by name or number, ahead of what the names say', () => {
    const map = { dlen: 'channel 4', CLB: '7', DATA: 'CLB' }
    expect(channelsOf(['Channel 7', 'CLB', 'Channel 4'], 'pcf2111c', map)).toEqual({ DLEN: 2, CLB: 0, DATA: 1 })
    expect(channelsOf(['red', 'blue'], 'pca9901', { CTRL: '1' }).CTRL).toBe(1)
  })

  it("are counted from 0 among a scope's only where the map has a 0", () => {
    const names = ['C1', 'C2', 'C3']
    expect(channelsOf(names, 'pcf2111c', { DLEN: '0', CLB: '2', DATA: '1' })).toEqual({ DLEN: 0, CLB: 2, DATA: 1 })
    expect(channelsOf(names, 'pcf2111c', { DLEN: '3', CLB: '2', DATA: '1' })).toEqual({ DLEN: 2, CLB: 1, DATA: 0 })
    expect(() => channelsOf(['D1', 'D2'], 'pca9901', { CTRL: '0' })).toThrow('no channel "0"')
  })

  it('say what is unknown, missing or used twice', () => {
    const subject = (map) => subjectOf(traceOf(['D0', 'D1', 'D5']), DEMO, 'pcf2111c', map)
    expect(() => subject({ CLB: '2' })).toThrow('There is no channel "2". The capture has D0, D1, D5.')
    expect(() => subject({ SDI: 'D0' })).toThrow('no signal "SDI". It has DLEN, CLB, DATA.')
    expect(subject({ CLB: 'D0' }).problem).toContain('No channel is assigned to DLEN, DATA.')
    expect(subject({ DLEN: 'D0', CLB: 'D0', DATA: 'D1' }).problem).toContain('DLEN and CLB are both')
  })

  it('tell the part, which among several is the one that was active last', () => {
    const names = ['CTRL', 'DLEN', 'CLB', 'DATA', 'spare']
    expect(recognisePart(traceOf(names, [1, 5, 9]), DEMO)).toBe('pcf2111c')
    expect(recognisePart(traceOf(names, [5, 1, 9]), DEMO)).toBe('pca9901')
    expect(recognisePart(traceOf(['D0', 'D1']), DEMO)).toBeUndefined()
  })
})
