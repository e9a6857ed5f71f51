import { expect, it } from 'vitest'
import { findingsOf, probeOf } from '@shared/board-test/run'
import { only } from '../../test/models'
import { demoBoard, formatBoard, parseBoard } from '../board/files'
import { simulateRun } from '../coverage/simulate'
import { findingOf, withDesignator } from '../plans/blame'
import { generatePlan } from '../plans/plan'
import { bestBenchFor } from '../supply/supply-capabilities'

const PLAIN = demoBoard()
const NAMED = {
  ...PLAIN,
  led: { ...PLAIN.led, designators: 'U5-U12', ledDesignators: 'D1 then +1' },
  lcd: { ...PLAIN.lcd, designators: ['IC1'] },
  blink: { ...PLAIN.blink, designator: 'U20', ledDesignator: 'D99' },
  ccd: { ...PLAIN.ccd, designator: 'U21' },
}

const blamed = (board, key, at, more = {}) => findingOf(board, key, { at, summary: '', causes: [], ...more })

it('finds an open LED in the words of the board, at the same place', async () => {
  const plan = { ...generatePlan(PLAIN), steps: [{ run: 'led.detect' }] }
  const [named] = findingsOf(await simulateRun(NAMED, plan, ['led-open:2.5']))
  const [plain] = findingsOf(await simulateRun(PLAIN, plan, ['led-open:2.5']))
  expect([named.place, probeOf(named), named.summary]).toEqual(['2.5', 'U7 pin 10, D22', 'LED D22 is open or short'])
  expect([plain.place, probeOf(plain)]).toEqual(['2.5', 'PCA9922 #2, pin 10 (LED5)'])
  expect(plain).not.toHaveProperty('designated')
})

it("writes a step's notes in the words of the board", async () => {
  const board = { ...only('led', NAMED), power: { volts: 5, limitMa: 2000 } }
  const plan = { ...generatePlan(board), steps: [{ run: 'led.current' }] }
  const { steps } = await simulateRun(board, plan, ['led-value:3.R_EXT,2'], { capabilities: bestBenchFor(board) })
  expect(steps[0].notes).toEqual([expect.stringMatching(/^U8 gives /)])
})

// The pin numbers are the datasheets'.
it.each([
  ['led', ['3.1', '3.2'], 'U8 pin 6, D26 and pin 7, D27'],
  ['led', ['3.R_EXT'], 'U8 pin 15 (R_EXT)'],
  ['led', ['SDO'], 'U12 pin 14 (SDO)'],
  ['led', ['CLK'], 'every PCA9922, pin 3 (CLK)'],
  ['lcd', ['S7'], 'IC1 pin 30 (S7)'],
  ['blink', ['LEDOUT'], 'U20 pin 2, D99'],
  ['ccd', ['supply'], 'U21, the supply and ground pins'],
  [undefined, ['CTRL', 'DLEN'], 'U20 pin 5 (CTRL) and IC1 pin 40 (DLEN)'],
])('sends the probe for %s %s to %s', (key, at, probe) => {
  expect(probeOf(blamed(NAMED, key, at))).toBe(probe)
})

it('uses designators in the summary and for the next pins to probe', () => {
  const summary = 'LEDs 3.1 and 3.2 of chip 3 sit at 2.5 V'
  expect(blamed(NAMED, 'led', ['3.SDI'], { summary, next: ['2.SDO', '3.0'] })).toMatchObject({
    summary: 'LEDs D26 and D27 of U8 sit at 2.5 V',
    causes: ['If that is sound, probe U7 pin 14 (SDO); pin 5, D25'],
  })
})

it('names the chip of a finding that has no pin', () => {
  const finding = { place: 'glass', chip: 'PCF2111C', pin: 'no pin known', summary: '', causes: [] }
  expect(probeOf(withDesignator(NAMED, 'lcd', finding))).toBe('IC1, no pin known')
})

it('keeps designators in a board file as they were written, and names the line of a wrong count', () => {
  const file = formatBoard(NAMED)
  expect(parseBoard(Buffer.from(file), 'a.yaml')).toEqual(NAMED)
  expect(() => parseBoard(Buffer.from(file.replace('U5-U12', 'U5-U11')), 'a.yaml')).toThrow(
    /a.yaml, line \d+: led.designators: this names 7 chips, but the board has 8\./,
  )
})
