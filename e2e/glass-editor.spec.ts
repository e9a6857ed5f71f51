import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { parse } from 'yaml'
import { has, ROOT } from '../test/needs'
import { expect, test } from './fixtures'
import { connectAdapter } from './steps'
import { startUno } from './uno'
import { button, enter, field, restartWithBoard } from './views'

const status = (page) => page.getByRole('status', { name: 'Lit segment' })
const lit = (page, id) => expect(status(page)).toContainText(new RegExp(`${id}, pin \\d+, is lit`))

test('maps a second driver from the keyboard, into a file and into the board', async ({ app }) => {
  const page = await restartWithBoard(app, 'two-lcd-drivers.yaml')
  const { drivers } = parse(readFileSync(join(app.dataDir, 'board.yaml'), 'utf8')).lcd
  const real = parse(readFileSync(join(ROOT, 'resources', 'glass', `${drivers[1].glass}.yaml`), 'utf8'))
  const keys = Object.fromEntries([
    ...real.digits.flatMap((digit, index) =>
      Object.entries(digit).map(([stroke, at]) => [at, `${index + 1}${stroke}`]),
    ),
    ...real.symbols.map(({ at, after }) => [at, `${after}.`]),
  ])
  await app.open('lcd')
  await button(page, '#1 DLEN2').click()
  await button(page, 'Map the glass').click()
  const appeared = page.getByRole('group', { name: 'Simulated glass' }).locator('.segment.on')
  for (let output = 1; output <= 20; output++) {
    for (const id of [`S${output}/BP1`, `S${output}/BP2`]) {
      await lit(page, id)
      await page.keyboard.type(keys[await appeared.getAttribute('data-segment')])
    }
  }

  const saved = parse(`${(await app.download(() => button(page, 'Save as a file').click())).bytes}`)
  expect(saved.digits).toEqual(real.digits)
  expect(saved.symbols.map(({ at, after }) => [at, after])).toEqual(real.symbols.map(({ at, after }) => [at, after]))
  await field(page, 'Name of the map').fill('Mine')
  await button(page, 'Use on the board').click()
  await enter(page, 'Text', '12.345')
  await expect(page.getByRole('group', { name: 'showing "12.345"' })).toBeVisible()
  const { lcd } = parse(readFileSync(join(app.dataDir, 'board.yaml'), 'utf8'))
  expect([lcd.drivers[0], lcd.glassMaps[lcd.drivers[1].glass]]).toEqual([drivers[0], { ...saved, name: 'Mine' }])
})

test('loses no answer to a mistake, Esc or a reload, and takes none for a segment that is not lit @full', async ({
  app,
  page,
}) => {
  await app.open('lcd')
  await button(page, 'Map the glass').click()
  await lit(page, 'S1/BP1')
  await button(page, 'digit 2, g').click()
  await lit(page, 'S1/BP2')
  await button(page, 'digit 2, g').click()
  await expect(button(page, 'S1/BP1: not answered')).toBeVisible()
  await page.keyboard.press('Backspace')
  await lit(page, 'S1/BP2')
  await page.keyboard.press('n')
  await page.locator('input:focus').fill('kWh')
  await page.keyboard.press('Enter')
  await lit(page, 'S2/BP1')
  await page.keyboard.press('s')
  await lit(page, 'S2/BP2')
  await button(page, 'Start again').click()
  await page.keyboard.press('Backspace')
  await lit(page, 'S2/BP2')

  await page.keyboard.press('Escape')
  await expect(page.getByText('The glass is not showing S2/BP2')).toBeVisible()
  await page.keyboard.type('sl')
  await lit(page, 'S2/BP2')
  await page.reload()
  await button(page, 'Map the glass').click()
  await lit(page, 'S2/BP2')
  for (const answer of ['S1/BP1: digit 2, g', 'S1/BP2: kWh', 'S2/BP1: nothing'])
    await expect(button(page, answer)).toBeVisible()
  await expect(button(page, 'Use on the board')).toBeDisabled()
})

test('lights one latch of a real driver, and keeps its answers when the adapter is lost @full', async ({
  app,
  page,
}) => {
  test.skip(!has('socat'), 'needs socat')
  const uno = await startUno()
  try {
    await connectAdapter(page, uno.port)
    await app.open('lcd')
    await button(page, 'Map the glass').click()
    await lit(page, 'S1/BP1')
    await page.keyboard.type('3e')
    await lit(page, 'S1/BP2')
    expect((await uno.state()).models.lcd.drivers[0].latches).toEqual({ bp1: 0, bp2: 1 })
  } finally {
    await uno.stop()
  }
  await button(page, 'Use the simulated board').click()
  await button(page, /^Light it/).click()
  await lit(page, 'S1/BP2')
  await expect(button(page, 'S1/BP1: digit 3, e')).toBeVisible()
})
