import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import type { Page } from '@playwright/test'
import { resourcePath } from '../src-main/files/paths'
import { expectAccessible } from './axe'
import { expect, test } from './fixtures'
import { button } from './views'

const panel = (page: Page, name: string) => page.getByRole('region', { name })
const topBar = (page: Page) => page.getByRole('status', { name: 'Connection' })

async function choose(page: Page, opener: string, name: string, buffer: Buffer) {
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), button(page, opener).click()])
  await chooser.setFiles({ name, mimeType: 'application/yaml', buffer })
}

test("Setup's board files @both", async ({ app, page }) => {
  await app.open('setup?part=board')
  await test.step("names the line and the field of a file's error, and keeps the board", async () => {
    const lines = [
      'version: 1',
      'name: Bad',
      'adapter: { logicVolts: 5 }',
      'blink:',
      '  supplyVolts: 9',
      '  pins: { CTRL: D7 }',
    ]
    await choose(page, 'Open', 'bad.yaml', Buffer.from(lines.join('\n')))
    await expect(page.getByRole('alert')).toContainText('bad.yaml, line 5: blink.supplyVolts')
    await expect(page.getByLabel('Name')).toHaveValue('Demo board')
  })

  await test.step('draws the wiring of what is edited, with package pins', async () => {
    await expect(page.getByRole('img', { name: /PCA9922/ })).toHaveAccessibleName(
      /D5 to OE, pin 13;.*GND to VSS, pin 1;/,
    )
    await panel(page, 'LED matrix').getByLabel('Package').selectOption('HVQFN20')
    await expect(page.getByRole('img', { name: /PCA9922/ })).toHaveAccessibleName(
      /D5 to OE, pin 14;.*GND to VSS, pin 19;/,
    )
    await panel(page, 'LED matrix').getByRole('switch').click()
    await expect(page.getByRole('img', { name: /PCA9922/ })).toBeHidden()
    await button(page, 'Add a driver').click()
    await page.getByLabel('Part #1').selectOption('pcf2100c')
    await expect(page.getByLabel('Glass #1')).toHaveValue('duplex-5')
    await expect(page.getByRole('img', { name: /PCF21xxC/ })).toHaveAccessibleName(/D2 to DLEN2, pin 28/)
    await button(page, 'Discard').click()
    await expect(page.getByRole('img', { name: /PCA9922/ })).toHaveAccessibleName(/D5 to OE, pin 13/)
  })

  await test.step('starts from an example, saves and opens it with its own glass, and remembers it', async () => {
    await page.getByLabel('Start from an example').selectOption({ label: 'Two LCD drivers' })
    await page.getByLabel('Name').fill('Meter <b>rev 2</b>')
    await button(page, 'Remove the last').click()
    const glass = readFileSync(resourcePath('glass', 'duplex-5.yaml'), 'utf8').replace(/^name: .*/m, 'name: Our glass')
    await choose(page, 'Glass file', 'ours.yaml', Buffer.from(glass))
    await expect(page.getByLabel('Glass', { exact: true })).toHaveValue('ours.yaml')
    const saved = await app.download(() => button(page, 'Save').click())
    expect(saved.name).toBe('meter-b-rev-2-b.yaml')

    await page.getByLabel('Name').fill('Unsaved')
    await choose(page, 'Open', saved.name, Buffer.from(`\uFEFF${saved.bytes}`.replaceAll('\n', '\r\n'), 'utf16le'))
    await button(page, 'Discard and open').click()
    await button(page, 'Apply').click()
    await expect(topBar(page)).toContainText('Meter <b>rev 2</b>')

    const restarted = await app.restart()
    await expect(topBar(restarted)).toContainText(/Simulation.*Meter <b>rev 2<\/b>/)
    await app.open('lcd')
    await expect(restarted.getByText('PCF2111C · Our glass')).toBeVisible()
  })
})

test('says so when the remembered board cannot be read @full', async ({ app }) => {
  writeFileSync(join(app.dataDir, 'board.yaml'), 'version: 1\nname: [')
  const page = await app.restart()
  await expect(page.getByText(/The remembered board could not be read.*line 2/)).toBeVisible()
  await expect(topBar(page)).toContainText('Demo board')
})

test('Setup refuses what cannot work', async ({ app, page }) => {
  await test.step('shares with no database whose address it cannot honour', async () => {
    await app.open('setup?part=sharing')
    await page.getByLabel('Address').fill('postgres://bench@127.0.0.1/plant?sslMode=verify-full')
    await page.keyboard.press('Enter')
    await expect(page.getByRole('alert')).toContainText('sslmode in small letters')
    await expect(page.getByTestId('sync-status')).toBeHidden()
    await app.open('led')
  })

  await test.step('says why an adapter cannot be connected', async () => {
    await page.getByRole('button', { name: 'Hardware' }).click()
    await page.getByLabel('Port', { exact: true }).fill(join(app.dataDir, 'absent'))
    await page.getByLabel('Numato USB GPIO').check()
    await expect(button(page, 'Connect')).toBeDisabled()
    await page.getByLabel('StandardFirmata').check()
    await button(page, 'Connect').click()
    await expect(page.getByRole('alert')).toContainText('there is no such port')
    await button(page, 'Simulation').click()
    await expect(topBar(page)).toContainText('Simulation')
  })

  await test.step('shows problems at their fields, and applies nothing until they are mended', async () => {
    await app.open('setup?part=board')
    const blink = panel(page, 'Blink trainer')
    await blink.getByLabel('Supply').fill('3,3 V')
    await expect(blink.getByLabel('Supply')).toHaveAccessibleDescription(/5 V logic would damage a PCA9901 at 3.3 V/)
    await blink.getByLabel('CTRL').selectOption('D2')
    await expect(blink.getByLabel('CTRL')).toHaveAccessibleDescription(/D2 is assigned to both SDI and CTRL/)
    await page.getByLabel('Chain length').fill('257')
    await expect(page.getByLabel('Chain length')).toHaveAccessibleDescription(/from 1 to 256/)
    await button(page, 'Apply').click()
    await expect(page.getByLabel('Chain length')).toBeFocused()
    await expect(button(page, 'Save')).toBeDisabled()
    await expectAccessible(page)

    await button(page, 'Adapter').click()
    await page.getByLabel('Port', { exact: true }).fill('absent')
    await expect(button(page, 'Connect')).toBeDisabled()
    await button(page, '3 errors').click()
    await expect(page.getByLabel('Chain length')).toBeFocused()

    await page.getByLabel('Chain length').fill('2')
    await blink.getByLabel('CTRL').selectOption('D7')
    await blink.getByLabel('Level shifter fitted').check()
    await button(page, 'Apply').click()
    await expect(button(page, 'Apply')).toBeHidden()
    await app.open('led')
    await expect(page.locator('[data-led]')).toHaveCount(16)
  })
})
