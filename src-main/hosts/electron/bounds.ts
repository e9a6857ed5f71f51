import { screen, type BrowserWindow, type Rectangle } from 'electron'
import { z } from 'zod'
import { messageOf } from '@shared/errors'
import { formatVersion } from '@shared/values/schema'
import { log } from '../../files/log'
import { StoredFile, yamlFormat } from '../../files/stored'

const pixels = z.int().min(-100_000).max(100_000)
const boundsSchema = z.strictObject({
  version: formatVersion(1),
  x: pixels,
  y: pixels,
  width: pixels.positive(),
  height: pixels.positive(),
  maximized: z.boolean(),
})

/** The screen that the window was on may be gone, or smaller now. */
function fitInto(area: Rectangle, bounds: Rectangle): Rectangle {
  const width = Math.min(bounds.width, area.width)
  const height = Math.min(bounds.height, area.height)
  return {
    x: Math.max(area.x, Math.min(bounds.x, area.x + area.width - width)),
    y: Math.max(area.y, Math.min(bounds.y, area.y + area.height - height)),
    width,
    height,
  }
}

/** Puts the window where it was when it last closed. Gives what to wait for before the program ends. */
export function keepBounds(window: BrowserWindow): () => Promise<void> {
  const file = new StoredFile({
    name: 'window.yaml',
    title: "The window's place",
    remedy: 'It is stored afresh when the window closes.',
    ...yamlFormat(boundsSchema),
  })
  if (file.problem) log(file.problem)
  const stored = file.problem ? undefined : file.value
  const wanted = stored ?? window.getBounds()
  window.setBounds(fitInto(screen.getDisplayMatching(wanted).workArea, wanted))
  if (stored?.maximized) window.maximize()

  let written = Promise.resolve()
  window.on('close', () => {
    written = file
      .write({ version: 1, ...window.getNormalBounds(), maximized: window.isMaximized() })
      .catch((error: unknown) => log(messageOf(error)))
  })
  return () => written
}
