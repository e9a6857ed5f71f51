import { expect, test } from './fixtures'
import { button, enter, inject, panel, readout, restartWithBoard } from './views'

const showing = (page, text) => page.getByRole('group', { name: `showing "${text}"` })

test.beforeEach(({ app }) => app.open('lcd'))

test('the LCD view', async ({ page }) => {
  await test.step('walks the segments one at a time', async () => {
    await enter(page, 'Time for each segment', '50')
    await button(page, 'Walk').click()
    await expect(page.getByRole('combobox', { name: 'Segment' })).not.toHaveValue('S3/BP2')
    await button(page, 'Stop').click()
    await expect(page.locator('.segment.on')).toHaveCount(1)
    await button(page, 'Clear').click()
    await expect(page.locator('.segment.on')).toHaveCount(0)
  })

  await test.step('switches segments that name their pin and backplane, and draws their drive', async () => {
    await page.getByRole('checkbox', { name: 'S4/BP2: digit 1, b, pin 33' }).click()
    // With 1:2 drive, a segment has 0.79 of the supply across it when on and 0.35 when off.
    await expect(panel(page, 'Drive waveform')).toContainText(/BP2\s*pin 37.*S4\s*pin 33.*Segment on\s*3\.95 V rms/)
    for (const key of ['ArrowDown', 'ArrowDown']) await page.keyboard.press(key)
    await expect(panel(page, 'Drive waveform')).toContainText(/Segment off\s*1\.77 V rms/)
    for (const key of ['ArrowDown', 'Space']) await page.keyboard.press(key)
    await expect(showing(page, '1')).toBeVisible()
  })

  await test.step('shows typed text, and says why other text cannot be shown', async () => {
    await enter(page, 'Text', '2048.1375')
    await expect(showing(page, '2048.1375')).toBeVisible()
    await enter(page, 'Text', '123456789')
    await expect(page.getByRole('alert')).toHaveText('This glass has 8 digits; the text needs 9.')
    await expect(showing(page, '2048.1375')).toBeVisible()
  })

  await test.step('loses both segments of an open output, and measures the frame frequency', async () => {
    await inject(page, 'LCD output open', { Output: 'S7' })
    await button(page, 'All on').click()
    await expect(page.locator('.segment.on')).toHaveCount(62)
    await expect(page.locator('.segment.missing[data-segment^="S7/"]')).toHaveCount(2)
    await button(page, 'Measure').click()
    await expect(readout(page, 'At BP1')).toContainText(/7[45]\.\d Hz/)
  })
})

test('keeps two drivers apart @full', async ({ app }) => {
  const page = await restartWithBoard(app, 'two-lcd-drivers.yaml')
  await app.open('lcd')
  await enter(page, 'Text', '11')
  await button(page, '#1 DLEN2').click()
  await enter(page, 'Text', '22')
  await expect(showing(page, '22')).toBeVisible()
  await button(page, '#0 DLEN').click()
  await expect(showing(page, '11')).toBeVisible()
})
