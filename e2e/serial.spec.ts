// The app on real firmware, in an emulated Uno behind a pseudo-terminal.
import type { Page } from '@playwright/test'
import { bootloaderOnPty } from '../test/adapters/bootloader'
import { FIRMATA_BOOT_NS, FIRMATA_HEX, has } from '../test/needs'
import { expect, test } from './fixtures'
import { startUno } from './uno'
import { button } from './views'

const topBar = (page: Page) => page.getByRole('status', { name: 'Connection' })

test('drives three chips through StandardFirmata, and says why not the fourth @full', async ({ app, page }) => {
  test.skip(!has('socat') || !has('firmata'))
  test.slow()
  const uno = await startUno({ faults: ['led-open:2.5'] }, FIRMATA_HEX)
  const lastFrame = async (kind: string) => (await uno.state()).frames.findLast((frame) => frame.kind === kind)
  try {
    await uno.skipDelays(FIRMATA_BOOT_NS)
    await app.open('setup')
    await page.getByLabel('Port', { exact: true }).fill(uno.port)
    await page.getByLabel('StandardFirmata').check()
    await button(page, 'Connect').click()
    await expect(topBar(page)).toContainText(/Connected.*StandardFirmata 2.4/)
    // What Firmata did to the pins as it started is not the app's doing.
    await uno.clear()

    await test.step('LED matrix', async () => {
      await app.open('led')
      await button(page, 'All on').click()
      await expect.poll(() => lastFrame('latch')).toMatchObject({ outputs: 'FFFFFFFFFFFFFFFF' })
      await page.getByRole('button', { name: /^Detect/ }).click()
      await expect(page.getByText('1 LED open or short')).toBeVisible()
    })

    await test.step('LCD', async () => {
      await app.open('lcd')
      await page.getByRole('textbox', { name: /Text/ }).fill('88888888')
      await page.keyboard.press('Enter')
      // Every fourth output on BP1 is a symbol; all the rest belong to digits.
      const latches = async () => (await uno.state()).models.lcd?.drivers[0].latches
      await expect.poll(latches).toEqual({ bp1: 0x7777_7777, bp2: 0xffff_ffff })
    })

    await test.step('CCD front end', async () => {
      await app.open('ccd')
      await page.getByRole('textbox', { name: /DAC/ }).fill('255')
      await page.keyboard.press('Enter')
      await expect(page.getByText(/^(0\.99\d|1\.00\d)/).first()).toBeVisible()
    })

    await test.step('Blink trainer', async () => {
      await app.open('blink')
      await expect(page.getByText(/cannot drive the PCA9901.*cannot time a pulse of 2 µs to 50 µs/)).toBeVisible()
      await expect(button(page, 'Train')).toBeDisabled()
    })
    expect((await uno.state()).violations).toEqual([])

    await test.step('a reload keeps the port', async () => {
      await page.reload()
      await app.open('led')
      await button(page, 'Clear').click()
      await expect.poll(() => lastFrame('latch')).toMatchObject({ outputs: '0000000000000000' })
    })

    await test.step('simulation and back, twice', async () => {
      for (let round = 0; round < 2; round++) {
        await button(page, 'Simulation').click()
        await expect(topBar(page)).toContainText('no real pin is driven')
        await page.getByRole('button', { name: /^Detect/ }).click()
        await expect(page.getByText('No open or short was found in 64 LEDs')).toBeVisible()
        await button(page, 'Hardware').click()
        await expect(topBar(page)).toContainText(/Connected.*StandardFirmata/)
      }
    })

    await test.step('a restart comes back on the adapter', async () => {
      page = await app.restart()
      await expect(topBar(page)).toContainText(/Connected.*StandardFirmata/)
    })

    await test.step('pulling the plug', async () => {
      await uno.stop()
      await expect(topBar(page)).toContainText('Link lost')
    })
  } finally {
    await uno.stop()
  }
})

test('flashes an Uno from Setup after asking, then connects to it @both', async ({ app, page }) => {
  test.skip(!has('socat') || !has('optiboot'))
  const { port, uno, stop } = await bootloaderOnPty()
  try {
    await app.open('setup')
    await page.getByLabel('Port', { exact: true }).fill(port)
    await button(page, 'Flash firmware').click()
    await button(page, 'Cancel').click()
    expect(uno.bridge.byteCounts.toUno).toBe(0)
    await button(page, 'Flash firmware').click()
    await button(page, 'Overwrite').click()
    await expect(page.getByRole('progressbar', { name: 'Flashing' })).toBeVisible()
    await expect(page.getByText(/Wrote \d+ bytes.*read them back/)).toBeVisible()
    await expect(topBar(page)).toContainText('Simulation')
    await button(page, 'Connect').click()
    await expect(topBar(page)).toContainText(/Connected.*Pinbench/)
    await button(page, 'Disconnect').click()
    await expect(topBar(page)).toContainText('Not connected')
    await app.stop()
    expect(app.log()).not.toContain('may still be on')
  } finally {
    await stop()
  }
})
