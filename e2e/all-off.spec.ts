import { expect, test } from './fixtures'
import { openView, scanSerial } from './steps'
import { button, enter, inject, panel } from './views'

test('darkens the LCD and the DAC from the first question of a board test', async ({ page }) => {
  await openView(page, 'LCD')
  await enter(page, 'Text', '1234')
  await expect(page.getByText('BP1').locator('code')).not.toHaveText('00000000')
  await openView(page, 'CCD front end')
  await enter(page, 'DAC code', '255')
  await expect(panel(page, 'OFDOUT')).toContainText(/(0\.99|1\.00)\d V ±/)
  await openView(page, 'Board test')
  await page.getByLabel('Simulated operator').uncheck()
  await scanSerial(page, 'A1')
  await expect(page.getByTestId('prompt')).toBeVisible()
  await page.keyboard.press('Escape')
  await expect(page.getByText('The test is stopped. All outputs are off')).toBeVisible()
  await openView(page, 'LCD')
  await expect(page.getByText('BP1').locator('code')).toHaveText('00000000')
  await openView(page, 'CCD front end')
  await expect(panel(page, 'OFDOUT')).toContainText(/0\.00\d V ±/)
})

test('names what a stuck line keeps on, in every view', async ({ app, page }) => {
  await app.open('blink')
  await button(page, /^Bypass/).click()
  await inject(page, 'Signal stuck HIGH', { Signal: 'CTRL' })
  await button(page, 'All outputs off').click()
  await expect(page.getByText('Not everything could be turned off.')).toBeVisible()
  await expect(page.getByText('All outputs are off')).toHaveCount(0)
  await openView(page, 'LCD')
  await expect(page.getByRole('alert').filter({ hasText: "The PCA9901's LEDOUT is still on: CTRL" })).toBeVisible()
})
