import { ipcMain, type IpcMainEvent, type WebContents } from 'electron'
import { CHANNEL } from '@shared/api/messages'
import { logUnexpected } from '../../files/log'
import type { Service } from '../../station'
import type { Client } from '../../station/hub'
import { PAGE_URL } from './page'

/** Carries the API over IPC, for the app's own page in this one window. Each load of the page is a new client. */
export function serveWindow(contents: WebContents, starting: Promise<Service>): void {
  const isOurs = ({ sender, senderFrame }: IpcMainEvent): boolean =>
    sender === contents && senderFrame?.parent === null && senderFrame.url.startsWith(PAGE_URL)
  const report = (error: unknown): void => logUnexpected('a message from the window', error)
  let service: Service | undefined
  let client: Client | undefined

  function attach(started: Service): void {
    service = started
    client?.detach()
    client = service.attach({ send: (text) => contents.isDestroyed() || contents.send(CHANNEL, text) })
  }

  ipcMain.on(`${CHANNEL}:open`, (event) => {
    if (isOurs(event)) starting.then(attach).catch(report)
  })
  ipcMain.on(CHANNEL, (event, text: string) => {
    if (isOurs(event)) client?.receive(text).catch(report)
  })
  ipcMain.on(`${CHANNEL}:offer`, (event, path: string) => {
    if (isOurs(event)) service?.offerFile(path)
  })
  contents.on('render-process-gone', () => client?.detach())
  contents.on('destroyed', () => client?.detach())
}
