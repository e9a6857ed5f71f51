import { expect, test } from './fixtures'
import { openView } from './steps'
import { button, panel } from './views'

test('previews the simulated camera, refuses a wrong address, and remembers the choice', async ({ app, page }) => {
  await app.open('setup?part=camera')
  await button(page, 'Snapshot address').click()
  await page.getByRole('textbox', { name: /fresh PNG or JPEG/ }).fill('anna:secret')
  await button(page, 'Use').click()
  await expect(panel(page, 'Camera').getByRole('alert')).toContainText('must be a whole http:// or https:// address')
  await button(page, 'Simulated').click()
  await expect(page.getByRole('img', { name: 'Live picture' })).toBeVisible()
  expect(app.log()).not.toContain('secret')

  await app.restart()
  await openView(app.page, 'Board test')
  await expect(app.page.getByRole('link', { name: 'Camera not taught' })).toBeVisible()
})
