import { spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { join } from 'node:path'
import { has, ROOT } from '../test/needs'
import { appEnv } from '../test/processes'
import { expect, test } from './fixtures'
import { requireElectron, ROOT_SWITCHES } from './launch'
import { connectAdapter, openView } from './steps'
import { startUno } from './uno'

const choose = (app, label) =>
  app.electron.evaluate(({ Menu }, label) => {
    const items = Menu.getApplicationMenu().items.flatMap(({ submenu }) => submenu.items)
    items.find((item) => item.label === label).click()
  }, label)

const bounds = (app) => app.electron.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].getBounds())

// Starting Electron takes longer than any of these steps.
test('the desktop app is closed in, and has its menu', async ({ app, page }) => {
  await test.step('the page is sandboxed, and has the bridge and nothing of Node', async () => {
    const preferences = await app.electron.evaluate(({ webContents }) =>
      webContents.getAllWebContents()[0].getLastWebPreferences(),
    )
    expect(preferences).toMatchObject({ sandbox: true, contextIsolation: true, nodeIntegration: false })
    expect(
      await page.evaluate(() => [typeof window.require, typeof window.process, Object.keys(window.pinbench)]),
    ).toEqual(['undefined', 'undefined', ['open', 'send', 'offer']])
  })

  await test.step('every permission but the camera is denied', async () => {
    expect(await page.evaluate(() => Notification.requestPermission())).toBe('denied')
    const stateOf = (name) => page.evaluate(async (name) => (await navigator.permissions.query({ name })).state, name)
    expect(await Promise.all(['camera', 'microphone', 'geolocation'].map(stateOf))).toEqual([
      'granted',
      'denied',
      'denied',
    ])
  })

  await test.step('the menu switches all outputs off', async () => {
    await page.getByRole('button', { name: 'All on' }).click()
    await expect(page.locator('[data-led].lit')).toHaveCount(64)
    await choose(app, 'All outputs off')
    await expect(page.locator('[data-led].lit')).toHaveCount(0)
  })

  await test.step('the menu opens each view of the rail', async () => {
    const links = await page.getByRole('navigation', { name: 'Views' }).getByRole('link').all()
    expect(links).toHaveLength(8)
    for (const link of links.reverse()) {
      await choose(app, (await link.innerText()).split('\n')[0].trim())
      await expect(link).toHaveAttribute('aria-current', 'page')
    }
  })

  await test.step('the menu copies the diagnostics and opens the log', async () => {
    await choose(app, 'Copy diagnostics')
    await expect
      .poll(() => app.electron.evaluate(({ clipboard }) => clipboard.readText()))
      .toMatch(/^Pinbench .*Electron/)

    const opened = await app.electron.evaluateHandle(({ shell }) => {
      const paths = []
      shell.openPath = async (path) => (paths.push(path), '')
      return paths
    })
    await choose(app, 'Open log')
    expect(readFileSync((await opened.jsonValue())[0], 'utf8')).toContain('Adapter: sim, connected')
  })

  await test.step('a second instance hands over to the first, and Electron keeps its files in the data folder', async () => {
    const second = spawn(requireElectron(), [...ROOT_SWITCHES, ROOT], { env: appEnv(app.dataDir), timeout: 30_000 })
    expect(await once(second, 'exit')).toEqual([0, null])
    expect(app.log().match(/Started/g)).toHaveLength(1)
    const folders = await app.electron.evaluate(({ app }) => [app.getPath('userData'), app.getPath('sessionData')])
    for (const folder of folders) expect(folder).toContain(app.dataDir)
  })

  await test.step('the bench takes no call from another window', async () => {
    const say = (words) =>
      `pinbench.send('${JSON.stringify({ id: -1, name: 'app.logError', input: { message: words } })}')`
    await app.electron.evaluate(
      async ({ BrowserWindow, ipcMain }, { preload, url, script }) => {
        const other = new BrowserWindow({ show: false, webPreferences: { preload } })
        await other.loadURL(url)
        const arrived = new Promise((resolve) => ipcMain.once('pinbench', resolve))
        await Promise.all([arrived, other.webContents.executeJavaScript(script)])
        other.destroy()
      },
      { preload: join(ROOT, 'out/preload/preload.js'), url: page.url(), script: say('from the other') },
    )
    await page.evaluate(say('from our own'))
    await expect.poll(() => app.log()).toContain('from our own')
    expect(app.log()).not.toContain('from the other')
    app.clearLog()
  })

  await test.step('the page cannot leave, open a window, reach a server or run inline script', async () => {
    let requests = 0
    const server = createServer((_request, response) => response.end(String(++requests)))
    await once(server.listen(0, '127.0.0.1'), 'listening')
    const before = page.url()
    const navigation = await app.electron.evaluateHandle(({ webContents }) => ({
      wasStopped: new Promise((resolve) =>
        webContents.getAllWebContents()[0].once('will-navigate', (event) => resolve(event.defaultPrevented)),
      ),
    }))

    const outcome = await page.evaluate(async (url) => {
      document.head.append(Object.assign(document.createElement('script'), { textContent: 'window.ran = true' }))
      const fetched = await fetch(url, { mode: 'no-cors' }).catch(() => 'refused')
      const opened = window.open(url)
      location.href = url
      return { ran: 'ran' in window, fetched, opened }
    }, `http://127.0.0.1:${server.address().port}/`)

    expect(outcome).toEqual({ ran: false, fetched: 'refused', opened: null })
    expect(await navigation.evaluate(({ wasStopped }) => wasStopped)).toBe(true)
    expect([requests, page.url(), app.electron.windows().length]).toEqual([0, before, 1])
    expect(app.errors.splice(0).join()).toContain('Content Security Policy')
    server.close()
  })
})

