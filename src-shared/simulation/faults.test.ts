import { expect, it } from 'vitest'
import { DEMO, demoWith } from '../../test/models'
import { checkedFaults, faultKinds, faultyPins, findFault, singleFaults } from './faults'
import { faultName } from './kind'

const names = (board, start) => singleFaults(board).flatMap(({ name }) => (name.startsWith(start) ? [name] : []))
const pinNumbers = (board, name) => faultyPins(board, findFault(board, name)).map(({ pin }) => pin.number)

it("starts each kind's form at a fault that the simulator takes", () => {
  const offered = faultKinds(DEMO).map((kind) =>
    faultName(
      kind,
      kind.fields.map(({ initial }) => initial),
    ),
  )
  expect(checkedFaults(DEMO, offered).map(({ name }) => name)).toEqual([...new Set(offered)])
})

it('reads every single fault back from its name', () => {
  for (const { name, defect } of singleFaults(DEMO))
    expect([name, findFault(DEMO, name)?.defect]).toEqual([name, defect])
})

it.each([
  // Seven gaps along each side.
  ['a DIP16', demoWith('led', { chain: 1 }), 'led-bridge', 14],
  // Four gaps on each of four sides, less the six beside pins 7, 8, 9 and 18, which are not connected.
  ['an HVQFN20', demoWith('led', { chain: 1, package: 'HVQFN20' }), 'led-bridge', 10],
  // Nineteen along each side, and S16 with S17, whose tracks meet round the end.
  ['a DIP40', DEMO, 'lcd-bridge', 39],
  // Three rows of two balls.
  ['a WLCSP6', demoWith('blink', { package: 'WLCSP6' }), 'blink-bridge', 7],
])('bridges the neighbouring pins of %s', (_, board, kind, count) => {
  expect(names(board, kind)).toHaveLength(count)
})

it.each([
  [DEMO, 'led-open:2.5', ['10']],
  [DEMO, 'chain-break:3', ['2']],
  [demoWith('led', { package: 'HVQFN20' }), 'led-bridge:3.OE,3.SDO', ['14', '15']],
  [DEMO, 'lcd-open:BP2', ['37']],
  [DEMO, 'lcd-bridge:S7,S8', ['30', '29']],
  [DEMO, 'blink-open:TEST1', ['7']],
  [demoWith('blink', { package: 'WLCSP6' }), 'blink-missing:RSET', ['C2']],
  [DEMO, 'ccd-bridge:VCCA6,STDBY', ['41', '42']],
  [DEMO, 'ccd-stuck-low:ADC11', ['36']],
])("puts case %# at the datasheet's pins", (board, name, numbers) => {
  expect(pinNumbers(board, name)).toEqual(numbers)
})

it('counts no fault on an output that has no LED', () => {
  const board = demoWith('led', { chain: 1, unusedOutputs: ['0.6', '0.7'] })
  expect(names(board, 'led-').filter((name) => /0\.[67]/.test(name))).toEqual([
    'led-bridge:0.5,0.6',
    'led-bridge:0.7,0.OE',
  ])
})

it.each([
  'led-open:8.0',
  'led-bridge:1.2,2.3',
  'lcd-bridge:S7,S7',
  'led-value:0.R_EXT,3',
  'open:ADC_OE',
  'dac-offset:1e3',
])('refuses %s', (name) => expect(() => checkedFaults(DEMO, [name])).toThrow(`cannot have the fault "${name}"`))
