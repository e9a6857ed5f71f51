// The user is faster than the bench. Answers are held back on the WebSocket, so this runs in the browser alone.
import { join } from 'node:path'
import type { Page } from '@playwright/test'
import { ROOT } from '../test/needs'
import { expect, test } from './fixtures'
import { whenShown } from './launch'
import { button, enter, openCapture } from './views'

/** Reloads the page. From the first call of `method` on, all that the bench sends waits for `release` or `cut`. */
async function holdFrom(page: Page, method: string) {
  let held: (string | Buffer)[] | undefined
  let onAsked: (link) => void
  let isSpent = false
  const asked = new Promise<{ release(): void; cut(): Promise<void> }>((resolve) => (onAsked = resolve))
  await page.routeWebSocket(/api$/, (socket) => {
    const bench = socket.connectToServer()
    const take = () => {
      const messages = held ?? []
      held = undefined
      return messages
    }
    bench.onMessage((message) => (held ? held.push(message) : socket.send(message)))
    socket.onMessage((message) => {
      if (!isSpent && JSON.parse(String(message)).name === method) {
        isSpent = true
        held = []
        onAsked({
          release: () => take().forEach((each) => socket.send(each)),
          cut: () => socket.close().then(take),
        })
      }
      bench.send(message)
    })
  })
  await page.reload()
  await whenShown(page)
  return { asked }
}

test('the board cannot be edited before its library has come @full', async ({ app, page }) => {
  const { asked } = await holdFrom(page, 'setup.library')
  await app.open('setup?part=board')
  const { release } = await asked
  await expect(page.getByRole('region', { name: 'Wiring' })).toBeVisible()
  await expect(page.getByRole('combobox').or(page.getByRole('switch'))).toHaveCount(0)
  release()
  await page.getByLabel('Part', { exact: true }).selectOption('pcf2100c')
  await expect(page.getByLabel('Glass', { exact: true })).toHaveValue('duplex-5')
})

test('the library is asked for again when the link has lost it @full', async ({ app, page }) => {
  const { asked } = await holdFrom(page, 'setup.library')
  await app.open('setup?part=board')
  await (await asked).cut()
  await expect(page.getByRole('option', { name: 'Two LCD drivers' })).toBeAttached()
})

test('an edit made while the board is applied is kept @full', async ({ app, page }) => {
  const { asked } = await holdFrom(page, 'drafts.apply')
  await app.open('setup?part=board')
  await page.getByLabel('Name').fill('First')
  await button(page, 'Apply').click()
  const { release } = await asked
  await page.getByLabel('Name').fill('Second')
  release()
  await expect(page.getByText('The board is applied.')).toBeVisible()
  await expect(page.getByLabel('Name')).toHaveValue('Second')
  await expect(page.getByText('Board changed, not applied')).toBeVisible()
})

test('an edit made while the plan is applied is kept @full', async ({ app, page }) => {
  const { asked } = await holdFrom(page, 'drafts.apply')
  await app.open('setup?part=plan')
  await page.getByLabel('Plan name').fill('First')
  await button(page, 'Apply').click()
  const { release } = await asked
  await page.getByLabel('Plan name').fill('Second')
  release()
  await expect(button(page, 'Generate from the board')).toBeEnabled()
  // The bench answers in order, so this answer follows the one to Apply.
  await page.keyboard.press('Escape')
  await expect(page.getByText('All outputs are off')).toBeVisible()
  await expect(page.getByLabel('Plan name')).toHaveValue('Second')
  await expect(page.getByText('Plan changed, not applied')).toBeVisible()
})

test('decode settings add up when they are changed faster than they are answered @full', async ({ app, page }) => {
  const { asked } = await holdFrom(page, 'signals.configure')
  await app.open('signals')
  await openCapture(page, join(ROOT, 'test', 'fixtures', 'pcf2111-meter.csv'))
  await expect(page.getByRole('heading', { name: 'At the end' })).toBeVisible()
  await enter(page, 'Sample rate or period', '500 kHz')
  const { release } = await asked
  await page.getByLabel('Signal on CLB').selectOption('')
  await page.getByLabel('Signal on DATA').selectOption('')
  release()
  await expect(page.getByText('No channel is assigned to CLB, DATA.')).toBeVisible()
  await expect(page.getByLabel('Sample rate')).toHaveValue('500 kHz')
})
