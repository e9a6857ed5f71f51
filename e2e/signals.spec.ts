import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import type { Page } from '@playwright/test'
import { runCommand } from '../test/command'
import { ROOT } from '../test/needs'
import { appEnv } from '../test/processes'
import { expect, test } from './fixtures'
import { openCapture } from './views'

const METER = readFileSync(join(ROOT, 'test', 'fixtures', 'pcf2111-meter.csv'), 'utf8')

async function drop(page: Page, name: string, text: string) {
  await page.evaluate(
    ([name, text]) => {
      const dataTransfer = new DataTransfer()
      dataTransfer.items.add(new File([text], name))
      document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }))
    },
    [name, text],
  )
}

const rowsOf = (page: Page, list: string) => page.getByRole('grid', { name: list }).locator('tbody tr')
const glass = (page: Page, text: string) => page.getByRole('img', { name: new RegExp(`\\b${text}\\b`) })
const cursors = (page: Page) => page.getByLabel('Cursors', { exact: true })

test('channels are mapped by hand, and a broken file names its line and loses nothing @full', async ({ page }) => {
  await drop(page, 'unnamed.csv', METER.replace('DLEN,CLB,DATA', 'D0,D1,<b>D2'))
  await page.getByLabel('Decode as').selectOption('pcf2111c')
  await page.getByLabel('Signal on D0').selectOption('DLEN')
  await expect(page.getByText('No channel is assigned to CLB, DATA.')).toBeVisible()
  await page.getByLabel('Signal on D1').selectOption('CLB')
  await expect(page.getByText('No channel is assigned to DATA.')).toBeVisible()
  await page.getByLabel('Signal on <b>D2').selectOption('DATA')
  await expect(glass(page, '20481375')).toBeVisible()

  await page.getByLabel('Decode as').selectOption('pcf2112c')
  await expect(glass(page, '20481375')).toBeHidden()
  await expect(page.getByLabel('Signal on D1')).toHaveValue('CLB')
  await page.getByLabel('Decode as').selectOption('pcf2111c')
  await expect(glass(page, '20481375')).toBeVisible()
  await drop(page, 'second.csv', METER.replace('DLEN,CLB,DATA', 'D0,D1,<b>D2'))
  await expect(page.getByText('second.csv', { exact: true })).toBeVisible()
  await expect(glass(page, '20481375')).toBeVisible()

  await drop(page, 'broken.csv', METER.replace('42,1,0', '42,1,7'))
  await expect(page.getByRole('alert')).toContainText('broken.csv, line 5: CLB is "7"')
  await expect(rowsOf(page, 'Frames')).toHaveCount(16)
})

test('a long import shows progress and can be cancelled @full @both', async ({ page, app, dataDir }) => {
  const path = join(dataDir, 'long.csv')
  writeFileSync(path, `; Samplerate: 1 MHz\nCTRL\n${'0\n'.repeat(6e7)}`)
  await app.open('signals')
  await openCapture(page, path)
  await expect(page.getByRole('progressbar', { name: 'Reading long.csv' })).toBeVisible()
  await page.getByRole('button', { name: 'Cancel' }).click()
  await expect(page.getByRole('progressbar')).toBeHidden()
  await expect(page.getByText('No pin activity yet')).toBeVisible()

  await openCapture(page, join(ROOT, 'test', 'fixtures', 'sigrok-meter.sr'))
  await expect(rowsOf(page, 'Frames')).toHaveCount(2)
})

