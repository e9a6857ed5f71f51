// Takes the pictures in docs/images from the desktop app. The tutorial's are of its LED sign, on an emulated Uno.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import type { Locator, Page } from '@playwright/test'
import { withDataDir } from '../benchmarks/window'
import { launchDesktop, WINDOW } from '../e2e/launch'
import { connectAdapter, openView, scanSerial } from '../e2e/steps'
import { button, inject, panel } from '../e2e/views'
import { loadBoard } from '../src-main/board/files'
import { startUnoOnPty, type PtyUno } from '../test/emulator/pty'
import { ROOT } from '../test/needs'

/** Longer than any animation, and than a question ignores its answer. */
const SETTLE_MS = 1000

async function shoot(page: Page, name: string, part: Page | Locator = page): Promise<void> {
  await page.mouse.move(0, 0)
  await page.waitForTimeout(SETTLE_MS)
  await part.screenshot({ path: join(ROOT, 'docs', 'images', `${name}.png`) })
}

async function findOpenLed(page: Page): Promise<void> {
  await inject(page, 'LED open', { Chip: '2', LED: '5' })
  await button(page, /^Faults/).click()
  await button(page, 'All on').click()
  await button(page, 'Detect faults').click()
  await shoot(page, 'led-matrix')
  await button(page, /^Faults/).click()
  await button(page, 'Clear all').click()
  await button(page, /^Faults/).click()
}

async function describeSign(page: Page): Promise<void> {
  await openView(page, 'Setup')
  await button(page, 'Board').click()
  await page.getByLabel('Name').fill('LED sign')
  for (const name of [/^LCD/, /^Blink trainer/, /^CCD front end/])
    await page.getByRole('region', { name }).getByRole('switch').click()
  const fields = { 'Chain length': '2', 'Chip designators': 'U1, U2', 'LED designators': 'D101 then +1' }
  for (const [label, text] of Object.entries(fields)) await page.getByLabel(label).fill(text)
  await page.getByLabel('Name').click()
  await shoot(page, 'setup-board')
  await shoot(page, 'wiring', panel(page, 'Wiring'))
  await button(page, 'Apply').click()
  await page.getByRole('status', { name: 'Connection' }).getByText('LED sign').waitFor()
}

async function testFaultySign(page: Page, port: string): Promise<void> {
  await button(page, 'Adapter').click()
  await connectAdapter(page, port)
  await page.getByText('The board is applied.').waitFor({ state: 'hidden' })
  await shoot(page, 'adapter')

  await openView(page, 'Board test')
  await scanSerial(page, 'PB-0042')
  const question = (text: string): Locator => page.getByTestId('prompt').filter({ hasText: text })
  await question('lit').waitFor()
  await question('lit').locator('[data-led="1.2"]').click()
  await shoot(page, 'question')
  await page.keyboard.press('n')
  for (const text of ['chequered', 'dark']) {
    await question(text).waitFor()
    await page.waitForTimeout(SETTLE_MS)
    await page.keyboard.press('y')
  }
  await button(page, /^Record repair/).waitFor()
  await shoot(page, 'verdict')
}

void withDataDir(async (dataDir) => {
  const { electron, page } = await launchDesktop(dataDir)
  let uno: PtyUno | undefined
  try {
    await page.setViewportSize(WINDOW)
    await page.emulateMedia({ colorScheme: 'dark' })
    await findOpenLed(page)

    await page.emulateMedia({ colorScheme: 'light' })
    await describeSign(page)
    uno = await startUnoOnPty({
      hex: readFileSync(join(ROOT, 'resources', 'firmware', 'pinbench-atmega328p.hex'), 'utf8'),
      board: loadBoard(join(dataDir, 'board.yaml')),
      faults: ['led-open:1.2'],
    })
    await testFaultySign(page, uno.port)
  } finally {
    // The app goes first: without its adapter, it would stay open to warn that outputs may be on.
    await electron.close()
    await uno?.stop()
  }
})
