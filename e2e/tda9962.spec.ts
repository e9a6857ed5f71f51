import { expect, test } from './fixtures'
import { button, enter, field, inject, panel } from './views'

const register = (page, name) => panel(page, 'Registers').getByRole('row', { name })

test.beforeEach(({ app }) => app.open('ccd'))

test('the CCD front end view', async ({ page }) => {
  await test.step('knows no register until it is written', async () => {
    await expect(register(page, 'unknown')).toHaveCount(5)
    await expect(panel(page, 'Video line')).toContainText('unknown until written')
    await enter(page, 'Clamp code', '20')
    await expect(register(page, 'unknown')).toHaveCount(4)
    await button(page, 'Write starting values').click()
    await expect(register(page, 'unknown')).toHaveCount(0)
    await expect(register(page, 'ADC clamp')).toContainText('0x014')
  })

  await test.step('charts noise and clipping as the gain rises, and guards the 36 dB range', async () => {
    // Table 6: 2.3 LSB at code 96.
    await expect(panel(page, 'Histogram')).toContainText(/Noise 2\.[2-4] LSB.* 0\.0 % white/)
    await enter(page, 'Gain code', '300')
    await expect(page.getByRole('alert')).toContainText('in the 24 dB range, must be a whole number from 0 to 255')

    await button(page, '36 dB').click()
    await enter(page, 'Gain', '37,9')
    await expect(field(page, 'Gain code')).toHaveValue('383')
    await expect(panel(page, 'Levels')).toContainText('not guaranteed')
    await expect(panel(page, 'Histogram')).toContainText('clipping')
  })

  await test.step('follows the DAC at OFDOUT, and finds a stuck bit by a sweep', async () => {
    await page.getByRole('slider', { name: 'DAC code' }).press('End')
    await expect(panel(page, 'OFDOUT')).toContainText(/(0\.99|1\.00)\d V ±/)
    await button(page, 'Sweep').click()
    await expect(panel(page, 'DAC sweep')).toContainText(/dashed is ideal.*Offset\s*-?\d\.\d ±/)
    await inject(page, 'DAC bit stuck', { Bit: '4' })
    await button(page, 'Sweep').click()
    await expect(panel(page, 'DAC sweep').getByText('Stuck or weak')).toHaveText('Stuck or weak: bit 4')
  })

  await test.step('stops the video in standby, and inverts a polarity', async () => {
    await button(page, 'CLPDM HIGH').click()
    await expect(register(page, 'Polarity')).toContainText('0x2FE')
    await page.getByRole('switch', { name: 'Standby' }).click()
    await expect(panel(page, 'Video line')).toContainText('In standby')
  })
})

test('shows a word that never gets its VSYNC as pending @full', async ({ page }) => {
  await inject(page, 'Signal stuck LOW', { Signal: 'VSYNC' })
  await enter(page, 'DAC code', '128')
  await expect(register(page, 'OFDOUT DAC').getByRole('cell')).toHaveText(['0x080', 'unknown', ''])
})
