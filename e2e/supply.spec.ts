import { loadBoard } from '../src-main/board/files'
import { resourcePath } from '../src-main/files/paths'
import { has } from '../test/needs'
import { startFakeRigol } from '../test/supply/fake-rigol'
import { steadyLoad } from '../test/supply/output'
import { expect, test } from './fixtures'
import { connectAdapter, openView, testBoard } from './steps'
import { startUno } from './uno'

async function applyExample(app) {
  await app.open('setup?part=board')
  await app.page.getByLabel('Start from an example').selectOption({ label: 'Powered board' })
  await app.page.getByRole('button', { name: 'Apply' }).click()
  await expect(app.page.getByRole('status', { name: 'Connection' })).toContainText('Powered board')
}

test('powers the simulated example by hand and for a test, and shows its current', async ({ app, page }) => {
  const supply = page.getByRole('group', { name: 'Supply' })
  await expect(supply).toBeHidden()
  await applyExample(app)
  await openView(page, 'LED matrix')
  await page.getByRole('button', { name: 'Switch on at 5 V' }).click()
  await expect(supply).toContainText(/5\.00 V\s*62 mA/)
  await page.getByRole('button', { name: 'Walk' }).click()
  await expect(supply).toContainText('82 mA')
  await page.keyboard.press('Escape')
  await expect(page.getByText('The board has no power')).toBeVisible()

  await openView(page, 'Board test')
  await testBoard(page, 'P-1', 'pass')
  await expect(page.getByText('LED current against R_EXT')).toBeVisible()
  await expect(supply).toContainText('Off')
})

test('remembers a Rigol, leaves it alone in simulation, and switches it off on quitting @full @both', async ({
  app,
}) => {
  test.skip(!has('socat'))
  const rigol = await startFakeRigol(steadyLoad(70))
  const uno = await startUno({ board: loadBoard(resourcePath('boards', 'powered.yaml')) })
  try {
    await applyExample(app)
    await app.open('setup')
    await app.page.getByLabel('Address of a Rigol').fill(rigol.address)
    await app.page.getByRole('button', { name: 'Use', exact: true }).click()
    await expect(app.page.getByText('Rigol DP832, channel 1 answers')).toBeVisible()

    const page = await app.restart()
    const supply = page.getByRole('group', { name: 'Supply' })
    await supply.getByRole('button').click()
    await expect(supply).toContainText('62 mA')
    expect(rigol.output.startedAt).toEqual([])

    await connectAdapter(page, uno.port)
    await supply.getByRole('button').click()
    await expect(supply).toContainText('70 mA')
    await app.stop()
    expect([rigol.output.isOn, (await uno.state()).pins.OE]).toEqual([false, 'floating'])
  } finally {
    await Promise.all([rigol.stop(), uno.stop()])
  }
})
