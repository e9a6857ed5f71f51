// What a user does in the window, for the specs, the benchmarks and the screenshot.
import { expect, type Page } from '@playwright/test'

export async function openView(page: Page, title: string): Promise<void> {
  await page.getByRole('navigation', { name: 'Views' }).getByRole('link', { name: title }).click()
  await page.getByRole('heading', { level: 1, name: title }).waitFor()
}

/**
 * Sends keys to wherever the focus is, as a barcode scanner does. They carry a scanner's time stamps, however
 * slowly a busy machine delivers them.
 */
export async function scan(page: Page, serial: string): Promise<void> {
  const session = await page.context().newCDPSession(page)
  const startS = Date.now() / 1000
  const press = (key: string, index: number): Promise<unknown>[] => {
    const event = { key, timestamp: startS + index / 10_000 }
    const more = key === 'Enter' ? { text: '\r', windowsVirtualKeyCode: 13 } : { text: key }
    return [
      session.send('Input.dispatchKeyEvent', { type: 'keyDown', ...event, ...more }),
      session.send('Input.dispatchKeyEvent', { type: 'keyUp', ...event }),
    ]
  }
  await Promise.all([...serial, 'Enter'].flatMap(press))
  await session.detach()
}

/** In the Board test view. */
export async function scanSerial(page: Page, serial: string): Promise<void> {
  await page.getByRole('textbox', { name: 'Serial' }).fill(serial)
  await page.keyboard.press('Enter')
  await expect(page.getByRole('region', { name: 'Verdict' }).or(page.getByTestId('prompt')).first()).toBeVisible()
}

/** In the Board test view, with the simulated operator. */
export async function testBoard(page: Page, serial: string, verdict: string): Promise<void> {
  await scanSerial(page, serial)
  await page.waitForFunction(
    (serial) => {
      const banner = document.querySelector('[aria-label=Verdict]')
      return banner?.textContent?.includes(serial) && !banner.querySelector('progress')
    },
    serial,
    { polling: 50 },
  )
  await expect(page.getByTestId('verdict')).toHaveText(verdict)
}

/** Leaves an LED walking at 60 frames a second, and the CCD view open with its charts live. */
export async function startLiveLoad(page: Page): Promise<void> {
  await openView(page, 'LED matrix')
  await page.getByLabel('Rate').first().fill('60')
  await page.keyboard.press('Enter')
  await page.getByRole('button', { name: 'Walk' }).click()
  await expect(page.getByRole('button', { name: 'Walk' })).toHaveAttribute('aria-pressed', 'true')
  await openView(page, 'CCD front end')
  const write = page.getByRole('button', { name: 'Write starting values' })
  if (await write.isVisible()) await write.click()
  await expectLiveCharts(page)
}

export async function expectLiveCharts(page: Page): Promise<void> {
  const videoLine = page.getByRole('img', { name: 'ADC codes along one video line' })
  const picture = (): Promise<string> => videoLine.evaluate((canvas: HTMLCanvasElement) => canvas.toDataURL())
  await expect.poll(picture).not.toBe(await picture())
}

/** Connects to an Uno that runs the Pinbench firmware. */
export async function connectAdapter(page: Page, port: string): Promise<void> {
  await openView(page, 'Setup')
  await page.getByRole('radio', { name: /^Pinbench/ }).check()
  await page.getByRole('textbox', { name: 'Port' }).fill(port)
  await page.getByRole('button', { name: 'Connect', exact: true }).click()
  await expect(page.getByRole('status', { name: 'Connection' })).toContainText('Connected')
}
