import { expectAccessible } from './axe'
import { expect, test } from './fixtures'
import { button, panel, readout, restartWithChips } from './views'

const leds = (chain, more = '') =>
  `led: { chain: ${chain}, supplyVolts: 5, rextOhms: 910, pins: { SDI: 2, CLK: 3, LE: 4, OE: 5, SDO: 6 }, ${more} }`
const pin = (page, name) => page.getByRole('radio', { name })
const count = async (page, name) => Number(await readout(page, name).locator('.figure').textContent())

async function measure(app, sections) {
  const page = await restartWithChips(app, sections)
  await app.open('test')
  await button(page, 'Fault coverage').click()
  return page
}

test('shows each package pin by pin, with the remedy for a miss @both', async ({ app }) => {
  const blink = 'blink: { package: WLCSP6, supplyVolts: 5, pins: { CTRL: 7 } }'
  const page = await measure(app, `${leds(1, "unusedOutputs: ['0.7']")}, ${blink}`)
  const chosen = panel(page, 'Chosen faults')
  await expect(page.getByRole('radio')).toHaveCount(16, { timeout: 240_000 })
  const counts = await Promise.all(['Caught and located', 'Caught only', 'Missed'].map((name) => count(page, name)))
  await expect(readout(page, 'Missed')).toContainText(`of ${counts[0] + counts[1] + counts[2]}`)
  await expect(pin(page, 'Pin 12 (LED7)')).toHaveAccessibleName(/nothing to test/)

  await pin(page, 'Pin 10 (LED5): caught and located').click()
  await expect(chosen).toContainText(/led-open:0\.5 · caught and located.*led-bridge:0\.5,0\.6/)
  await page.keyboard.press('ArrowLeft')
  await expect(chosen.getByRole('heading')).toHaveText('Pin 7 (LED2)')
  // No pin of the adapter tells the LED current.
  await button(page, /^Resistor on R_EXT/).click()
  await expect(chosen.getByRole('listitem').first()).toContainText(/missed.*To catch it: a bench supply/)

  await button(page, /^PCA9901/).click()
  await pin(page, 'Pin B1 (TEST1)').click()
  await page.keyboard.press('ArrowDown')
  await expect(pin(page, 'Pin C1 (CTRL)')).toBeChecked()
  await button(page, /A sense wire on LEDOUT/).click()
  await expect(chosen).toContainText('blink-stuck-bit')

  await button(page, /^Adapter wires/).click()
  await pin(page, 'CLK on D3').click()
  await expect(chosen).toContainText(/open:CLK.*bridge:CLK,LE/)
  await expect(button(page, /^No board in the fixture/)).toBeVisible()
  await expectAccessible(page)
})

test('shows its progress, and starts afresh after a cancel @full', async ({ app }) => {
  const page = await measure(app, leds(256))
  await expect(page.getByRole('dialog')).toContainText(/\d+ of \d+ faults/)
  await button(page, 'Cancel').click()
  await button(page, 'Fault coverage').click()
  await expect(page.getByRole('dialog')).toContainText(/\d+ of \d+ faults/)
})

test('groups the like chips of a long chain @full', async ({ app }) => {
  test.slow()
  const page = await measure(app, leds(32))
  await expect(page.getByRole('dialog')).toContainText('the same fault on a like chip', { timeout: 240_000 })
  await button(page, /^PCA9922 #1 to #\d\d/).click()
  await expect(page.getByRole('dialog')).toContainText(/These \d\d chips have the same results/)
})

test('says so when a good board does not pass @full', async ({ app }) => {
  const page = await measure(
    app,
    'blink: { supplyVolts: 3, ledForwardVolts: 3.1, levelShifter: yes, pins: { CTRL: 7 } }',
  )
  await expect(page.getByRole('dialog').getByRole('alert')).toContainText('A good board does not pass this plan')
})

test('names the limits that fail good parts @full', async ({ app }) => {
  const page = await measure(
    app,
    'power: { volts: 5, limitMa: 500, otherMa: { min: 0, max: 40 }, idleMa: { min: 0, max: 30 } }, ' + leds(1),
  )
  await expect(page.getByRole('list', { name: 'Limits that fail good parts' })).toContainText(
    /"Idle current" .* must be 0 to 30 mA, but good parts give .* to [45]\d mA/,
    { timeout: 240_000 },
  )
  await expectAccessible(page)
})
