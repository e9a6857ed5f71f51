import { expect, it } from 'vitest'
import { describeCoverage } from './commands'

const miss = (remedy) => (_, index) => ({ fault: `led-open:${index}.0`, verdict: 'pass', remedy })
const report = {
  plan: 'Wall',
  goodBoard: 'pass',
  tightLimits: [],
  total: 1000,
  caught: 700,
  located: 690,
  tried: 1000,
  missed: [...Array.from({ length: 1 }, miss('a scope')), ...Array.from({ length: 299 }, miss('a meter'))],
  unlocated: [],
  indistinguishable: [],
}

it('gives three counts, then the misses by remedy, in a few short lines', () => {
  const text = describeCoverage(report).join('\n')
  expect(text).toMatch(/690 {2}caught and located.*\n +10 {2}caught only.*\n +300 {2}missed/)
  expect(text).toMatch(/\+299 {2}a meter\n +led-open:0\.0 .* and 294 more\n +\+1 {2}a scope\n +led-open:0\.0\n/)
  expect(text).not.toMatch(/like chip|good board|.{101}/)
})

it('names a limit that fails good parts', () => {
  const tight = {
    step: 'LCD',
    name: 'Rate',
    unit: 'Hz',
    limit: { min: 70, max: 80 },
    good: { min: 60.004, max: 99.98 },
  }
  expect(describeCoverage({ ...report, tightLimits: [tight] })[1]).toBe(
    '  "Rate" in "LCD" must be 70 to 80 Hz, but good parts give 60 to 100 Hz.',
  )
})

it('says when the good board does not pass, and when verdicts are from a like chip', () => {
  expect(describeCoverage({ ...report, goodBoard: 'incomplete', tried: 200 }).join('\n')).toMatch(
    /^A good board does not pass.*INCOMPLETE[^]*200 of the 1000 faults were simulated/,
  )
})
