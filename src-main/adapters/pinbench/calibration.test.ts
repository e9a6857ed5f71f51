import { expect, it } from 'vitest'
import { formatCalibration, parseCalibration } from './calibration'
import { Voltmeter } from './voltmeter'

const CALIBRATION = {
  volts: 5,
  meterPercent: 0.2,
  bandgapSteps: 225,
  zeroSteps: 0,
  fineZeroSteps: 1,
  date: '2025-12-31',
}
const STORED = formatCalibration(CALIBRATION)

it('takes any one wrong bit for damage, and a blank EEPROM for no calibration', () => {
  const flipped = STORED.flatMap((byte, at) =>
    [0, 1, 2, 3, 4, 5, 6, 7].map((bit) => STORED.with(at, byte ^ (1 << bit))),
  )
  expect(new Set(flipped.map(parseCalibration))).toEqual(new Set(['damaged']))
  expect([STORED, STORED.map(() => 0xff)].map(parseCalibration)).toEqual([CALIBRATION, 'none'])
})

it('measures nothing with a damaged calibration, and says so', async () => {
  const readout = { gauges: [225], stored: STORED.with(3, 0), sums: [{ total: 512 }], bits: [] }
  const voltmeter = new Voltmeter(5, true, async () => readout)
  await voltmeter.start()
  expect(voltmeter.state.detail).toContain('is damaged')
  expect(() => voltmeter.voltsOf(readout, { measures: [{ counts: [1] }] })).toThrow('Calibrate it again')
})
