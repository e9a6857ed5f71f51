import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { test as base, chromium, expect, type Browser, type ElectronApplication, type Page } from '@playwright/test'
import { startCommand } from '../test/command'
import { appEnv, SERVED_URL, stopProcess } from '../test/processes'
import { browserOptions } from './browser'
import { launchDesktop, whenShown, WINDOW } from './launch'

export { expect }

export type Host = 'browser' | 'electron'

export interface SavedFile {
  name: string
  bytes: Buffer
}

/** One running Pinbench, in either host. */
interface Instance {
  page: Page
  electron?: ElectronApplication
  download(trigger: () => Promise<unknown>): Promise<SavedFile>
  stop(signal?: 'SIGKILL'): Promise<void>
}

/** A headless browser draws in software anyway, and a process for that costs more than the drawing. */
const FEWER_PROCESSES = ['--disable-gpu', '--in-process-gpu']

async function inBrowser(browser: Browser, dataDir: string): Promise<Instance> {
  const server = startCommand(['serve'], { env: appEnv(dataDir) })
  const [url, context] = await Promise.all([server.printed(SERVED_URL), browser.newContext({ viewport: WINDOW })])
  const page = await context.newPage()
  await page.goto(url)
  return {
    page,
    async download(trigger) {
      const [download] = await Promise.all([page.waitForEvent('download'), trigger()])
      return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) }
    },
    async stop(signal) {
      await context.close()
      await server.stop(signal)
    },
  }
}

async function inElectron(dataDir: string): Promise<Instance> {
  const { electron, page } = await launchDesktop(dataDir)
  const child = electron.process()
  await page.setViewportSize(WINDOW)
  return {
    page,
    electron,
    async download(trigger) {
      // Giving the download a path stands in for the save dialog, which Playwright cannot reach.
      const path = join(mkdtempSync(join(dataDir, 'download-')), 'file')
      const saving = await electron.evaluateHandle(({ session }, path) => {
        const name = new Promise<string>((resolve) =>
          session.defaultSession.once('will-download', (_event, item) => {
            item.setSavePath(path)
            item.once('done', () => resolve(item.getFilename()))
          }),
        )
        return { name }
      }, path)
      await trigger()
      return { name: await saving.evaluate(({ name }) => name), bytes: readFileSync(path) }
    },
    stop: (signal) => (signal || child.exitCode !== null ? stopProcess(child, signal) : electron.close()),
  }
}

/** Pinbench with a data folder of its own. It starts with the `page` fixture, or when a test first opens or starts it. */
export class App {
  /** Console errors, uncaught errors and policy violations. A test that expects some takes them out. */
  readonly errors: string[] = []
  private running?: Instance

  constructor(
    readonly dataDir: string,
    private readonly launch: () => Promise<Instance>,
  ) {}

  private get instance(): Instance {
    if (!this.running) throw new Error('The app is not running. Start it, or take the `page` fixture.')
    return this.running
  }

  get isRunning(): boolean {
    return Boolean(this.running)
  }

  get page(): Page {
    return this.instance.page
  }

  /** Undefined in the browser. */
  get electron(): ElectronApplication | undefined {
    return this.instance.electron
  }

  async start(): Promise<Page> {
    this.running = await this.launch()
    const { page } = this
    await whenShown(page)
    const note = (message: { type(): string; text(): string }) =>
      message.type() === 'error' && this.errors.push(message.text())
    ;(await page.consoleMessages()).forEach(note)
    this.errors.push(...(await page.pageErrors()).map(String))
    page.on('console', note).on('pageerror', (error) => this.errors.push(String(error)))
    return page
  }

  async stop(signal?: 'SIGKILL'): Promise<void> {
    await this.running?.stop(signal)
    this.running = undefined
  }

  /** Quits, or is killed, and starts again on the same data folder. Use the page that it returns from then on. */
  async restart(signal?: 'SIGKILL'): Promise<Page> {
    await this.stop(signal)
    return this.start()
  }

  /** Goes to a route, such as `led` or `history?run=1`. */
  async open(route: string): Promise<void> {
    if (!this.running) await this.start()
    await this.page.evaluate((hash) => (location.hash = hash), `#/${route}`)
  }

  /** The file that `trigger` makes the app save. */
  download(trigger: () => Promise<unknown>): Promise<SavedFile> {
    return this.instance.download(trigger)
  }

  log(): string {
    const path = join(this.dataDir, 'pinbench.log')
    return existsSync(path) ? readFileSync(path, 'utf8') : ''
  }

  /** For a test that causes an unexpected error on purpose. */
  clearLog(): void {
    rmSync(join(this.dataDir, 'pinbench.log'))
  }
}

interface Fixtures {
  /** Override it, or fill it in a fixture of your own, to start the app on stored data. */
  dataDir: string
  app: App
}

export const test = base.extend<Fixtures, { host: Host; sharedBrowser: Browser | undefined }>({
  host: ['browser', { option: true, scope: 'worker' }],
  sharedBrowser: [
    async ({ host }, use) => {
      const browser =
        host === 'browser' ? await chromium.launch({ ...(await browserOptions()), args: FEWER_PROCESSES }) : undefined
      await use(browser)
      await browser?.close()
    },
    { scope: 'worker' },
  ],
  dataDir: async ({ host }, use) => {
    const folder = mkdtempSync(join(tmpdir(), `pinbench-${host}-`))
    await use(folder)
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 })
  },
  app: async ({ sharedBrowser, dataDir }, use, testInfo) => {
    const app = new App(dataDir, () => (sharedBrowser ? inBrowser(sharedBrowser, dataDir) : inElectron(dataDir)))
    await use(app)
    if (app.isRunning && testInfo.status !== testInfo.expectedStatus)
      await app.page.screenshot({ path: testInfo.outputPath('failed.png'), timeout: 5000 }).catch(() => undefined)
    await app.stop()
    expect(app.errors, 'errors in the window').toEqual([])
    expect(app.log(), 'the log').not.toContain('Unexpected error')
  },
  page: async ({ app }, use) => use(app.isRunning ? app.page : await app.start()),
})
