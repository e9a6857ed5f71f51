import { expectAccessible } from './axe'
import { expect, test } from './fixtures'
import { button, inject, restartWithBoard } from './views'

const TITLES = ['LED matrix', 'LCD', 'Blink trainer', 'CCD front end']
const heading = (page) => page.getByRole('heading', { level: 1 })

test('the rail and the fault drawer', async ({ page }) => {
  await test.step('goes to each view by its shortcut, with the count of faults always in sight', async () => {
    await inject(page, 'Blink LED open')
    await inject(page, 'Signals bridged', { Signal: 'CLB', 'Bridged to': 'DATA' })
    await page.keyboard.press('Control+9')
    await expect(button(page, 'Inject')).toBeHidden()
    for (const [index, title] of TITLES.entries()) {
      await page.keyboard.press(`Control+${index + 1}`)
      await expect(heading(page)).toHaveText(title)
      await expect(button(page, 'Faults 2')).toBeVisible()
    }
    await page.keyboard.press('Control+9')
    await button(page, 'Clear all').click()
    await expect(button(page, 'Faults 0')).toBeVisible()
  })

  await test.step('names package pins in the fault drawer, and takes no bridge from a pin to itself', async () => {
    await inject(page, 'PCA9922 pins bridged', { Chip: '2', Pin: 'LED5, pin 10', 'Bridged to': 'LED6, pin 11' })
    await expect(button(page, 'Clear led-bridge:2.5,2.6')).toBeVisible()
    await page.getByRole('combobox', { name: 'Bridged to' }).selectOption({ label: 'LED5, pin 10' })
    await expect(button(page, 'Inject')).toBeDisabled()
  })
})

test('leads to Setup for a chip that the board lacks, and for hardware that is not known yet @full', async ({
  app,
}) => {
  const page = await restartWithBoard(app, 'blinker.yaml')
  await expect(page.getByRole('heading', { name: 'This board has no PCA9922' })).toBeVisible()
  await button(page, 'Hardware').click()
  await expect(page).toHaveURL(/#\/setup$/)
  await expect(button(page, 'Simulation').first()).toHaveAttribute('aria-pressed', 'true')
})

test('axe finds nothing serious in the four views and the drawer @full', async ({ page }) => {
  await inject(page, 'LED open')
  for (const [index, action] of ['Detect faults', 'All on', /^Bypass/, 'Write starting values'].entries()) {
    await page.getByRole('link', { name: TITLES[index] }).click()
    await expect(heading(page)).toHaveText(TITLES[index])
    await button(page, action).click()
    await expectAccessible(page, TITLES[index])
  }
})
