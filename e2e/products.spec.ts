import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { has, ROOT } from '../test/needs'
import { expect, test } from './fixtures'
import { connectAdapter, scan, testBoard } from './steps'
import { startUno } from './uno'
import { button, enter, field, inject, panel } from './views'

const example = (name) => readFileSync(join(ROOT, 'resources', 'boards', name), 'utf8')
const picker = (page) => page.getByRole('combobox', { name: 'Product', exact: true })
const chosen = (page) => picker(page).locator('option:checked')

/** Two products that are wired alike, and one that is not. */
async function startWithThree(app) {
  const products = [
    ['', example('demo.yaml'), 'A-\\d+|X', 'led.chain'],
    ['products/2', example('demo.yaml').replace('Demo board', 'Twin'), 'B-\\d+|X', 'led.detect'],
    ['products/3', example('blinker.yaml'), 'C-\\d+', 'blink.led'],
  ]
  for (const [path, board, serialPattern, run] of products) {
    const folder = join(app.dataDir, path)
    const plan = { version: 1, name: `Only ${run}`, serialPattern, steps: [{ run }] }
    mkdirSync(folder, { recursive: true })
    writeFileSync(join(folder, 'board.yaml'), board)
    writeFileSync(join(folder, 'current-plan.yaml'), JSON.stringify({ version: 1, plan }))
  }
  writeFileSync(join(app.dataDir, 'library.yaml'), 'version: 1\ncurrent: 1\n')
  const page = await app.restart()
  await app.open('test')
  return page
}

test('adds, renames, chooses and removes products, and remembers them', async ({ app, page }) => {
  await app.open('test')
  await button(page, 'Products').click()
  await expect(picker(page)).toHaveCount(0)
  await page.getByLabel('Start from').selectOption({ label: 'Blinker at 3.3 V' })
  await enter(page, 'New product', 'demo board')
  await expect(page.getByRole('alert')).toContainText('Another product is called')
  await enter(page, 'New product', 'Beacon')
  await button(page, 'Edit Beacon').click()
  await field(page, 'Name').fill('demo board')
  await expect(field(page, 'Name')).toHaveAccessibleDescription(/is taken/)
  await field(page, 'Name').fill('<b>Buoy')
  await button(page, 'Apply').click()
  await page.getByRole('row', { name: '<b>Buoy' }).getByRole('button', { name: 'Choose' }).click()
  await button(page, 'Switch').click()
  await expect(chosen(page)).toHaveText('<b>Buoy')

  page = await app.restart()
  await app.open('test')
  await expect(chosen(page)).toHaveText('<b>Buoy')
  await button(page, 'Products').click()
  await button(page, 'Remove Demo board').click()
  await button(page, 'Remove').click()
  await expect(picker(page)).toHaveCount(0)
})

test('chooses the product by its serial, and asks when that is unclear or the wiring differs', async ({ app }) => {
  const page = await startWithThree(app)
  await testBoard(page, 'B-1', 'pass')
  await expect(chosen(page)).toHaveText('Twin')

  await enter(page, 'Serial', 'Z-1')
  await expect(page.getByRole('alert')).toContainText("matches no product's pattern")

  await enter(page, 'Serial', 'X')
  await page.getByRole('dialog', { name: 'Which product' }).getByRole('button', { name: 'Demo board' }).click()
  await expect(panel(page, 'Verdict')).toContainText('X')
  await expect(chosen(page)).toHaveText('Demo board')

  await enter(page, 'Serial', 'C-1')
  await expect(page.getByRole('list', { name: 'Wiring changes' })).toContainText('No longer connected: PCA9922')
  await scan(page, 'C-1')
  await button(page, 'Cancel').click()
  await expect(page.getByRole('alert')).toContainText('the bench is wired for “Demo board”')
  await enter(page, 'Serial', 'C-2')
  await button(page, 'Switch').click()
  await expect(panel(page, 'Verdict')).toContainText('C-2')
  await expect(chosen(page)).toHaveText('Blinker at 3.3 V')
})

test('on the firmware, keeps testing across like wiring, and drives no pin after a switch to other wiring @full', async ({
  app,
}) => {
  test.skip(!has('socat'), 'needs socat')
  const uno = await startUno()
  try {
    const page = await startWithThree(app)
    await connectAdapter(page, uno.port)
    await app.open('test')
    await testBoard(page, 'B-1', 'pass')
    await enter(page, 'Serial', 'C-1')
    await button(page, 'Switch').click()
    await expect(page.getByRole('alert')).toContainText('Wire the adapter for “Blinker at 3.3 V”')
    await expect(panel(page, 'Verdict')).toHaveCount(0)
    expect(new Set(Object.values((await uno.state()).pins))).toEqual(new Set(['floating']))
    await button(page, 'It is wired: connect').click()
    await expect(page.getByRole('status', { name: 'Connection' })).toContainText('Connected')
    expect((await uno.state()).pins).toMatchObject({ CTRL: 0, OE: 'floating' })
  } finally {
    await uno.stop()
  }
})

test("keeps a product's edits while another is on the bench @full", async ({ app }) => {
  const page = await startWithThree(app)
  await app.open('setup?part=board')
  await field(page, 'Name').fill('Edited')
  await app.open('test')
  await picker(page).selectOption({ label: 'Twin' })
  await expect(chosen(page)).toHaveText('Twin')
  await expect(page.getByRole('status', { name: 'Not applied' })).toBeHidden()
  await picker(page).selectOption({ label: 'Demo board (changes not applied)' })
  await page.getByRole('link', { name: 'the board' }).click()
  await expect(field(page, 'Name')).toHaveValue('Edited')
})

test('words findings in the designators that were given in Setup @full', async ({ app, page }) => {
  await app.open('setup?part=board')
  const leds = panel(page, 'LED matrix · PCA9922')
  await leds.getByLabel('Chip designators').fill('U5-U11')
  await expect(leds).toContainText('this names 7 chips, but the board has 8')
  await leds.getByLabel('Chip designators').fill('U5-U12')
  await leds.getByLabel('LED designators').fill('D1 then +1')
  await button(page, 'Apply').click()
  await app.open('led')
  await inject(page, 'LED open', { Chip: '2', LED: '5' })
  await button(page, 'Detect faults').click()
  await expect(page.getByRole('table', { name: 'Faulty LEDs' })).toContainText(/U7.*D22.*pin 10/)
  await app.open('test')
  await testBoard(page, 'A', 'fail')
  await expect(page.getByRole('list', { name: 'Findings' })).toContainText('U7 pin 10, D22')
})
