import { join } from 'node:path'
import { RunStore } from '../src-main/history/sqlite/store'
import { storeRun } from '../test/sample-runs'
import { expect, test } from './fixtures'
import { openView, scan, testBoard } from './steps'
import { button, field, inject, panel, readout } from './views'

const verdict = (page) => page.getByTestId('verdict')

/** Counts the notes that the page plays from here on. */
function listen(page) {
  return page.evaluateHandle(() => {
    const heard = { notes: 0 }
    OscillatorNode.prototype.start = () => void heard.notes++
    OscillatorNode.prototype.stop = () => undefined
    return heard
  })
}

test('takes a scan from a field, and no answer from a scan, a double-click or a second Y @both', async ({ page }) => {
  await openView(page, 'Board test')
  await page.getByLabel('Simulated operator').uncheck()
  await field(page, 'Operator').fill('Ann')
  await scan(page, 'PB-1')
  const prompt = page.getByTestId('prompt')
  await expect(prompt).toContainText('every LED lit')
  await expect(field(page, 'Operator')).toHaveValue('Ann')

  const heard = await listen(page)
  await expect(button(page, /^Yes/)).toBeEnabled()
  await button(page, /^Yes/).focus()
  await scan(page, 'Y1NY')
  await expect(page.getByText('Y1NY was scanned during')).toBeVisible()
  expect((await heard.jsonValue()).notes).toBeGreaterThan(0)
  await page.reload()
  await expect(prompt).toContainText('every LED lit')

  // The second press comes as soon as the next question has been drawn.
  for (const [next, press] of [
    ['chequered', 'click'],
    ['dark', 'y'],
  ]) {
    const pressed = page.waitForFunction(
      ([next, press]) => {
        const card = document.querySelector('[data-testid=prompt]')
        if (!card?.textContent.includes(next)) return false
        if (press === 'click') card.querySelector('button.primary').click()
        else dispatchEvent(new KeyboardEvent('keydown', { key: press }))
        return true
      },
      [next, press],
    )
    await button(page, /^Yes/).click()
    await pressed
    await expect(prompt).toContainText(new RegExp(`${next}.*That was too soon`))
  }

  await page.keyboard.press('Escape')
  await expect(verdict(page)).toHaveText('aborted')
  await expect(page.getByText('Below is the earlier test, of PB-1')).toBeVisible()
  await page.keyboard.press('F2')
  await expect(page.getByText('it is not retested')).toBeVisible()
})

test('lets shortcuts sleep in a dialog, which keeps what was typed and changes nothing on Cancel', async ({ page }) => {
  await inject(page, 'LED open')
  await openView(page, 'Board test')
  await field(page, 'Operator').fill('Ann')
  await testBoard(page, 'A-1', 'fail')
  await page.keyboard.press('F4')
  await field(page, 'By').fill('Bob')
  await field(page, 'Note').fill('Cold joint')
  for (const key of ['F2', 'Control+1']) await page.keyboard.press(key)
  await scan(page, 'A-2')
  await expect(page.getByRole('dialog')).toContainText('The scan was not taken')
  await expect(field(page, 'Note')).toHaveValue('Cold joint')
  await button(page, 'Cancel').click()
  await expect(field(page, 'Operator')).toHaveValue('Ann')
  await expect(verdict(page)).toHaveText('fail')
})

test('opens the scanned board in History, and no other', async ({ app }) => {
  const store = RunStore.open(join(app.dataDir, 'records.db'))
  for (const serial of ['L-1', 'L-75.2']) storeRun(store, 'pass', { serial })
  store.close()
  await app.open('history')
  const { page } = app
  const heading = panel(page, 'Record').getByRole('heading').first()
  await page.getByRole('row', { name: /L-75/ }).click()
  await page.getByRole('combobox', { name: 'Verdict' }).selectOption('fail')
  const save = button(page, 'Save HTML report')
  await save.evaluate((it) => it.addEventListener('click', () => (document.title = 'Saved')))
  await save.focus()
  await scan(page, 'L-1')
  await expect(heading).toHaveText('L-1')
  await expect(page).toHaveTitle('Pinbench')

  await scan(page, 'L-7')
  await expect(page.getByRole('alert')).toContainText('No run of L-7 was found')
  await expect(heading).toBeHidden()
})

test('Esc turns all off with a list open, and drops a value that was not sent @both', async ({ app, page }) => {
  await button(page, 'All on').click()
  await expect(readout(page, 'LEDs lit')).toContainText(/lit\s*64 of 64/)
  await page.keyboard.press('Control+9')
  const list = page.getByRole('combobox', { name: 'Kind' })
  await list.focus()
  await scan(page, 'PCA-1')
  await expect(page.getByRole('alert')).toContainText('PCA-1 was not taken')
  await expect(list.locator('option:checked')).toHaveText('LED open')
  await list.click()
  await page.keyboard.press('Escape')
  await expect(readout(page, 'LEDs lit')).toContainText(/lit\s*0 of 64/)

  await openView(page, 'CCD front end')
  const code = field(page, 'DAC code')
  const ways = [() => page.keyboard.press('Escape'), () => button(page, 'All outputs off').click()]
  if (app.electron)
    ways.push(() => app.electron.evaluate(({ Menu }) => Menu.getApplicationMenu().items[0].submenu.items[0].click()))
  await code.fill('0')
  await code.press('Enter')
  // Nothing but a value that is sent shows on the slider.
  await page.getByRole('slider', { name: 'DAC code' }).evaluate((slider) => {
    new MutationObserver(() => slider.value === '255' && (document.title = 'Sent')).observe(slider, {
      attributes: true,
    })
  })
  for (const turnOff of ways) {
    await code.fill('255')
    await turnOff()
    await expect(code).toHaveValue('0')
    await page.getByRole('heading', { level: 1 }).click()
  }
  await expect(page).toHaveTitle('Pinbench')
})
