import { protocol } from 'electron'
import { pageFiles } from '../page'

export const SCHEME = 'pinbench'

/** A scheme of its own keeps the page away from file://, where its origin would be the whole disk. */
export const PAGE_URL = `${SCHEME}://app/`

/** Must run before the app is ready. */
export function declarePageScheme(): void {
  protocol.registerSchemesAsPrivileged([
    { scheme: SCHEME, privileges: { standard: true, secure: true, codeCache: true } },
  ])
}

export function servePage(): void {
  const files = pageFiles()
  // `protocol.handle` would first load all of Node's fetch, which start-up then waits for.
  protocol.registerBufferProtocol(SCHEME, ({ url }, respond) => {
    const file = files(new URL(url).pathname.slice(1))
    respond(file ? { data: file.body, headers: file.headers } : { statusCode: 404, data: Buffer.alloc(0) })
  })
}
