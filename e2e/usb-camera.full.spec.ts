// The simulated board, through the real capture path: Chromium's fake USB camera plays a file that is written over.
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { demoBoard } from '../src-main/board/files'
import { liveScene, videoFile } from '../test/camera-server'
import { sessionOf } from '../test/camera-trials'
import { expect, test } from './fixtures'
import { launchDesktop, WINDOW } from './launch'
import { openView, testBoard } from './steps'
import { button, inject, panel } from './views'

const KEYS = ['led', 'lcd', 'blink'] as const

test('teaches through getUserMedia, passes a good board, rings an open output, and asks when covered @both', async ({
  host,
  dataDir,
}) => {
  test.skip(host !== 'electron', 'needs the fake camera of the desktop app')
  test.slow()
  const board = demoBoard()
  const atRest = sessionOf(board).rig.models()
  let models = Object.fromEntries(KEYS.map((key) => [key, atRest.model(key).state()]))
  const scene = liveScene(board, async () => models)
  const path = join(dataDir, 'camera.y4m')
  const first = await scene.frame()
  const video = videoFile(path, first)
  video.write(first)

  const switches = ['--use-fake-device-for-media-stream', `--use-file-for-fake-video-capture=${path}`]
  const { electron, page } = await launchDesktop(dataDir, switches)
  let isFilming = true
  const filming = (async () => {
    await page.exposeFunction('onTopics', (changed) => (models = { ...models, ...changed }))
    await page.evaluate((keys) => {
      window['pinbench'].open((text) => {
        const { topics = {} } = JSON.parse(text)
        const changed = keys.flatMap((key) => (topics[key] ? [[key, topics[key].model]] : []))
        if (changed.length) window['onTopics'](Object.fromEntries(changed))
      })
    }, KEYS)
    for (; isFilming; await sleep(50)) video.write(await scene.frame())
  })()

  try {
    await page.setViewportSize(WINDOW)
    await openView(page, 'Setup')
    await button(page, 'Camera').click()
    await button(page, 'USB camera').click()
    await expect(page.getByLabel('Live picture')).toHaveJSProperty('videoWidth', first.width)
    const microphone = () => navigator.mediaDevices.getUserMedia({ audio: true, video: true }).catch(({ name }) => name)
    expect(await page.evaluate(microphone)).toBe('NotAllowedError')
    await button(page, 'Teach').click()
    await expect(panel(page, 'Teaching').getByText('camera', { exact: true })).toHaveCount(3, { timeout: 300_000 })
    await expect(button(page, 'Teach')).toBeEnabled()

    await openView(page, 'Board test')
    await page.getByLabel('Simulated operator').uncheck()
    scene.place({ boardSeed: 1 })
    await testBoard(page, 'GOOD-1', 'pass')

    scene.place({ boardSeed: 2 })
    await inject(page, 'LCD output open', { Output: 'S7' })
    await testBoard(page, 'OPEN-2', 'fail')
    await expect(page.getByRole('group', { name: 'What to repair' })).toContainText('S7 does not light its segments')
    const photo = page.getByRole('img', { name: 'Photo. All on: S7/BP2, S7/BP1 ringed' })
    await expect(photo).toHaveJSProperty('naturalWidth', first.width)
    await page.getByRole('link', { name: 'Record and reports' }).click()
    await expect(panel(page, 'Record').getByRole('img', { name: /S7\/BP1 ringed/ })).toBeVisible()

    await openView(page, 'Board test')
    scene.place({ mishap: 'covered' })
    await page.keyboard.press('F2')
    await expect(page.getByTestId('prompt')).toContainText('The camera could not judge: it does not find the board')
    await expect(page.getByRole('img', { name: 'What the camera saw' })).toBeVisible()
  } finally {
    isFilming = false
    await filming
    await electron.close()
    video.close()
  }
})
