// What the specs of the shell and the four chip views share.
import { copyFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import type { Locator, Page } from '@playwright/test'
import { ROOT } from '../test/needs'
import { expect, type App } from './fixtures'

export const button = (page: Page, name: string | RegExp): Locator => page.getByRole('button', { name, exact: true })
export const field = (page: Page, name: string): Locator => page.getByRole('textbox', { name, exact: true })
export const panel = (page: Page, name: string): Locator => page.getByRole('region', { name, exact: true })
export const readout = (page: Page, name: string): Locator => page.getByRole('group', { name, exact: true })

export async function enter(page: Page, name: string, text: string): Promise<void> {
  await field(page, name).fill(text)
  await field(page, name).press('Enter')
}

/** Through the drawer, which it leaves open. */
export async function inject(page: Page, kind: string, choices: Record<string, string> = {}): Promise<void> {
  const drawer = page.getByRole('complementary', { name: 'Faults' })
  if (!(await drawer.isVisible())) await button(page, /^Faults/).click()
  for (const [name, label] of Object.entries({ Kind: kind, ...choices }))
    await drawer.getByRole('combobox', { name, exact: true }).selectOption({ label })
  await button(page, 'Inject').click()
  await expect(drawer.getByRole('listitem').last()).toContainText(kind)
}

/** A board on a 5 V Uno, from the rest of its file in YAML's one-line form. */
export async function restartWithChips(app: App, sections: string): Promise<Page> {
  writeFileSync(join(app.dataDir, 'board.yaml'), `{ version: 1, name: Sign, adapter: { logicVolts: 5 }, ${sections} }`)
  return app.restart()
}

export async function restartWithBoard(app: App, example: string): Promise<Page> {
  copyFileSync(join(ROOT, 'resources', 'boards', example), join(app.dataDir, 'board.yaml'))
  return app.restart()
}

export async function openCapture(page: Page, path: string | string[]): Promise<void> {
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), button(page, 'Open a capture').click()])
  await chooser.setFiles(path)
}
