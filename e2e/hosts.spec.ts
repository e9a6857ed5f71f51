import { runCommand } from '../test/command'
import { has } from '../test/needs'
import { appEnv } from '../test/processes'
import { expect, test } from './fixtures'
import { connectAdapter, openView, scanSerial } from './steps'
import { startUno } from './uno'

test('a reload keeps a running test, and quitting ends it as aborted @full @both', async ({ app, page }) => {
  await openView(page, 'Board test')
  await page.getByLabel('Simulated operator').uncheck()
  await scanSerial(page, 'CUT-SHORT')
  const prompt = page.getByTestId('prompt')
  await expect(prompt).toContainText('every LED lit')
  await page.reload()
  await prompt.filter({ hasText: 'every LED lit' }).getByRole('button', { name: /^Yes/ }).click()
  await expect(prompt).toContainText('chequered')

  test.skip(process.platform === 'win32' && !app.electron, 'Windows cannot ask the server to stop')
  await app.stop()
  const { stdout } = await runCommand(['history', '--json'], { env: appEnv(app.dataDir) })
  expect(JSON.parse(stdout)).toMatchObject([{ serial: 'CUT-SHORT', verdict: 'aborted', endedAt: expect.any(String) }])
})

test('a reload keeps the adapter connected, and quitting darkens its board @full @both', async ({ app, page }) => {
  test.skip(!has('socat'), 'needs socat')
  const uno = await startUno()
  const lit = async () => (await uno.state()).models.led.lit
  try {
    await connectAdapter(page, uno.port)
    await page.reload()
    await openView(page, 'LED matrix')
    await page.getByRole('button', { name: 'All on' }).click()
    await expect.poll(lit).toEqual(Array(8).fill(0xff))
    await app.stop()
    expect(await lit()).toEqual(Array(8).fill(0))
  } finally {
    await uno.stop()
  }
})

test('the diagnostics and the log @both', async ({ app, page }) => {
  await test.step('Copy diagnostics fills the clipboard', async () => {
    if (!app.electron) await page.context().grantPermissions(['clipboard-read', 'clipboard-write'])
    await page.getByRole('button', { name: 'Copy diagnostics' }).click()
    const clipboard = () =>
      app.electron?.evaluate(({ clipboard }) => clipboard.readText()) ??
      page.evaluate(() => navigator.clipboard.readText())
    await expect.poll(clipboard).toContain(`Data folder: ${app.dataDir}`)
  })

  await test.step('an error that the page did not expect goes into the log', async () => {
    await page.evaluate(() => dispatchEvent(new ErrorEvent('error', { error: new Error('a bug in a view') })))
    await expect.poll(() => app.log()).toContain('a bug in a view')
    app.clearLog()
  })
})