test('a page whose process has died comes back, with the bench as it was @full', async ({ app, page }) => {
  await page.getByRole('button', { name: 'Checker' }).click()
  await expect(page.locator('[data-led].lit')).toHaveCount(32)
  // Playwright gives up on a page that has crashed, so the main process looks at the new one.
  const lit = await app.electron.evaluate(async ({ webContents }) => {
    const [contents] = webContents.getAllWebContents()
    process.kill(contents.getOSProcessId(), 'SIGKILL')
    await new Promise((resolve) => contents.once('did-finish-load', resolve))
    return contents.executeJavaScript(`new Promise(function look(resolve) {
      const count = document.querySelectorAll('[data-led].lit').length
      count ? resolve(count) : setTimeout(look, 20, resolve)
    })`)
  })
  expect(lit).toBe(32)
})

test('the window comes back where it was and onto the screen if that place is gone @full', async ({ app }) => {
  await app.start()
  const moved = { x: 20, y: 40, width: 1000, height: 640 }
  await app.electron.evaluate(({ BrowserWindow }, to) => BrowserWindow.getAllWindows()[0].setBounds(to), moved)
  await expect.poll(() => bounds(app)).toEqual(moved)
  await app.restart()
  expect(await bounds(app)).toEqual(moved)

  await app.stop()
  const file = join(app.dataDir, 'window.yaml')
  writeFileSync(file, readFileSync(file, 'utf8').replace('x: 20', 'x: 30000'))
  await app.start()
  const { x, width } = await bounds(app)
  const edges = await app.electron.evaluate(({ screen }) =>
    screen.getAllDisplays().map(({ bounds: b }) => b.x + b.width),
  )
  expect(x + width).toBeLessThanOrEqual(Math.max(...edges))
})

test('a damaged window file is set aside, and the app opens @full', async ({ app }) => {
  writeFileSync(join(app.dataDir, 'window.yaml'), 'version: 1\nwidth: [')
  await app.start()
  await app.restart()
  expect(readdirSync(app.dataDir).filter((name) => name.endsWith('.unread'))).toHaveLength(1)
})

test('Ctrl-C in the terminal closes the bench in order, however often it comes', async ({ app }) => {
  test.skip(process.platform === 'win32', 'Windows has no such signal')
  await app.start()
  const child = app.electron.process()
  const repeat = setInterval(() => child.kill('SIGINT'), 2)
  await once(child, 'exit')
  clearInterval(repeat)
  expect(app.log()).toContain('Stopped')
})

test('a data folder that cannot be made is named as the reason for not starting @full', async ({ app }) => {
  test.skip(process.platform !== 'linux', 'elsewhere the message is a dialog, which waits')
  writeFileSync(join(app.dataDir, 'file'), '')
  const env = appEnv(join(app.dataDir, 'file', 'data'))
  const { status, stderr } = spawnSync(requireElectron(), [...ROOT_SWITCHES, ROOT], { env, timeout: 30_000 })
  expect([status, String(stderr)]).toEqual([1, expect.stringContaining('part of its path is a file')])
})

test('on hardware the computer stays awake, and a log-off waits until the outputs are dark @full', async ({
  app,
  page,
}) => {
  test.skip(!has('socat'), 'needs socat')
  const uno = await startUno()
  const lit = async () => (await uno.state()).models.led.lit
  const power = () =>
    app.electron.evaluate(({ powerSaveBlocker, webContents }) => ({
      // Blockers are numbered from 0.
      blockers: [0, 1, 2, 3].filter((id) => powerSaveBlocker.isStarted(id)).length,
      throttled: webContents.getAllWebContents()[0].getBackgroundThrottling(),
    }))
  /** Only Windows sends the event, so the test does. */
  const logOffIsDelayed = () =>
    app.electron.evaluate(({ BrowserWindow }) => {
      let isDelayed = false
      BrowserWindow.getAllWindows()[0].emit('query-session-end', { preventDefault: () => (isDelayed = true) })
      return isDelayed
    })
  try {
    await connectAdapter(page, uno.port)
    expect(await power()).toEqual({ blockers: 1, throttled: false })
    await page.getByRole('button', { name: 'Simulation', exact: true }).click()
    await expect.poll(power).toEqual({ blockers: 0, throttled: true })
    expect(await logOffIsDelayed()).toBe(false)

    await connectAdapter(page, uno.port)
    await openView(page, 'LED matrix')
    await page.getByRole('button', { name: 'All on' }).click()
    await expect.poll(lit).toEqual(Array(8).fill(0xff))
    const closed = app.electron.waitForEvent('close')
    expect(await logOffIsDelayed()).toBe(true)
    await closed
    expect(await lit()).toEqual(Array(8).fill(0))
  } finally {
    await uno.stop()
  }
})
