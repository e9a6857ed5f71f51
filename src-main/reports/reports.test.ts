import { readFileSync } from 'node:fs'
import { parse } from 'csv-parse/sync'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { inTimeZone, scratchPath, quickStore } from '../../test/history/scratch'
import { failedStep, header, OPEN_LED, reading, record, step, storeRun } from '../../test/sample-runs'
import { summaryOf } from '../history/history'
import { limitChart } from './charts'
import { reportFileName, reportFormatOf, REPORTS, writeReport } from './index'
import { summaryReport } from './summary'

const failed = record({ verdict: 'fail', steps: [step({ title: 'Chain' }), failedStep()] })
const threeSteps = { ...header().plan, steps: [{ run: 'a' }, { run: 'b' }, { run: 'c', title: 'Last step' }] }
const notRun = step({ outcome: 'incomplete', attempts: 0, measurements: [] })

describe('every format', () => {
  it.each(['html', 'csv', 'xml', 'json'])('.%s is chosen by extension, and holds the finding', async (format) => {
    const path = scratchPath(`report.${format.toUpperCase()}`)
    await writeReport(path, failed)
    expect(readFileSync(path, 'utf8')).toBe(REPORTS[format](failed))
    expect(REPORTS[format](failed)).toContain('pin 10 (LED5)')
  })

  it.each([
    ['html', 'No real board was tested'],
    ['csv', ',pass,yes,'],
    ['xml', 'classname="Meter (simulated)"'],
    ['json', '"simulated": true'],
  ])('.%s marks a simulated run, and only that', (format, mark) => {
    expect(REPORTS[format](record({ simulated: true }))).toContain(mark)
    expect(REPORTS[format](record())).not.toContain(mark)
  })

  it.each(['html', 'csv', 'xml'])('.%s gives local time, and the steps that a killed run never reached', (format) => {
    inTimeZone('America/St_Johns')
    const text = REPORTS[format](record({ verdict: 'aborted', endedAt: null, plan: threeSteps }))
    expect(text).toMatch(/2026-03-01.06:30:00/)
    expect(text).toContain('-03:30')
    expect(text).toMatch(/Last step[^]*not run/)
  })

  it.each([
    ['a.pdf', 'only the desktop app'],
    ['a.txt', 'must end in'],
    ['a.constructor', 'must end in'],
    ['html', 'must end in'],
  ])('refuses %s', (path, words) => {
    expect(() => reportFormatOf(path)).toThrow(
      expect.objectContaining({ kind: 'input', message: expect.stringContaining(words) }),
    )
  })
})

describe('HTML', () => {
  it("refers to no other file, and keeps users' text as text", async () => {
    const text = '"><script src=x></script></style>'
    const steps = [
      failedStep({
        title: text,
        notes: [text],
        measurements: [reading({ name: text, unit: text })],
        findings: [{ ...OPEN_LED, causes: [text] }],
      }),
    ]
    const store = quickStore()
    const id = storeRun(store, 'fail', { serial: text, operator: text, plan: { ...header().plan, name: text } }, steps)
    for (const html of [REPORTS.html(store.get(id)), summaryReport(await summaryOf(store, { simulated: false }))]) {
      expect(html).not.toMatch(/<(script|link|img)|url\(|href=| style=|NaN|undefined/)
      expect(html.match(/<\/style>/g)).toHaveLength(1)
      expect(html).toContain('<svg')
    }
  })

  it.each([
    [{ min: 10, max: 20 }, 15, true],
    [{ min: 10, max: 20 }, 1e6, false],
    [{ min: 8, max: 8 }, 8, true],
    [{ min: 8, max: 8 }, 3, false],
    [{ max: 0 }, 0, true],
    [{ max: 0 }, 2, false],
    [{ min: 0.3 }, 1, true],
    [{ min: 0.3 }, -1, false],
  ])('draws a value against %j: %d is inside, %s', (limit, value, isInside) => {
    const { text } = limitChart(reading({ value, limit }))
    const [, left, width] = [...text.matchAll(/<rect x="([\d.]+)" y="3" width="([\d.]+)"/g)].at(-1).map(Number)
    const mark = Number(/cx="([\d.]+)"/.exec(text)[1])
    expect(mark >= left && mark <= left + width).toBe(isInside)
  })
})

describe('JUnit', () => {
  const problems = (xml) => [xml.match(/<failure /g)?.length ?? 0, xml.match(/<error /g)?.length ?? 0]

  it.each([
    ['a pass', record(), [0, 0]],
    ['a failure that stopped the plan', record({ verdict: 'fail', steps: [failedStep(), notRun] }), [1, 0]],
    ['an incomplete run', record({ verdict: 'incomplete', steps: [step(), notRun] }), [0, 1]],
    ['a run killed after its last step', record({ verdict: 'aborted' }), [0, 1]],
    ['a run killed before its first step', record({ verdict: 'aborted', steps: [] }), [0, 1]],
    ['an error after good steps', record({ verdict: 'error' }), [0, 1]],
    ['a run that is still going', record({ verdict: null }), [0, 1]],
  ])('counts the failures and errors of %s', (_case, run, [failures, errors]) => {
    const xml = REPORTS.xml(run)
    expect(problems(xml)).toEqual([failures, errors])
    expect(xml).toContain(`failures="${failures}" errors="${errors}"`)
  })

  it('holds only characters that XML 1.0 allows, and no markup of the user', () => {
    const tags = (xml) => xml.replace(/[^<>"]/g, '')
    const withText = (text) =>
      REPORTS.xml(
        record({ serial: text, operator: text, verdict: 'fail', steps: [failedStep({ title: text, notes: [text] })] }),
      )
    const unit = fc.constantFrom(...'<>&"\']\0\x1b\x85\n\uFFFFa🙂', '\uD800')
    fc.assert(
      fc.property(fc.string({ unit }), (text) => {
        expect(withText(text)).toMatch(/^[\n\x20-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]*$/u)
        expect(withText(text)).not.toMatch(/&(?!#\d+;)/)
        expect(tags(withText(text))).toBe(tags(withText('plain')))
      }),
      { seed: 3 },
    )
  })
})

it('writes CSV as one table, with a row for each measurement and for a step that has none', () => {
  const run = record({ serial: '=1+1', verdict: 'fail', steps: [failedStep(), notRun] })
  expect(parse(REPORTS.csv(run), { bom: true, columns: true })).toMatchObject([
    { Serial: "'=1+1", Verdict: 'fail', Measurement: 'Offset', Value: '80', Unit: 'mV', Min: '-50', Max: '50' },
    { 'Step outcome': 'not run', Value: '' },
  ])
})

it('writes JSON with a version, and the verdict and findings on top', () => {
  expect(JSON.parse(REPORTS.json(failed))).toEqual({ ...failed, version: 1, findings: [OPEN_LED] })
})

it.each([
  ['SN-1', 'SN-1'],
  ['../..\\a:b*?', 'a-b'],
  ['CON.', 'CON'],
  ['板 7', '板-7'],
  ['???', 'board'],
  ['x'.repeat(200), 'x'.repeat(40)],
])('names the file of the serial %j safely', (serial, start) => {
  inTimeZone('UTC')
  expect(reportFileName(record({ serial, simulated: true }), 'pdf')).toBe(
    `${start}_2026-03-01_100000_pass_simulated.pdf`,
  )
})
