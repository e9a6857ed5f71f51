import { describe, expect, it } from 'vitest'
import { csvOf, decode, METER, read, tableOfTrace } from '../../../../test/captures'
import { LAYOUTS, scoped, TRANSFER } from '../../../../test/scope'

/** What was read: the names, the first time and the step in µs, and each channel's volts. */
function readingOf(file) {
  const { trace, analog, sampling } = read(file)
  const volts = analog.map(({ samples }) =>
    Array.from({ length: samples.length }, (_, at) => +samples.at(at).toFixed(4)),
  )
  return [trace.signals.map(({ name }) => name).join(), trace.startNs / 1000, sampling.periodNs / 1000, ...volts]
}
const table = (...settings) =>
  ['Memory Length,3', 'Source,CH2', 'Vertical Units,V', 'Vertical Scale,5.0E-01', 'Vertical Position,1.0E+00']
    .concat('Sampling Period,2.0E-06', settings, 'Waveform Data', '')
    .join(',\n')
const twice = (text) =>
  text.replace(/^.+$/gm, (line) => line + (/Data/.test(line) ? ',' : '') + line.replace('CH2', 'CH4'))

describe('the unit, the time step and the first row', () => {
  it.each([
    ['counts under a table of settings', `${table('Time, ')}50,\n0,\n-5,\n`, ['CH2', 0, 2, [1, 0, -0.1]]],
    ['counts that begin like levels', `${table()}0,\n1,\n1,\n`, ['CH2', 0, 2, [0, 0.02, 0.02]]],
    [
      'counts of two channels',
      `${twice(table())}50, ,25, ,\n0, ,0, ,\n-5, ,5, ,\n`,
      ['CH2,CH4', 0, 2, [1, 0, -0.1], [0.5, 0, 0.1]],
    ],
    [
      'times and volts under settings that have the time of day',
      `${table('Time,01-Jan-25 08:00:00', 'Mode,Detail')}-2.0e-06,1,\n0.0e+00,0,\n2.0e-06,1,\n`,
      ['CH2', -2, 2, [1, 0, 1]],
    ],
    [
      'times and volts of two channels',
      `${twice(table())}2.0e-06,1,2.0e-06,3,\n4.0e-06,2,4.0e-06,4,\n`,
      ['CH2,CH4', 2, 2, [1, 2], [3, 4]],
    ],
    [
      'millivolts that only the scale gives away',
      '#timebase=8000000(ps),#voltbase=2000000(uV)\n\n1.0E-06,0.000\n2.0E-06,3280.000\n3.0E-06,-80.000\n',
      ['Channel 0', 1, 1, [0, 3.28, -0.08]],
    ],
    [
      'volts under such a scale',
      '#timebase=8000000(ns)\n,#voltbase=2000000(mv/100)\n#size=3\n1.0E-06,0.000\n2.0E-06,3.280\n3.0E-06,-0.080\n',
      ['Channel 0', 1, 1, [0, 3.28, -0.08]],
    ],
    [
      'columns parted by spaces',
      'SCOPE 7 Waveform\nSegments 1 Size 2\n#1 01-Jan-2025 08:00:00 0  \nTime Ampl\n-1.0e-06 0.5\n2.0e-06 3.5\n',
      ['Channel 0', -1, 3, [0.5, 3.5]],
    ],
    [
      'columns lined up with spaces, with units and decimal commas',
      'Index  Time (ms)   A (mV)\n    5      0,001      500\n    6      0,002     3500\n    7      0,003       20\n',
      ['A', 1, 1, [0.5, 3.5, 0.02]],
    ],
    [
      'times that count down to the trigger',
      '#,Time(ms),CH1(mV)\n0,0.004,100\n1,0.000,200\n2,-0.004,300\n',
      ['CH1', -4, 4, [0.1, 0.2, 0.3]],
    ],
    [
      'the same, with spaces and the numbers last',
      'Time(ms) , A(V) , #\n0.004 , 1 , 0.0\n0.000 , 2 , 1.0\n',
      ['A', -4, 4, [1, 2]],
    ],
    ['a padded # that is no comment', '# , Time(ms) , A(V)\n0 , 0.004 , 1\n1 , 0.000 , 2\n', ['A', -4, 4, [1, 2]]],
  ])('are found for %s', (_, file, expected) => expect(readingOf(file)).toEqual(expected))

  it.each([
    ['no vertical scale', `${table().replace(/Vertical Scale.*\n/, '')}50,\n0,\n`],
    ['line 3: the time goes backwards', 'Time(ms),A(V)\n0.004,1\n0.000,2\n'],
    ['line 3: the time goes backwards', '#,Time(ms),A(V)\n9,0.004,1\n8,0.000,2\n'],
    ['line 4: the time goes backwards', '#,Time(ms),A(V)\n0,0.004,1\n1,0.000,2\n2,0.002,2\n'],
  ])('are not guessed: %s', (message, file) => expect(() => read(file)).toThrow(message))
})

describe('a column that is no channel', () => {
  const scope = scoped({ ...TRANSFER, rows: TRANSFER.rows.slice(0, 6) })
  const MARK = 77
  const withFourth = {
    ...scope,
    names: [...scope.names, 'SPARE'],
    volts: [...scope.volts, scope.timesNs.map(() => MARK)],
  }
  const emptied = (layout) =>
    LAYOUTS[layout](withFourth).replace(/(?<=[,;])(77(000)?([.,]0+)?|7\.70e\+1)( V)?(?=[,;\n])/g, '')

  it.each(Object.keys(LAYOUTS))('is left out with a note when it is the last and empty, with %s', (layout) => {
    const expected = readingOf(LAYOUTS[layout](scope))
    expect(readingOf(emptied(layout))).toEqual(expected)
    expect(read(emptied(layout)).notes.join()).toMatch(/SPARE holds no (level or )?voltage, and is left out/)
  })

  it('is left out when the rows end before it', () => {
    const { frames, notes } = decode(METER.replace('DATA', 'DATA,SPARE'), 'pcf2111c')
    expect([frames.length, notes]).toEqual([16, ['SPARE holds no level or voltage, and is left out.']])
  })

  it("is left out when it holds a decoder's text", () => {
    let row = 0
    const cell = () => ['X', 'X', 'h0A', '? h1', 'Stop', '1'][row++ % 6]
    const file = csvOf(TRANSFER)
      .replace('],', '],SPI,')
      .replace(/^[\d.]+,/gm, (time) => `${time}${cell()},`)
    const { trace, notes } = read(file)
    expect([tableOfTrace(trace), notes]).toEqual([
      tableOfTrace(read(csvOf(TRANSFER)).trace),
      ['SPI holds text, and is left out.'],
    ])
  })

  it('is not a logic channel with an empty cell in it', () => {
    expect(() => read(METER.replace('0.000042,1,0', '0.000042,1,'))).toThrow('line 5: CLB is ""')
  })
})
