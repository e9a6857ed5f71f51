import { expectAccessible } from './axe'
import { expect, test } from './fixtures'
import { testBoard } from './steps'
import { button, field, restartWithBoard } from './views'

const pending = (page) => page.getByRole('status', { name: 'Not applied' })

test('says that a limit is not applied, keeps it over a restart, and shows its errors at its field', async ({
  app,
}) => {
  await app.open('setup?part=plan')
  let { page } = app
  const limit = (bound) => field(page, `Frame frequency: ${bound}`)
  await limit('Marginal below').fill('abc')
  await expect(limit('Marginal below')).toHaveAccessibleDescription(/needs a number of Hz.*“abc”/)
  await button(page, 'Discard').click()
  await limit('Min').fill('0,0805 kHz')
  await app.open('test')
  await expect(pending(page)).toContainText('changes to the test plan')
  await testBoard(page, 'A', 'pass')
  await expect(pending(page)).toBeInViewport()
  await expect(page.getByRole('navigation').getByRole('link', { name: 'Setup' })).toContainText('Changes not applied')

  page = await app.restart()
  await app.open('test')
  await page.getByRole('link', { name: 'the test plan' }).click()
  await expect(limit('Min')).toHaveValue('80.5')
  await limit('Max').fill('70')
  await field(page, 'Plan name').fill('Tight')
  await page.getByLabel('Add a step').scrollIntoViewIfNeeded()
  await expect(limit('Max')).not.toBeInViewport()
  await button(page, 'Apply').click()
  await expect(limit('Max')).toBeFocused()
  await expect(page.getByText('Max must not be less than Min, which is 80.5.')).toBeInViewport()
  await expectAccessible(page)
  await limit('Max').fill('100')
  await button(page, 'Apply').click()
  await expect(page.getByText('The plan is applied.')).toBeVisible()

  await app.open('test')
  await expect(pending(page)).toBeHidden()
  await testBoard(page, 'B', 'fail')
  await expect(page.getByRole('row', { name: /Frame frequency/ })).toContainText('80.5 to 100 Hz')
})

test("keeps a product's new name and pattern beside the board's edits, and shows a conflict @full", async ({
  app,
  page,
}) => {
  async function rename(from, to) {
    await app.open('test')
    await button(page, 'Products').click()
    await button(page, `Edit ${from}`).click()
    await field(page, 'Name').fill(to)
    await field(page, 'Serial pattern').fill('PB-(')
    await expect(field(page, 'Serial pattern')).toHaveAccessibleDescription(/not a valid regular expression/)
    await field(page, 'Serial pattern').fill('PB-\\d+')
    await page.reload()
    await button(page, 'Apply').click()
    await expect(page.getByRole('rowheader', { name: to })).toBeVisible()
    await app.open('setup?part=board')
  }
  await app.open('setup?part=board')
  await field(page, 'Chain length').fill('2')
  await rename('Demo board', 'Sign')
  await expect(field(page, 'Name')).toHaveValue('Sign')
  await field(page, 'Name').fill('Typed')
  await rename('Sign', 'Beacon')
  await expect(page.getByRole('list', { name: 'Conflicts' })).toHaveText(
    'Name. You entered “Typed”, and the bench has “Beacon”.',
  )
  await expect(button(page, 'Apply')).toBeDisabled()
  await expectAccessible(page)
  await button(page, "Keep the bench's").click()
  await button(page, 'Apply').click()
  await expect(button(page, 'Apply')).toBeHidden()
  await expect(field(page, 'Name')).toHaveValue('Beacon')
  await expect(field(page, 'Chain length')).toHaveValue('2')
  await button(page, 'Test plan').click()
  await expect(page.getByText('It follows the board')).toBeVisible()
})

test('asks before changes are lost, and says in Setup that a plan is behind its board @full', async ({ app, page }) => {
  await app.open('setup?part=plan')
  await page.getByLabel('Require the camera').check()
  await button(page, 'Apply').click()
  await expect(page.getByText('The plan is applied.')).toBeVisible()
  await field(page, 'Plan name').fill('Mine')
  await button(page, 'Generate from the board').click()
  await expect(page.getByRole('dialog')).toContainText('have not applied will be lost')
  await button(page, 'Keep it').click()

  await button(page, 'Board').click()
  await page.getByLabel('Start from an example').selectOption({ label: 'Powered board' })
  await button(page, 'Apply').click()
  await expect(page.getByText('The plan is behind its board')).toBeVisible()
  await button(page, 'Discard…').click()
  await button(page, 'Discard').click()
  await button(page, 'Test plan').click()
  await expect(page.getByText('The plan is behind its board')).toBeVisible()
  await expect(field(page, 'Plan name')).toHaveValue('Demo board')
  await expect(page.getByLabel('Require the camera')).toBeChecked()
})

test('takes a current limit in amperes, and refuses one that a good board would exceed @full', async ({ app }) => {
  const page = await restartWithBoard(app, 'powered.yaml')
  await app.open('setup?part=board')
  const limit = field(page, 'Current limit')
  await limit.fill('')
  await expect(limit).toHaveAccessibleDescription('Current limit needs a number of mA.')
  await limit.fill('70')
  await button(page, 'Apply').click()
  await expect(limit).toBeFocused()
  await expect(limit).toHaveAccessibleDescription(/must be at least \d+ mA/)
  await limit.fill('1.6 A')
  await button(page, 'Apply').click()
  await expect(page.getByText('The board is applied.')).toBeVisible()
  await expect(limit).toHaveValue('1600')
})

test("takes over a release's glass answers and operator from the browser, and keeps them over a restart @full @both", async ({
  app,
  page,
}) => {
  await page.evaluate(() => {
    const survey = { name: 'Old', digitCount: 8, seen: { 'S1/BP1': { digit: 1, shape: 'g' } }, asking: 'S1/BP2' }
    localStorage.setItem('glass-surveys.v1', JSON.stringify({ '1 0 pcf2111c': survey }))
    localStorage.setItem('operator.v1', 'Night shift')
  })
  await page.reload()
  await app.open('test')
  await page.getByLabel('Simulated operator').uncheck()
  await app.open('lcd')
  await button(page, 'Map the glass').click()
  await expect(page.getByRole('status', { name: 'Lit segment' })).toContainText(/S1\/BP2, pin \d+, is lit/)
  await button(page, /^Nothing/).click()
  await expect(page.getByRole('status', { name: 'Lit segment' })).toContainText(/S2\/BP1, pin \d+, is lit/)

  page = await app.restart()
  await app.open('test')
  await expect(page.getByLabel('Simulated operator')).not.toBeChecked()
  await expect(field(page, 'Operator')).toHaveValue('Night shift')
  await page.getByRole('link', { name: 'a glass map' }).click()
  await button(page, 'Map the glass').click()
  for (const answer of ['S1/BP1: digit 2, g', 'S1/BP2: nothing']) await expect(button(page, answer)).toBeVisible()
})
