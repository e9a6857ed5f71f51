import { join } from 'node:path'
import { BrowserWindow } from 'electron'
import { log } from '../../files/log'
import { resourcePath } from '../../files/paths'

/** A page that dies sooner than this after a reload would only die again. */
const RELOAD_GAP_MS = 10_000

/** Hidden, until it has its remembered bounds. */
export function createWindow(): BrowserWindow {
  const window = new BrowserWindow({
    title: 'Pinbench',
    icon: process.platform === 'darwin' ? undefined : resourcePath('icons', 'window.png'),
    show: false,
    width: 1366,
    height: 768,
    minWidth: 960,
    minHeight: 600,
    webPreferences: {
      preload: join(__dirname, '..', 'preload', 'preload.js'),
      contextIsolation: true,
      sandbox: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  })

  // The bench lives in this process, so a new page takes up where the dead one was.
  let reloadedMs = -Infinity
  window.webContents.on('render-process-gone', (_event, { reason }) => {
    log(`The window's process ended: ${reason}`)
    if (reason === 'clean-exit' || performance.now() - reloadedMs < RELOAD_GAP_MS) return
    reloadedMs = performance.now()
    setImmediate(() => window.isDestroyed() || window.reload())
  })
  return window
}
