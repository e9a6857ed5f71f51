import { accessSync, constants } from 'node:fs'
import { join } from 'node:path'
import { app, dialog, Menu } from 'electron'
import { messageOf } from '@shared/errors'
import { causeOf, makeFolder } from '../../files/disk'
import { logUnexpected } from '../../files/log'
import { dataDir } from '../../files/paths'
import { serveWindow } from './ipc'
import { declarePageScheme, PAGE_URL, servePage } from './page'
import { lockDown } from './security'
import { createWindow } from './window'

function fail(error: unknown): void {
  logUnexpected('starting', error)
  dialog.showErrorBox('Pinbench cannot start', messageOf(error))
  app.exit(1)
}

async function start(): Promise<void> {
  await app.whenReady()
  servePage()
  const window = createWindow()
  window.on('closed', () => app.quit())
  app.on('second-instance', () => {
    if (window.isMinimized()) window.restore()
    window.focus()
  })
  // A reload in the first moments rejects this load, and is no failure.
  window.loadURL(PAGE_URL).catch(() => undefined)
  // Most of the program loads only now, while the window's own process starts.
  const service = import('./desktop').then(({ startDesktop }) => startDesktop(window))
  serveWindow(window.webContents, service)
  await service
}

/** The instance lock lives here too, so there is one instance for each data folder. */
function keepFilesInDataDir(): void {
  const folder = join(dataDir(), 'electron')
  try {
    makeFolder(folder)
    accessSync(folder, constants.W_OK)
  } catch (error) {
    throw new Error(`Cannot use the data folder ${dataDir()}: ${causeOf(error)}.`, { cause: error })
  }
  app.setPath('userData', folder)
}

try {
  keepFilesInDataDir()
  if (app.requestSingleInstanceLock()) {
    // Spares Electron from building its default menu.
    Menu.setApplicationMenu(null)
    declarePageScheme()
    lockDown()
    start().catch(fail)
  } else {
    console.log('Pinbench is already running; its window is now in front.')
    app.quit()
  }
} catch (error) {
  fail(error)
}
