// Calibrating from Setup, on an emulated Uno behind a pseudo-terminal.
import { join } from 'node:path'
import { has, ROOT } from '../test/needs'
import { expect, test } from './fixtures'
import { connectAdapter } from './steps'
import { startUno } from './uno'
import { button } from './views'

test.skip(!has('socat'), 'needs socat')

test('calibrates from one meter reading, after refusing a wrong one', async ({ page }) => {
  const uno = await startUno({ analog: { supplyVolts: 4.77, bandgapVolts: 1.15 } })
  const enter = async (volts: string) => {
    await page.getByLabel('Meter reading').fill(volts)
    await page.keyboard.press('Tab')
    await button(page, 'Keep on the adapter').click()
  }
  try {
    await connectAdapter(page, uno.port)
    await expect(page.getByText('Not calibrated. Its scale is good to ±5 %.')).toBeVisible()
    await button(page, 'Calibrate').click()
    await enter('3.3')
    await expect(page.getByText('3.3 V cannot be right')).toBeVisible()
    await enter('47.7')
    await expect(page.getByText('Enter both numbers first.')).toBeVisible()
    await enter('4.770')
    await expect(page.getByText(/Calibrated at 4.77 V: the adapter's reference is 1.1[45]\d V/)).toBeVisible()
    await button(page, 'Done').click()
    await expect(page.getByText(/Calibrated on .* good to ±0.85 %/)).toBeVisible()
  } finally {
    await uno.stop()
  }
})

test('offers the released firmware an update, and names a pin that it has let go of @full', async ({ page }) => {
  const uno = await startUno({ faults: ['stuck-low:OE'] }, join(ROOT, 'test/fixtures/firmware-1.0.0/image.hex'))
  try {
    await connectAdapter(page, uno.port)
    await expect(page.getByText('OE (D5) did not read as driven')).toBeVisible()
    await expect(button(page, 'Calibrate')).toBeDisabled()
    await button(page, 'Update').click()
    await expect(page.getByRole('dialog')).toContainText(`replaces the sketch on ${uno.port}`)
  } finally {
    await uno.stop()
  }
})
