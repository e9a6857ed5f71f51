import { join } from 'node:path'
import { RunStore } from '../src-main/history/sqlite/store'
import { Sender, Server } from '../src-main/sharing'
import { has } from '../test/needs'
import { failedStep, header, reading, step, storeRun, TRACE } from '../test/sample-runs'
import { PASSWORD, Postgres } from '../test/sharing/postgres'
import { expectAccessible } from './axe'
import { expect, test } from './fixtures'
import { openView, testBoard } from './steps'

test('records a repair in three keys, and offers it first when it has been followed by a pass', async ({
  app,
  page,
}) => {
  const withFault = async (button: string) => {
    await page.keyboard.press('Control+9')
    await page.getByRole('button', { name: button }).first().click()
    await page.keyboard.press('Control+9')
  }
  await app.open('test')
  await withFault('Inject')
  await testBoard(page, 'A-1', 'fail')
  await page.keyboard.press('F4')
  await expectAccessible(page)
  for (const key of ['Space', 'Enter']) await page.keyboard.press(key)
  await expect(page.getByRole('region', { name: 'Repairs' }).locator('p')).toHaveText([
    /^Resoldered: PCA9922 #0, pin 5/,
  ])

  await withFault('Clear all')
  await page.keyboard.press('F2')
  await expect(page.getByTestId('verdict')).toHaveText('pass')
  await expect(page.getByLabel('Earlier failures')).toContainText(/Failed before.*#0, pin \d+ \(LED0\).*Resoldered/)
  await withFault('Inject')
  await testBoard(page, 'B-1', 'fail')
  await expect(page.getByLabel('Repairs that worked here')).toContainText(/Resoldered.*1 of 1 then passed/)
  await expect(page.getByLabel('Earlier failures')).toBeHidden()

  // What has been typed outlasts a run from another program.
  await page.getByRole('link', { name: 'Record and reports' }).click()
  await page.getByRole('region', { name: 'Record' }).getByRole('button', { name: 'Record repair' }).click()
  await page.getByLabel('Where').fill('R7')
  const store = RunStore.open(join(app.dataDir, 'records.db'))
  storeRun(store, 'pass', { serial: 'OTHER' })
  store.close()
  await expect(page.getByText('OTHER', { exact: true })).toBeAttached()
  await page.getByLabel('Replaced', { exact: true }).check()
  await page.keyboard.press('Enter')
  await expect(page.getByRole('region', { name: 'Repairs' })).toContainText('Replaced: R7.')
})

/** Two other benches. One has drifted upwards, and failed SN-7. */
async function fillPlant(path: string, address: string) {
  const [store, server] = [RunStore.open(path), new Server({ address })]
  for (let index = 0; index < 40; index++) {
    const measurements = [reading({ value: (index % 3) + 2 * Math.max(0, index - 33) })]
    const startedAt = new Date(Date.UTC(2026, 2, 1, 0, index)).toISOString()
    storeRun(store, 'pass', { serial: `G${index}`, station: `line-${index >> 5}`, simulated: true, startedAt }, [
      step({ measurements }),
    ])
  }
  const id = store.begin(header({ serial: 'SN-7', station: 'line-1', simulated: true }))
  store.addStep(id, failedStep(), TRACE)
  store.finish(id, 'fail', '2026-03-01T10:00:05.000Z')
  await new Sender(store, server).send()
  server.close()
  store.close()
}

test("shares its runs, shows other benches' failures, yield and drift, and goes on testing without the server @full @both", async ({
  app,
  page,
}) => {
  test.skip(!has('postgres'))
  const postgres = await Postgres.start('fsync = off')
  try {
    const url = await postgres.emptyDatabase()
    await fillPlant(join(app.dataDir, 'others.db'), url)
    const status = page.getByTestId('sync-status')
    await app.open('setup?part=sharing')
    await page.getByLabel('Address').fill(url.replace(/:[^:]*@/, '@'))
    await page.getByLabel('Password').fill(PASSWORD)
    await page.keyboard.press('Enter')
    await expect(status).toHaveText('All runs shared')
    await expect(page.getByLabel('Password')).toHaveValue('')

    await openView(page, 'Board test')
    await testBoard(page, 'sn-7', 'pass')
    await page.getByLabel('Earlier failures').getByRole('link').click()
    const record = page.getByRole('region', { name: 'Record' })
    await expect(record).toContainText('line-1')
    await expect(page.getByRole('region', { name: 'Runs' }).locator('tbody tr').first()).toContainText('Attempt 2')
    await record.getByRole('link', { name: 'Show the trace' }).click()
    await expect(page.getByText('SN-7, LED detection')).toBeVisible()

    await openView(page, 'History')
    await page.getByRole('button', { name: 'Yield and trends' }).click()
    await expect(page.getByRole('region', { name: 'First-pass yield' })).toContainText('41 of 42 boards')
    await expect(page.getByRole('region', { name: 'Stations' }).getByRole('row', { name: 'line-1' })).toContainText(
      '88.8 %',
    )
    await page.getByLabel('Drifts').getByRole('button', { name: 'Offset, up' }).click()
    await expect(page.getByRole('region', { name: 'Trend' })).toContainText(/Drifting up.*Cp \d.*Cpk \d/s)
    await expectAccessible(page)

    await postgres.crash()
    await openView(page, 'Board test')
    await testBoard(page, 'SN-8', 'pass')
    await expect(status).toHaveText(/1 run waiting\s+Server problem/)
    await expect(page.getByText('failures at other stations are not known')).toBeVisible()
    await postgres.boot()
    await status.click()
    await page.getByRole('button', { name: 'Send now' }).click()
    await expect(status).toHaveText('All runs shared')
  } finally {
    await postgres.stop()
  }
})
