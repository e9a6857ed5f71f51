import { execFileSync, spawnSync } from 'node:child_process'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import type { Locator, Page } from '@playwright/test'
import { Connection } from '../src-main/history/sqlite/connection'
import { RunStore } from '../src-main/history/sqlite/store'
import { CLI, has } from '../test/needs'
import { appEnv } from '../test/processes'
import { header, step, storeRun } from '../test/sample-runs'
import { expectAccessible } from './axe'
import { expect, test } from './fixtures'
import { scan } from './steps'
import { button } from './views'

const rows = (page: Page) => page.getByRole('region', { name: 'Runs' }).locator('tbody tr')
const record = (page: Page) => page.getByRole('region', { name: 'Record' })
const search = (page: Page) => page.getByRole('searchbox', { name: 'Search serials' })

function fill(dataDir: string, write: (store: RunStore) => void) {
  const connection = new Connection(join(dataDir, 'records.db'))
  connection.write(() => write(new RunStore(connection)))
  connection.close()
}

/** Four real boards, of which A_1 needed a repair, and a simulated one that failed. */
function fillWithBatch(dataDir: string) {
  fill(dataDir, (store) => {
    storeRun(store, 'fail', { serial: 'A_1' })
    for (const serial of ['AB1', '<b>C</b>', 'D']) storeRun(store, 'pass', { serial })
    storeRun(store, 'pass', { serial: 'A_1', startedAt: '2026-03-10T12:00:00Z' })
    storeRun(store, 'fail', { serial: 'SIM', simulated: true })
  })
}

/** Presses Tab until the control has the focus, and then the key. */
async function tabTo(target: Locator, key = 'Enter', tab = 'Tab') {
  await expect(target).toBeVisible()
  for (let presses = 0; presses < 200 && !(await target.evaluate((it) => it === document.activeElement)); presses++)
    await target.page().keyboard.press(tab)
  await expect(target).toBeFocused()
  await target.page().keyboard.press(key)
}

test('tests a good and a faulty board from the keyboard alone, restarts, finds both and exports their reports @full @both', async ({
  app,
  page,
}) => {
  test.slow()
  const testBoard = async (serial: string, verdict: string) => {
    await page.keyboard.press('Control+5')
    await tabTo(page.getByRole('textbox', { name: 'Serial' }), 'End')
    await scan(page, serial)
    await expect(page.getByTestId('verdict')).toHaveText(verdict)
  }
  await testBoard('GOOD-1', 'pass')
  await page.keyboard.press('Control+9')
  await tabTo(button(page, 'Inject'))
  await expect(page.getByText('led-open:0.0')).toBeVisible()
  await page.keyboard.press('Control+9')
  await testBoard('BAD-2', 'fail')

  page = await app.restart()
  await page.keyboard.press('Control+7')
  await expect(rows(page)).toHaveText([/BAD-2.*simulated.*fail/, /GOOD-1.*simulated.*pass/])
  for (const [serial, verdict, places] of [
    ['GOOD-1', 'pass', []],
    ['BAD-2', 'fail', ['0.0']],
  ] as const) {
    await tabTo(search(page), 'ControlOrMeta+A', 'Shift+Tab')
    await scan(page, serial)
    await expect(record(page).getByRole('heading')).toHaveText(serial)
    const saved: Record<string, string> = {}
    for (const format of ['HTML', ...(app.electron ? ['PDF'] : []), 'CSV', 'JUnit', 'JSON']) {
      const { name, bytes } = await app.download(() => tabTo(button(page, `Save ${format} report`)))
      expect(name).toMatch(new RegExp(`^${serial}_.*_${verdict}_simulated\\.`))
      saved[format] = bytes.toString()
    }
    expect(saved.HTML).toContain(`>${verdict.toUpperCase()}<small>simulated`)
    if (app.electron) expect(saved.PDF).toMatch(/^%PDF-/)
    expect(saved.CSV).toContain(`,${serial},${verdict},yes,`)
    expect(saved.JUnit.includes('<failure')).toBe(verdict === 'fail')
    expect(JSON.parse(saved.JSON)).toMatchObject({ serial, verdict, findings: places.map((place) => ({ place })) })
  }
})

test('History follows other programs', async ({ app, page }) => {
  await test.step('shows a run from the command line without a refresh, and links its failed step to the trace', async () => {
    await app.open('history')
    await expect(page.getByText('No board has been tested yet')).toBeVisible()
    const args = ['run', '--serial', 'CLI-1', '--fault', 'led-open:2.5']
    expect(spawnSync(process.execPath, [CLI, ...args], { env: appEnv(app.dataDir) }).status).toBe(1)
    await expect(rows(page)).toHaveText([/CLI-1.*simulated.*fail/])
    await rows(page).click()
    await expect(record(page).getByRole('link', { name: 'Show the trace' }).first()).toHaveAttribute(
      'href',
      /^#\/signals\?run=1&step=\d+$/,
    )
  })

  await test.step('follows a run of another program step by step, and shows it aborted once that is gone', async () => {
    const other = RunStore.open(join(app.dataDir, 'records.db'))
    const id = other.begin(header())
    await app.open(`history?run=${id}`)
    await expect(rows(page).first()).toContainText('running')
    other.addStep(id, step({ title: 'First step' }))
    await expect(record(page)).toContainText('First step')
    other.close()
    await expect(rows(page).first()).toContainText('aborted')
    await expect(record(page)).toContainText('the board has not passed')
  })
})