test('the Signals view @both', async ({ app, page }) => {
  await test.step("the bench's own activity is decoded, and marked as simulated", async () => {
    await page.getByRole('button', { name: 'All on' }).click()
    await app.open('signals')
    await expect(rowsOf(page, 'Frames').last()).toContainText('Latch FFFFFFFFFFFFFFFF')
    await expect(page.getByRole('list', { name: 'Channels' })).toContainText(/OE\s*commanded\s*SDO\s*sampled/)
    await expect(page.getByText('Exact times from the simulated board')).toBeVisible()
  })

  await test.step('a dropped capture lists its frames, shows the glass at each, and is exported', async () => {
    await app.open('led')
    await drop(page, 'meter.csv', METER)
    await expect(rowsOf(page, 'Frames')).toHaveCount(16)
    await expect(glass(page, '20481375')).toBeVisible()

    await expect(async () => {
      await page.getByRole('application').click({ position: { x: 60, y: 55 } })
      await expect(rowsOf(page, 'Frames').first()).toHaveAttribute('aria-selected', 'true', { timeout: 500 })
    }).toPass()

    await page.getByLabel('Search the frames').fill('70000001')
    await expect(rowsOf(page, 'Frames')).toHaveCount(1)
    await rowsOf(page, 'Frames').press('Enter')
    await expect(page.getByRole('heading', { name: 'After frame 4' })).toBeVisible()
    await expect(glass(page, '20')).toBeVisible()

    const frames = await app.download(() => page.getByRole('button', { name: 'Export frames' }).click())
    expect([frames.name, String(frames.bytes).trim().split('\n').length]).toEqual(['meter-frames.csv', 17])
    const vcd = await app.download(() => page.getByRole('button', { name: 'Export VCD' }).click())
    await drop(page, 'again.vcd', String(vcd.bytes))
    await expect(page.getByText('again.vcd')).toBeVisible()
    await expect(glass(page, '20481375')).toBeVisible()
  })

  await test.step('a short CLB LOW is flagged at its edge, and is only doubtful at a slower sample rate', async () => {
    await drop(page, 'short.csv', METER.replace('0.000078', '0.000080'))
    await expect(rowsOf(page, 'Violations')).toHaveText([/0\.084 ms.*CLB.*tWL.*was 4 µs; the minimum is 5 µs/])
    await rowsOf(page, 'Violations').click()
    await expect(cursors(page)).toHaveText('A 0.080 ms · B 0.084 ms · B − A = 4 µs ± 1 µs')
    await page.getByRole('application').press('b')
    await expect(cursors(page)).toContainText('B 0.096 ms')

    await page.getByLabel('Sample rate').fill('500 kHz')
    // An Enter this soon after the B would end a scan.
    await page.getByLabel('Sample rate').blur()
    await expect(page.getByText('16 frames, no violation, 1 doubtful')).toBeVisible()
    await page.getByRole('button', { name: 'Margins' }).click()
    await expect(page.getByRole('row', { name: /^tWH/ })).toContainText('not checkable')
  })
})

test("a failed step's stored trace shows what SDO reported @full", async ({ page, app, dataDir }) => {
  const run = ['run', '--serial', 'B-17', '--fault', 'led-open:2.5', '--json']
  const { stdout } = await runCommand(run, { env: appEnv(dataDir) })
  const step = JSON.parse(stdout).steps.findIndex(({ outcome }: { outcome: string }) => outcome === 'fail')
  await app.open(`signals?run=1&step=${step}`)
  await expect(page.getByText('B-17')).toBeVisible()
  await expect(rowsOf(page, 'Frames').filter({ hasText: 'SDO reports 2.5 open or short' }).first()).toBeVisible()
})

test("the CCD view shows a capture's video, and names the faulty pin @full", async ({ page }, testInfo) => {
  const file = testInfo.outputPath('video.vcd')
  await runCommand(['ccd', 'video', file, '--fault', 'ccd-stuck-low:ADC8'])
  await page.evaluate('location.hash = "#/ccd"')
  await page.getByText('Captured video').waitFor()
  await openCapture(page, file)
  await expect(page.getByRole('list', { name: 'Video findings' })).toContainText('ADC8 (pin 33) is stuck LOW')
  await expect(page.getByText('Solid: the capture')).toBeVisible()
})
