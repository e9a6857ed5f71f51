import { expect, it } from 'vitest'
import { scratchStore } from '../../test/history/scratch'
import { failedStep, OPEN_LED, reading, record, step, storeRun } from '../../test/sample-runs'
import { REPORTS } from '.'
import { csvList } from './csv'

const CAVEATS = { warnings: ['The supply is high.'], untested: ['PCA9922: its current.'] }

it('puts the warnings and what is untested in every report, and in the list of runs', () => {
  const store = scratchStore()
  const run = store.get(storeRun(store, 'pass', CAVEATS))
  for (const text of [...Object.values(REPORTS).map((report) => report(run)), csvList(store.search({}).runs)])
    for (const entry of Object.values(CAVEATS).flat()) expect(text).toContain(entry)
})

it('leaves a finding that a later one explains out of the reports and the Pareto', () => {
  const vague = { ...OPEN_LED, place: 'SDO', summary: 'Nothing comes back' }
  const steps = [failedStep({ findings: [vague] }), failedStep({ findings: [{ ...OPEN_LED, explains: ['SDO'] }] })]
  const store = scratchStore()
  const run = store.get(storeRun(store, 'fail', {}, steps))
  for (const report of [REPORTS.html, REPORTS.csv, REPORTS.xml]) {
    expect(report(run)).toContain(OPEN_LED.summary)
    expect(report(run)).not.toContain(vague.summary)
  }
  expect(JSON.parse(REPORTS.json(run)).findings).toMatchObject([{ place: '2.5' }])
  expect(store.statistics({ simulated: false }).failures.byPlaces).toMatchObject([
    { name: 'PCA9922 #2: 2.5', boards: 1 },
  ])
})

it('never counts a value that is past its limit among those that passed', () => {
  const measurements = [reading({ value: 52, uncertainty: 5, outcome: 'marginal' })]
  const steps = [step(), step({ outcome: 'incomplete', measurements })]
  const html = REPORTS.html(record({ verdict: 'incomplete', steps }))
  expect(html).toContain('1 of 2 steps passed.')
  expect(html).not.toContain('value passes')
})
