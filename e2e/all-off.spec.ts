import { expect, test } from './fixtures'
import { openView, scanSerial } from './steps'
import { button, enter, field, inject, panel, readout } from './views'

test('All outputs off', async ({ app, page }) => {
  await test.step('Esc turns every output off, even from inside a field', async () => {
    await button(page, 'All on').click()
    await app.open('blink')
    await button(page, /^Bypass/).click()
    await app.open('ccd')
    await enter(page, 'DAC code', '200')
    await app.open('lcd')
    await button(page, 'All on').click()
    await expect(page.locator('.segment.on')).toHaveCount(64)

    await field(page, 'Text').press('Escape')
    await expect(page.locator('.segment.on')).toHaveCount(0)
    await app.open('ccd')
    await expect(field(page, 'DAC code')).toHaveValue('0')
    await app.open('blink')
    await expect(readout(page, 'State')).toContainText('Shut down')
    await app.open('led')
    await expect(readout(page, 'LEDs lit')).toContainText(/lit\s*0 of 64/)
  })

  await test.step('says what holds the pins, until All outputs off ends it', async () => {
    const connection = page.getByRole('status', { name: 'Connection' })
    await app.open('blink')
    for (const element of [1, 2, 3]) await enter(page, `OFF ${element}`, '5100')
    await button(page, 'Train').click()
    await expect(connection).toContainText('Training the PCA9901')
    await button(page, 'All outputs off').click()
    await expect(connection).not.toContainText('Training')
    await expect(readout(page, 'State')).toContainText('Holds no sequence')
  })

  await test.step('darkens the LCD and the DAC from the first question of a board test', async () => {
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
