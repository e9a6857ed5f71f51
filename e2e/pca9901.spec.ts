import { expect, test } from './fixtures'
import { button, enter, field, inject, panel, readout } from './views'

test.beforeEach(({ app }) => app.open('blink'))

test('the blink trainer, on a faulty chip', async ({ page }) => {
  await test.step('marks the times that a stuck counter bit changes', async () => {
    await inject(page, 'Counter bit stuck', { Bit: 'ON6' })
    await button(page, /^Faults/).click()
    for (const [index, ms] of ['50', '200', '100'].entries()) await enter(page, `ON ${index + 1}`, ms)
    await enter(page, 'OFF 3', '100')
    await button(page, 'Train').click()
    await expect(panel(page, 'Times at LEDOUT')).toContainText('The training pulses')
    await button(page, 'Run').click()
    await expect(panel(page, 'Times at LEDOUT').locator('td strong')).toHaveText(['136.00, not 200', '36.00, not 100'])
    await expect(panel(page, 'Times at LEDOUT').locator('time')).toHaveText(/^\d\d:\d\d:\d\d$/)
  })

  await test.step('begins tapping only when it is asked for', async () => {
    await page.getByRole('heading', { level: 1 }).click()
    const pad = page.locator('.tap-pad')
    await page.keyboard.press('Space')
    await pad.press('Space')
    await expect(pad).toHaveAttribute('aria-pressed', 'false')
    await pad.press('Enter')
    await expect(pad).toHaveAttribute('aria-pressed', 'true')
  })
})

test('the blink trainer', async ({ page }) => {
  await test.step('moves an edge of the timeline by drag and by key, within its range', async () => {
    await page.getByRole('slider', { name: 'End of ON time 1' }).hover()
    await page.mouse.down()
    await page.mouse.move(1000, 500)
    await page.mouse.up()
    await expect(field(page, 'ON 1')).toHaveValue('255')
    await page.getByRole('slider', { name: 'End of OFF time 1' }).press('ArrowRight')
    await expect(field(page, 'OFF 1')).toHaveValue('220')
  })

  await test.step('trains what the chip can store, times it, and runs it', async () => {
    for (const element of [3, 2]) await button(page, `Remove element ${element}`).click()
    await enter(page, 'ON 1', '256')
    await expect(page.getByRole('alert')).toHaveText('An ON time must be from 1 to 255 ms.')
    await button(page, 'Train').click()
    await expect(field(page, 'ON 1')).toBeFocused()
    await expect(readout(page, 'State')).toContainText(/Shut down.*Holds no sequence/)
    await enter(page, 'ON 1', '200')
    await enter(page, 'OFF 1', '113')
    await expect(readout(page, 'Element 1')).toContainText(/Stores 200 \/ 120 ms\s*rounded/)

    await expect(button(page, 'Run')).toBeDisabled()
    await button(page, 'Train').click()
    await expect(readout(page, 'State')).toContainText(/Shut down.*Holds 200\/120 ms/)
    await button(page, 'Once').click()
    await expect(panel(page, 'Times at LEDOUT')).toContainText('200.00')

    await button(page, 'Run').click()
    await expect(readout(page, 'State')).toContainText(/Running(?! once)/)
    await page.waitForFunction(() => document.querySelector('.led.lit'))
    await button(page, 'Stop').click()
    await expect(readout(page, 'State')).toContainText(/Shut down.*Holds 200\/120 ms/)
    await button(page, 'Reset').click()
    await expect(readout(page, 'State')).toContainText('Holds no sequence')
  })

  await test.step('takes a rhythm from the space bar, and shows a long hold saturating', async () => {
    await button(page, /^Tap a rhythm/).click()
    await page.keyboard.press('Space', { delay: 400 })
    await page.keyboard.press('Space')
    await page.keyboard.press('Enter')
    await expect(readout(page, 'Element 1')).toContainText(/Stores 255 \/.*saturated/)
    await expect(page.getByRole('group', { name: /^Element/ })).toHaveCount(2)
  })

  await test.step('dims the LED in bypass, until protection holds it off', async () => {
    await button(page, /^Bypass/).click()
    await expect(readout(page, 'State')).toContainText('Bypass')
    await enter(page, 'Brightness in bypass', '30')
    await expect(page.locator('.led.lit')).toHaveAttribute('style', /--brightness: 0\.[4-6]/)
    await inject(page, 'Chip overheated')
    await expect(page.getByText('Thermal shutdown')).toBeVisible()
    await expect(page.getByText('LED dark')).toBeVisible()
  })
})
