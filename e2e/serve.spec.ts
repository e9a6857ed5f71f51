import { launchServer, stopProcess } from '../test/processes'
import { expect, test } from './fixtures'

test('the page says when its socket drops, and catches up once it is back', async ({ page }) => {
  let isCut = false
  let socket
  await page.routeWebSocket(/api$/, (opened) => (isCut ? opened.close() : (socket = opened).connectToServer()))
  await page.reload()
  await expect(page.getByRole('navigation')).toBeVisible()

  isCut = true
  await socket.close()
  const notice = page.getByRole('alertdialog', { name: 'lost its link' })
  await expect(notice).toBeVisible()
  await page.keyboard.press('Escape')
  await page.keyboard.press('Escape')
  await expect(notice).toBeVisible()

  isCut = false
  await expect(notice).toBeHidden()
})

test('the page says what to do when the server has stopped @full', async ({ page, dataDir }) => {
  const server = await launchServer(dataDir)
  const tab = await page.context().newPage()
  await tab.goto(server.url)
  await expect(tab.getByRole('navigation')).toBeVisible()
  await stopProcess(server.process)
  await expect(tab.getByRole('alertdialog')).toContainText('start it again')
})
