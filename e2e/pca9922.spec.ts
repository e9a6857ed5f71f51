import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from './fixtures'
import { openView, testBoard } from './steps'
import { button, enter, field, inject, panel, readout, restartWithChips } from './views'

const led = (page, place) => page.locator(`[data-led="${place}"]`)
const latches = (page) => page.getByText('Latches').locator('code')

test('the LED matrix view', async ({ page }) => {
  await test.step('draws by click, by a drag that skips LEDs, and from the keyboard', async () => {
    await led(page, '0.0').click()
    await expect(latches(page)).toHaveText('01 00 00 00 00 00 00 00')

    await led(page, '2.0').hover()
    await page.mouse.down()
    for (const place of ['2.7', '7.2']) {
      const { x, y, width, height } = await led(page, place).boundingBox()
      await page.mouse.move(x + width / 2, y + height / 2)
    }
    await page.mouse.up()
    await expect(latches(page)).toHaveText('01 00 FF 40 20 10 08 04')

    for (const key of ['ArrowUp', 'End', 'Space', 'ArrowUp', 'Home', 'Space']) await page.keyboard.press(key)
    await expect(latches(page)).toHaveText('00 80 FF 40 20 10 08 04')
  })

  await test.step('shows patterns, with the estimates that follow, and darkens them with OE', async () => {
    await button(page, 'Checker').click()
    await expect(latches(page)).toHaveText('55 AA 55 AA 55 AA 55 AA')
    await button(page, 'All on').click()
    await expect(page.locator('.led.lit')).toHaveCount(64)
    // Table 9: 19.5 mA at 910 Ω. Eight such outputs at 2 V take 312 mW, and the supply 18 mW.
    await expect(readout(page, 'LED current, estimated')).toContainText(/19\.[56] mA\s*modelled/)
    await expect(readout(page, 'Hottest package, estimated')).toContainText(/33\d mW\s*modelled/)

    await page.getByRole('switch', { name: 'Outputs enabled' }).click()
    await expect(page.locator('.led.lit')).toHaveCount(0)
    await expect(latches(page)).toHaveText('FF FF FF FF FF FF FF FF')
    await page.getByRole('switch', { name: 'Outputs enabled' }).click()
  })

  await test.step('walks, scrolls text, and refuses a rate out of range', async () => {
    await button(page, 'Walk').click()
    await expect(latches(page)).toHaveText(/^00 (00 )*(0[1248]|[1248]0)( 00)*$/)
    await enter(page, 'Rate', '5000')
    await expect(page.getByRole('alert')).toHaveText('Frame rate must be from 0.1 to 1000 frames/s.')

    await button(page, 'Scroll').click()
    await expect(field(page, 'Rate')).toBeFocused()
    await expect(button(page, 'Walk')).toHaveAttribute('aria-pressed', 'true')

    await enter(page, 'Rate', '10')
    await enter(page, 'Text', 'HHHHHHHHHHHHHHHH')
    await expect.poll(() => page.locator('.led.lit').count()).toBeGreaterThan(12)
    await button(page, 'Stop').click()
    await expect(button(page, 'Scroll')).toHaveAttribute('aria-pressed', 'false')
  })

  await test.step('finds an injected open LED, marks it and names the pin to probe', async () => {
    await button(page, 'All on').click()
    await inject(page, 'LED open', { Chip: '2', LED: '5' })
    await expect(led(page, '2.5')).not.toHaveClass(/lit/)

    await button(page, 'Detect faults').click()
    await expect(page.locator('.led.marked')).toHaveAttribute('data-led', '2.5')
    await expect(page.getByRole('row', { name: '#2 LED5 pin 10' })).toBeVisible()
    await expect(page.locator('.led.lit')).toHaveCount(63)

    await button(page, 'Clear led-open:2.5').click()
    await button(page, 'Detect faults').click()
    await expect(page.locator('.led.marked')).toHaveCount(0)
    await expect(panel(page, 'Error detection')).toContainText('The chain has 8 chips')
  })

  await test.step('never takes a stuck SDO for a good board', async () => {
    await inject(page, 'Signal stuck LOW', { Signal: 'SDO' })
    await button(page, 'Detect faults').click()
    await expect(panel(page, 'Error detection').getByRole('alert')).toContainText('The LEDs were not tested')
  })
})

test('reaches the last LED of 256 chips @full', async ({ app }) => {
  const led256 = '{ chain: 256, chipsPerRow: 4, supplyVolts: 5, rextOhms: 910, pins: { SDI: 2, CLK: 3, LE: 4, OE: 5 } }'
  writeFileSync(
    join(app.dataDir, 'board.yaml'),
    `{ version: 1, name: Wall, adapter: { logicVolts: 5 }, led: ${led256} }`,
  )
  const page = await app.restart()
  await led(page, '255.7').click()
  await expect(page.locator('.led.lit')).toHaveAttribute('data-led', '255.7')
  await expect(button(page, 'Detect faults')).toBeDisabled()
})

for (const [chipsPerRow, place] of [
  [3, '2.5'],
  [8, '7.5'],
]) {
  test(`shows a finding's mark with ${chipsPerRow} chips in a row @full`, async ({ app }) => {
    const led = `{ chain: 8, chipsPerRow: ${chipsPerRow}, supplyVolts: 5, ledSupplyVolts: 5, ledForwardVolts: 3, rextOhms: 910, pins: { SDI: D2, CLK: D3, LE: D4, OE: D5, SDO: D6 } }`
    const page = await restartWithChips(app, `led: ${led}`)
    await inject(page, 'LED open', { Chip: place[0], LED: place[2] })
    await button(page, /^Faults/).click()
    await openView(page, 'Board test')
    await page.getByLabel('Simulated operator').check()
    await testBoard(page, 'A1', 'fail')
    await expect(page.getByRole('group', { name: 'What to repair' }).locator('.marked')).toBeInViewport({ ratio: 1 })
  })
}
