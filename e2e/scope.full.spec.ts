import { writeFileSync } from 'node:fs'
import { LAYOUTS, oneChannel, scoped, TRANSFER } from '../test/scope'
import { expect, test } from './fixtures'
import { openCapture } from './views'

test("a scope's files open together, and a weak HIGH is found @both", async ({ page }, testInfo) => {
  const scope = scoped(TRANSFER, { ringing: 0.2, change: (volts, _, name) => (name === 'DATA' ? volts / 2 : volts) })
  const files = scope.names.map((name, index) => {
    writeFileSync(testInfo.outputPath(`${name}.csv`), LAYOUTS.plain(oneChannel(scope, index, 'Ampl')))
    return testInfo.outputPath(`${name}.csv`)
  })
  await page.evaluate('location.hash = "#/signals"')
  await openCapture(page, files)
  await expect(page.getByRole('grid', { name: 'Violations' }).locator('tbody tr').first()).toContainText(
    'DATA was HIGH at 1.6',
  )
  await page.getByLabel('Threshold, V').fill('0.9')
  await page.keyboard.press('Enter')
  await expect(page.getByText('1 frame, no violation')).toBeVisible()
})
