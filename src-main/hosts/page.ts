import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs'
import { extname, join, sep } from 'node:path'
import { BenchError } from '@shared/errors'
import { PACKAGE_ROOT } from '../files/paths'

const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "img-src 'self' data:",
  "font-src 'self'",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ')

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.woff2': 'font/woff2',
}

export interface PageFile {
  headers: Record<string, string>
  body: Buffer
}

/** Finds a file of the built interface by its path in a URL, without the leading slash. */
export type PageFiles = (path: string) => PageFile | undefined

/** A path is only ever looked up in the list of files, so none can lead out of the folder. */
export function pageFiles(folder = join(PACKAGE_ROOT, 'out', 'renderer')): PageFiles {
  const files = new Map(listFiles(folder).map((file) => [file.slice(folder.length + 1).replaceAll(sep, '/'), file]))
  return (path) => {
    const file = files.get(path || 'index.html')
    if (!file || !existsSync(file)) return undefined
    const headers = {
      'Content-Type': TYPES[extname(file)] ?? 'application/octet-stream',
      'Content-Security-Policy': POLICY,
      'X-Content-Type-Options': 'nosniff',
      'Referrer-Policy': 'no-referrer',
    }
    return { headers, body: readFileSync(file) }
  }
}

function listFiles(path: string): string[] {
  const stats = statSync(path, { throwIfNoEntry: false })
  if (!stats) throw new BenchError('storage', `The interface is not built: ${path} is missing. Run "npm run build".`)
  return stats.isDirectory() ? readdirSync(path).flatMap((name) => listFiles(join(path, name))) : [path]
}
