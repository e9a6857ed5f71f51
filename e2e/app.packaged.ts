// Run by .ci/check-package, on the unpacked Linux app.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { expect, test } from '@playwright/test'
import { stopProcess } from '../test/processes'
import { launchPackaged } from './launch'
import { connectAdapter, openView, scanSerial, testBoard } from './steps'
import { startUno } from './uno'

const APP = process.env.PINBENCH_PACKAGED_APP

test('the packaged app tests boards, with serialport and the database from inside it', async () => {
  const dataDir = mkdtempSync(join(tmpdir(), 'pinbench-packaged-'))
  const uno = await startUno({ faults: ['led-open:2.5'] })
  const { page, process: app } = await launchPackaged(APP, dataDir)
  page.setDefaultTimeout(30_000)
  try {
    await test.step('a simulated board passes', async () => {
      await openView(page, 'Board test')
      await testBoard(page, 'PACKAGED-1', 'pass')
    })

    await test.step('its signals are decoded, by a worker in the archive', async () => {
      await openView(page, 'Signals')
      await expect(page.getByRole('button', { name: 'Export frames' })).toBeEnabled()
    })

    await test.step('an open LED is found through a serial port', async () => {
      await connectAdapter(page, uno.port)
      await openView(page, 'Board test')
      await scanSerial(page, 'PACKAGED-2')
      // The steps that need nobody come first.
      await page.getByTestId('prompt').waitFor()
      await page.keyboard.press('Escape')
      await expect(page.getByRole('list', { name: 'Findings' })).toContainText('2.5')
    })

    await test.step('both are in History', async () => {
      await openView(page, 'History')
      for (const serial of ['PACKAGED-1', 'PACKAGED-2']) await expect(page.getByText(serial).first()).toBeVisible()
    })

    const loaded = new Set(readFileSync(`/proc/${app.pid}/maps`, 'utf8').match(/\/.*\.node$/gm))
    const unpacked = join(dirname(APP), 'resources', 'app.asar.unpacked', 'node_modules')
    expect([...loaded].sort()).toEqual(
      ['@libsql', '@serialport'].map((name) => expect.stringContaining(join(unpacked, name))),
    )
    expect(readFileSync(join(dataDir, 'pinbench.log'), 'utf8')).not.toContain('Unexpected error')
  } finally {
    // In this order: an app that loses its adapter warns of the outputs as it quits, and waits for a click.
    await stopProcess(app)
    await uno.stop()
    rmSync(dataDir, { recursive: true, force: true })
  }
})
