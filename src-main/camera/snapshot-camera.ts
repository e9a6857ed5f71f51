import { get as getPlain } from 'node:http'
import { get as getSecure } from 'node:https'
import { BenchError } from '@shared/errors'
import { FRAME_TIMEOUT_MS, WALL_CLOCK, type Camera } from './camera'

const MOST_MEGABYTES = 20

/** Its error never repeats the address, which may hold a password. */
export function snapshotUrl(address: string): URL {
  try {
    const url = new URL(address.trim())
    decodeURIComponent(url.username + url.password)
    if (url.protocol === 'http:' || url.protocol === 'https:') return url
  } catch {
    // Refused below.
  }
  throw new BenchError('input', "A camera's snapshot address must be a whole http:// or https:// address.")
}

function download(url: URL, abort: AbortSignal, timeoutMs: number): Promise<Buffer> {
  let timer: NodeJS.Timeout
  return new Promise<Buffer>((resolve, reject) => {
    const options = { signal: abort, headers: { Accept: 'image/jpeg, image/png', 'Cache-Control': 'no-cache' } }
    const fail = (what: string): void => {
      reject(abort.aborted ? abort.reason : new BenchError('link', `The camera at ${url.host} ${what}.`))
      request.destroy()
    }
    const request = (url.protocol === 'https:' ? getSecure : getPlain)(url, options, (response) => {
      const { statusCode, headers } = response
      response.on('error', () => fail('broke off its picture'))
      if (statusCode === 401 || statusCode === 403)
        return fail('wants a name and password: http://name:password@host/…')
      // A redirect is not followed: the station asks no other address than the one that it was given.
      if (statusCode !== 200) return fail(`answered with status ${statusCode}, and no picture`)
      if (headers['content-type']?.startsWith('multipart/'))
        return fail('sends a video stream. Give the address of one picture')
      const chunks: Buffer[] = []
      let length = 0
      response.on('end', () => resolve(Buffer.concat(chunks)))
      response.on('data', (chunk: Buffer) => {
        chunks.push(chunk)
        if ((length += chunk.length) > MOST_MEGABYTES * 1e6) fail(`sends more than ${MOST_MEGABYTES} MB`)
      })
    })
    request.on('error', ({ code }: NodeJS.ErrnoException) => fail(`cannot be reached (${code})`))
    timer = setTimeout(() => fail(`gave no picture within ${timeoutMs / 1000} s`), timeoutMs)
  }).finally(() => clearTimeout(timer))
}

/** A phone or network camera that gives a PNG or JPEG at each request. Only its host is ever named. */
export function snapshotCamera(address: string, timeoutMs = FRAME_TIMEOUT_MS): Camera {
  const url = snapshotUrl(address)
  return {
    ...WALL_CLOCK,
    description: `Camera at ${url.host}`,
    frame: async (abort) => ({ file: await download(url, abort, timeoutMs) }),
  }
}
