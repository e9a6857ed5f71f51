import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from './fixtures'
import { scan } from './steps'

/** Presses keys at the next prompt once it is drawn, and waits until it has gone. */
async function answer(page, question, ...keys) {
  const prompt = await page.getByTestId('prompt').filter({ hasText: question }).elementHandle()
  await page.evaluate(() => new Promise(requestAnimationFrame))
  for (const key of keys) await page.keyboard.press(key)
  await prompt.waitForElementState('hidden')
}

async function withOwnEyes(app) {
  await app.open('test')
  await app.page.getByLabel('Simulated operator').uncheck()
  // Each question seems to have been on the screen for a second, so that the test need not wait to read it.
  await app.page.evaluate(() => {
    const now = performance.now.bind(performance)
    performance.now = () => now() - 1000
  })
}

test('turns a segment marked from the keyboard into the pin to probe, and retests with one key @both', async ({
  app,
  page,
}) => {
  await withOwnEyes(app)
  await scan(page, 'LCD-1')
  for (const question of ['lit', 'chequered', 'dark']) await answer(page, question, 'y')
  await answer(page, 'every segment on', 'Space', 'n')
  for (const question of ['blank', 'exactly', 'exactly', 'exactly']) await answer(page, question, 'y')
  await expect(page.getByTestId('verdict')).toHaveText('fail')
  // The first digit's top stroke is S3, which is pin 34 of a PCF2111C.
  await expect(page.getByRole('list', { name: 'Findings' })).toContainText('PCF2111C, pin 34 (S3)')

  await page.getByLabel('Simulated operator').check()
  await page.keyboard.press('F2')
  await expect(page.getByTestId('verdict')).toHaveText('pass')
  await expect(page.getByRole('region', { name: 'Verdict' })).toContainText('LCD-1')
})

test('names the chips that a plan leaves out: before the run, beside its pass, and in History', async ({ app }) => {
  writeFileSync(
    join(app.dataDir, 'current-plan.yaml'),
    JSON.stringify({
      version: 1,
      plan: {
        version: 1,
        name: 'Short',
        steps: [
          { run: 'lcd.frequency', limits: { 'Frame frequency': { max: 200 } } },
          { run: 'ccd.dac', limits: { Offset: { min: -50 } } },
        ],
      },
    }),
  )
  const page = await app.start()
  const caveats = page.getByRole('region', { name: 'Caveats' })
  const expected =
    /PCA9922: the whole chip.*PCA9901: the whole chip.*"Frame frequency" \(at most 200.*"Offset" \(at least -50/
  await app.open('test')
  await expect(caveats).toContainText(expected)
  await scan(page, 'SHORT-1')
  await expect(page.getByRole('region', { name: 'Verdict' })).toContainText(/pass.*PCA9922 and PCA9901 not tested/)
  await expect(caveats).toContainText(expected)
  await page.getByRole('link', { name: 'Record and reports' }).click()
  await expect(page.getByRole('row', { name: /SHORT-1/ })).toContainText('Not tested: PCA9922, PCA9901')
  await expect(caveats).toContainText(expected)
})
