// The four views on an emulated Uno behind a pseudo-terminal. What the chips did is read from the emulator.
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { has } from '../test/needs'
import { expect, test } from './fixtures'
import { startUno } from './uno'
import { button, enter, panel, readout } from './views'

const connection = (page) => page.getByRole('status', { name: 'Connection' })

test.skip(!has('socat'), 'needs socat')

let uno
const models = async () => (await uno.state()).models
test.afterEach(() => uno?.stop())

test('the views on an adapter @both', async ({ app }) => {
  uno = await startUno({ faults: ['led-open:2.5'] })
  writeFileSync(join(app.dataDir, 'adapter.yaml'), JSON.stringify({ version: 1, adapter: 'pinbench', port: uno.port }))
  const page = await app.start()
  await button(page, 'Hardware').click()
  await expect(connection(page)).toContainText('Connected')

  await test.step('all four views drive the Pinbench firmware, and say where each value comes from', async () => {
    await expect(button(page, /^Faults/)).toBeHidden()
    await expect(readout(page, 'LEDs lit')).toContainText('unknown')
    await button(page, 'All on').click()
    await expect(readout(page, 'LEDs lit')).toContainText(/64 of 64\s*commanded/)
    await button(page, 'Detect faults').click()
    await expect(panel(page, 'Error detection')).toContainText(/measured.*#2\s*LED5/)
    expect((await models()).led.lit).toEqual([255, 255, 0xdf, 255, 255, 255, 255, 255])

    await app.open('lcd')
    await expect(page.getByText('Unknown until written')).toBeVisible()
    await enter(page, 'Text', '1')
    await expect.poll(async () => (await models()).lcd.drivers[0].visible).toEqual({ bp1: 1 << 17, bp2: 1 << 19 })
    await button(page, 'Measure').click()
    await expect(readout(page, 'At BP1')).toContainText(/7[45]\.\d Hz\s*measured/)

    await app.open('blink')
    await expect(page.getByText('LED unknown')).toBeVisible()
    for (const element of [3, 2]) await button(page, `Remove element ${element}`).click()
    await button(page, 'Train').click()
    // A quarter of a step more is trained, so that a counter which truncates stores 120 too.
    await expect(panel(page, 'Times at LEDOUT')).toContainText(/measured.*120\.[23]/)
    expect((await models()).blink.elements).toEqual([{ onMs: 120, offMs: 200 }])

    await app.open('ccd')
    await button(page, 'Write starting values').click()
    await enter(page, 'DAC code', '128')
    await expect(panel(page, 'OFDOUT')).toContainText(/measured\s*0\.(49|50)\d V/)
    await expect(panel(page, 'Video line')).toContainText('modelled preview')
    await expect(panel(page, 'Registers')).toContainText('commanded')
    expect((await uno.state()).violations).toEqual([])
  })

  await test.step('a pulled plug takes the board off the screen, and Esc claims nothing', async () => {
    await app.open('led')
    await button(page, 'All on').click()
    await expect(page.locator('.led.lit')).toHaveCount(64)
    await uno.stop()
    await expect(connection(page)).toContainText('Link lost')
    // If All on was still on its way, its own failure is a second alert.
    await expect(page.getByRole('main').getByRole('alert')).toContainText("The board's outputs are unknown")
    await expect(page.locator('.led')).toHaveCount(0)
    await page.keyboard.press('Escape')
    await expect(page.getByRole('alert').last()).toContainText('The outputs could not be turned off')

    await button(page, 'Simulation').click()
    await expect(readout(page, 'LEDs lit')).toContainText('simulated')
  })
})
