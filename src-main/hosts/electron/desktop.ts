import { setTimeout as sleep } from 'node:timers/promises'
import { app, dialog, Menu, type BrowserWindow } from 'electron'
import { messageOf } from '@shared/errors'
import { logUnexpected } from '../../files/log'
import { startService, type Service } from '../../station'
import { STOP_SIGNALS } from '../../terminal/stop-signals'
import { keepBounds } from './bounds'
import { askWhereToSave } from './downloads'
import { buildMenu } from './menu'
import { printToPdf } from './pdf'
import { darkenAtLogOff, stayAwakeOnHardware } from './power'

/** Longer than a lost link takes to show, so that only a fault in Pinbench itself cuts the closing short. */
const CLOSE_LIMIT_MS = 10_000

/** Starts the bench, and gives the window all that depends on it. */
export async function startDesktop(window: BrowserWindow): Promise<Service> {
  const boundsKept = keepBounds(window)
  window.show()
  const service = await startService({ host: 'desktop', printToPdf })
  const closeBench = (): Promise<void> => Promise.race([service.close(), sleep(CLOSE_LIMIT_MS)])

  app.on('will-quit', (event) => {
    event.preventDefault()
    void Promise.all([closeBench(), boundsKept()]).then(() => {
      const { unsafe } = service.bench
      if (unsafe) dialog.showErrorBox('The board may not be safe', unsafe.message)
      app.exit()
    })
  })
  // Electron's own handler dies at a second signal, and Ctrl-C under npm sends several.
  for (const signal of STOP_SIGNALS) process.on(signal, () => app.quit())
  darkenAtLogOff(window, service.bench, closeBench)
  process.on('unhandledRejection', (error) => logUnexpected('the background', error))
  process.on('uncaughtException', (error) => {
    logUnexpected('the main process', error)
    void closeBench().then(() => {
      dialog.showErrorBox('Pinbench has to close', `${messageOf(error)}\n\nThe log has more.`)
      app.exit(1)
    })
  })

  stayAwakeOnHardware(window, service.bench)
  askWhereToSave(window)
  Menu.setApplicationMenu(buildMenu(window, service))
  return service
}
