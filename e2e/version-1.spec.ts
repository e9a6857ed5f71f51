// What a release stored opens whole in the window. test/released holds the rest.
import { cpSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { parse } from 'yaml'
import { ROOT } from '../test/needs'
import { fixtureOf, recorded, releasesWith } from '../test/released/release'
import { expect, test } from './fixtures'

const STORED = join(ROOT, 'test', 'fixtures', 'version-1')
const stored = (file) => parse(readFileSync(join(STORED, file), 'utf8'))

test('a version-1 data folder opens with its board, plan, adapter and window @full @both', async ({ app }) => {
  cpSync(STORED, app.dataDir, { recursive: true })
  const page = await app.start()
  const saved = async (button) =>
    parse(`${(await app.download(() => page.getByRole('button', { name: button, exact: true }).click())).bytes}`)

  await app.open('setup')
  await expect(page.getByLabel('Port', { exact: true })).toHaveValue('COM7')
  await page.getByRole('button', { name: 'Board', exact: true }).click()
  expect(await saved('Save')).toMatchObject(stored('board.yaml'))
  await page.getByRole('button', { name: 'Test plan' }).click()
  expect(await saved('Save plan')).toMatchObject(stored('current-plan.yaml').plan)
  expect(app.log()).not.toContain('window.yaml')
})

for (const release of releasesWith('data/window.yaml'))
  test(`the window opens where release ${release} left it @full @both`, async ({ app, host }) => {
    test.skip(host !== 'electron', 'A browser places its own window.')
    cpSync(fixtureOf(release, 'data'), app.dataDir, { recursive: true })
    await app.start()
    const { x, y, width, height } = recorded(release, 'data/window.yaml')
    const bounds = await app.electron.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].getBounds())
    expect(bounds).toEqual({ x, y, width, height })
  })