test('History of a batch', async ({ app, page }) => {
  fillWithBatch(app.dataDir)
  await test.step("searches by serial, verdict and date, and moves between a board's attempts", async () => {
    await app.open('history')
    await expect(rows(page)).toHaveCount(6)
    await expect(rows(page).nth(3)).toContainText('<b>C</b>')
    await page.keyboard.type('a_')
    await expect(rows(page)).toHaveText([/A_1.*Attempt 2.*pass/, /A_1.*fail/])
    await page.keyboard.press('ArrowDown')
    await page.keyboard.press('ArrowDown')
    await expect(record(page)).toContainText('pin 10 (LED5)')
    await expectAccessible(page)
    await tabTo(record(page).getByRole('link', { name: '2 pass' }))
    await expect(record(page)).toContainText('Run 5')

    await button(page, 'Clear').click()
    await page.getByLabel('From').fill('2026-03-05')
    await expect(rows(page)).toHaveText([/A_1/])
    await page.getByRole('combobox', { name: 'Verdict' }).selectOption('fail')
    await expect(page.getByText('No run matches')).toBeVisible()
    await page.getByLabel('To', { exact: true }).fill('2026-03-01')
    await expect(page.getByRole('alert')).toContainText('is after the last')
    await button(page, 'Clear').click()
  })

  await test.step('gives the yield, Pareto and trend of real boards, and of simulated ones apart', async () => {
    await button(page, 'Yield and trends').click()
    const firstPass = page.getByRole('region', { name: 'First-pass yield' })
    await expect(firstPass).toContainText(/75 %\s*3 of 4 boards/)
    await button(page, 'By place').click()
    await expect(page.getByRole('row', { name: 'PCA9922 #2, pin 10 (LED5) 1 100 %' })).toBeVisible()
    await expect(
      page.getByRole('img', { name: /Offset.*5 readings.*-50 to 50 mV.*1 failed.*mean 26 mV/ }),
    ).toBeVisible()
    await expectAccessible(page)
    const { bytes } = await app.download(() => button(page, 'Save HTML report').click())
    expect(bytes.toString()).toContain('3 of 4 boards passed first time')

    await page.getByRole('combobox', { name: 'Boards' }).selectOption('simulated')
    await expect(firstPass).toContainText(/simulated.*0 of 1 board/)
  })
})

test('History exports', async ({ app, page }) => {
  await test.step('turns pages, and saves every match as CSV', async () => {
    fill(app.dataDir, (store) =>
      Array.from({ length: 53 }, (_, index) => storeRun(store, 'pass', { serial: `P${index}.` })),
    )
    await app.open('history')
    await button(page, 'Older runs').click()
    await expect(rows(page)).toHaveText([/P2\./, /P1\./, /P0\./])
    const { bytes } = await app.download(() => button(page, 'Save list as CSV').click())
    expect(bytes.toString().trimEnd().split('\r\n')).toHaveLength(54)
    await search(page).fill('P52')
    await expect(rows(page)).toHaveText([/P52/])
  })

  await test.step('writes JUnit that an XML parser reads, whatever the serial holds', async () => {
    fill(app.dataDir, (store) => storeRun(store, 'aborted', { serial: '<a>&"]]>\x07\n板' }))
    await app.open('history?run=54')
    const { name, bytes } = await app.download(() => button(page, 'Save JUnit report').click())
    expect(name).toMatch(/^a-板_[\d_-]+_aborted\.xml$/)
    const parsed = await page.evaluate((xml) => {
      const report = new DOMParser().parseFromString(xml, 'text/xml')
      return [report.querySelector('[name=serial]')?.getAttribute('value'), report.querySelectorAll('error').length]
    }, bytes.toString())
    expect(parsed).toEqual(['<a>&"]]>\uFFFD\n板', 1])
  })
})

test('makes a PDF on the desktop, and prints the report alone in a browser @both', async ({ app, page }) => {
  test.skip(!has('pdftotext'), 'needs pdftotext')
  fillWithBatch(app.dataDir)
  await app.open('history?run=1')
  const printed = async () => {
    await page.evaluate(() => (window.print = () => console.log('printing')))
    await Promise.all([page.waitForEvent('console'), button(page, 'Print').click()])
    return page.pdf()
  }
  const pdf = app.electron ? (await app.download(() => button(page, 'Save PDF report').click())).bytes : await printed()
  const text = execFileSync('pdftotext', ['-layout', '-', '-'], { input: pdf }).toString()
  expect(text).toMatch(/pin 10 \(LED5\)[^]*Offset +80 mV +-50 to 50 mV +FAIL/)
  expect(text).not.toContain('Search serials')
  await expect(page.locator('#printed')).toHaveCount(0)
})

test('says why a run, or the records, cannot be opened @full', async ({ app, page }) => {
  fillWithBatch(app.dataDir)
  await app.open('history?run=99')
  await expect(record(page)).toContainText('There is no run 99')
  await app.stop()
  writeFileSync(join(app.dataDir, 'records.db'), 'not a database')
  page = await app.start()
  await app.open('history')
  await expect(page.getByRole('alert')).toContainText('not a Pinbench database')
})
