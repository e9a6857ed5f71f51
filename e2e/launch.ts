// Starts the built app in either host, for the tests, the benchmarks and the screenshot.
import { spawn, type ChildProcess } from 'node:child_process'
import { _electron, chromium, type ElectronApplication, type Page } from '@playwright/test'
import { findElectron, ROOT } from '../test/needs'
import { appEnv, printed, stopProcess } from '../test/processes'

export const WINDOW = { width: 1366, height: 768 }

/** Chromium refuses to run its sandbox as root. */
export const ROOT_SWITCHES = process.getuid?.() === 0 ? ['--no-sandbox'] : []

export function requireElectron(): string {
  const path = findElectron()
  if (!path) throw new Error('Electron is not installed: run "npx install-electron".')
  return path
}

/** A packaged app refuses the Node inspector that `launchDesktop` needs, so only its window is driven. */
export async function launchPackaged(path: string, dataDir: string): Promise<{ page: Page; process: ChildProcess }> {
  const child = spawn(path, [...ROOT_SWITCHES, '--remote-debugging-port=0'], { env: appEnv(dataDir), cwd: dataDir })
  try {
    const browser = await chromium.connectOverCDP(await printed(child, /ws:\/\/\S+(?=\s)/), { noDefaults: true })
    const [context] = browser.contexts()
    const page = context.pages()[0] ?? (await context.waitForEvent('page'))
    await whenShown(page)
    return { page, process: child }
  } catch (error) {
    await stopProcess(child)
    throw error
  }
}

export interface Desktop {
  electron: ElectronApplication
  page: Page
}

/** Resolves once the interface shows. Close it with `electron.close()`. */
export async function launchDesktop(dataDir: string, switches: string[] = []): Promise<Desktop> {
  requireElectron()
  const electron = await _electron.launch({ args: [...switches, ROOT], env: appEnv(dataDir), colorScheme: null })
  // An app that has lost its adapter warns of the outputs as it quits, in a box that Playwright cannot reach.
  await electron.evaluate(({ dialog }) => void (dialog.showErrorBox = (...words) => console.error(...words)))
  const page = await electron.firstWindow()
  await whenShown(page)
  return { electron, page }
}

export async function whenShown(page: Page): Promise<void> {
  await page.locator('#app > *').first().waitFor({ state: 'attached' })
}
