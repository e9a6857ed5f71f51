import { UPLOAD_CHUNK_BYTES } from '@shared/signals/api'
import { toBase64 } from '../components/files'
import { call } from '../link/api'
import { desktopBridge } from '../link/transport'

/** Enough that the page, the bench and its worker are all busy at once. */
const CHUNKS_UNDER_WAY = 3

async function sendChunks(id: number, file: File): Promise<void> {
  const underWay: Promise<void>[] = []
  for (let at = 0; at < file.size; at += UPLOAD_CHUNK_BYTES) {
    const base64 = await toBase64(file.slice(at, at + UPLOAD_CHUNK_BYTES)).catch(async () => {
      await call('signals.cancel')
      throw new Error(`Cannot read ${file.name}: it is a folder, or it has changed or moved.`)
    })
    const parsing = call('signals.importChunk', { id, base64 })
    // They are awaited in order, so the first failure is the one shown. The others only follow from it.
    parsing.catch(() => undefined)
    if (underWay.push(parsing) === CHUNKS_UNDER_WAY) await underWay.shift()
  }
  for (const parsing of underWay) await parsing
}

/** Hands a file to the bench, as a capture or as a further file of the one that it `follows`. */
export async function upload(file: File, follows?: number): Promise<number> {
  const id = await call('signals.beginImport', { name: file.name, bytes: file.size, follows })
  // Copying a file from the page takes ten times as long as parsing it, so the bench reads it itself where it can.
  if (desktopBridge()?.offer(file)) await call('signals.importOffered', { id })
  else await sendChunks(id, file)
  return id
}
