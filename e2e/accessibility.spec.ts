import { scanWithAxe } from './axe'
import { expect, test } from './fixtures'
import { openView, scanSerial, testBoard } from './steps'
import { button, inject } from './views'

const VIEWS = ['LED matrix', 'LCD', 'Blink trainer', 'CCD front end', 'Board test', 'Signals', 'History', 'Setup']

test('axe finds nothing serious in any view when it is new @both', async ({ page }) => {
  test.slow()
  for (const title of VIEWS) {
    await openView(page, title)
    await scanWithAxe(page, `${title}, new`)
  }
})

test('axe finds nothing serious after a failed test, or in a prompt @full', async ({ page }) => {
  test.slow()
  await inject(page, 'LED open')
  await button(page, /^Faults/).click()
  await openView(page, 'Board test')
  await testBoard(page, 'PB-1', 'fail')
  await scanWithAxe(page, 'a failed test')
  await page.getByRole('link', { name: 'Record and reports' }).click()
  await page.getByRole('list', { name: 'Findings' }).waitFor()
  await scanWithAxe(page, 'its record')
  await openView(page, 'Signals')
  await expect(button(page, 'Export frames')).toBeEnabled()
  await scanWithAxe(page, 'its signals')

  await openView(page, 'Board test')
  await page.getByLabel('Simulated operator').uncheck()
  await scanSerial(page, 'PB-2')
  await page.getByTestId('prompt').waitFor()
  await scanWithAxe(page, 'a prompt')
})
