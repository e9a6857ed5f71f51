import { app, clipboard, dialog, Menu, shell, type BrowserWindow, type MenuItemConstructorOptions } from 'electron'
import { CHANNEL, type BenchMessage } from '@shared/api/messages'
import { VIEW_TITLES } from '@shared/station/views'
import { logPath } from '../../files/log'
import { dataDir } from '../../files/paths'
import { APP_VERSION } from '../../files/version'
import type { Service } from '../../station'
import { diagnostics } from '../../station/handlers'

const SEPARATOR = { type: 'separator' } as const

export function buildMenu(window: BrowserWindow, service: Service): Menu {
  const tell = (message: string, detail: string): void =>
    void dialog.showMessageBox(window, { type: 'error', message, detail })

  const send = (message: BenchMessage): void => window.webContents.send(CHANNEL, JSON.stringify(message))

  /** The page does as for Esc, and says what is still on. The bench is told directly too, in case the page hangs. */
  async function allOff(): Promise<void> {
    send({ allOff: true })
    const reply = await service.call('bench.allOff', undefined)
    if (!reply.ok && reply.kind !== 'aborted') tell('The outputs could not be switched off', reply.message)
  }

  async function open(path: string): Promise<void> {
    const problem = await shell.openPath(path)
    if (problem) tell(`${path} could not be opened`, problem)
  }

  const views = Object.entries(VIEW_TITLES).map(([view, label], index) => ({
    label,
    accelerator: `CommandOrControl+${index + 1}`,
    click: () => send({ view }),
  }))
  const onMac = (...items: MenuItemConstructorOptions[]): MenuItemConstructorOptions[] =>
    process.platform === 'darwin' ? items : []

  app.setAboutPanelOptions({ applicationName: 'Pinbench', applicationVersion: APP_VERSION, copyright: 'MIT licence' })
  return Menu.buildFromTemplate([
    ...onMac({ role: 'appMenu' }),
    {
      label: '&Bench',
      submenu: [
        // The page handles the key itself, as it does in a browser.
        { label: 'All outputs off', accelerator: 'Esc', registerAccelerator: false, click: allOff },
        SEPARATOR,
        { role: process.platform === 'darwin' ? 'close' : 'quit' },
      ],
    },
    { label: '&Edit', role: 'editMenu' },
    {
      label: '&View',
      submenu: [
        ...views,
        SEPARATOR,
        { role: 'zoomIn' },
        { role: 'zoomOut' },
        { role: 'resetZoom' },
        { role: 'togglefullscreen' },
        SEPARATOR,
        { role: 'reload' },
        { role: 'toggleDevTools', visible: !app.isPackaged },
      ],
    },
    ...onMac({ role: 'windowMenu' }),
    {
      label: '&Help',
      role: 'help',
      submenu: [
        { label: 'Copy diagnostics', click: () => clipboard.writeText(diagnostics(service.bench)) },
        { label: 'Open log', click: () => open(logPath()) },
        { label: 'Open data folder', click: () => open(dataDir()) },
        SEPARATOR,
        { label: 'About Pinbench', role: 'about' },
      ],
    },
  ])
}
