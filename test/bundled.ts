import { createHash } from 'node:crypto'
import { existsSync, mkdirSync, renameSync, writeFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { buildSync } from 'esbuild'
import { CACHE, ROOT } from './needs'

const scripts = new Map<string, string>()

/** A TypeScript program as one script, which starts in a fifth of the time that it takes under tsx. */
export function bundled(program: string): string {
  const known = scripts.get(program)
  if (known) return known
  const [{ contents }] = buildSync({
    entryPoints: [program],
    absWorkingDir: ROOT,
    bundle: true,
    platform: 'node',
    external: ['libsql', 'serialport'],
    define: { __dirname: JSON.stringify(__dirname) },
    write: false,
  }).outputFiles
  const hash = createHash('sha256').update(contents).digest('hex').slice(0, 12)
  const script = join(CACHE, `${basename(program, '.ts')}-${hash}.cjs`)
  if (!existsSync(script)) {
    // Another test worker may start the script at any moment, so it appears whole.
    mkdirSync(CACHE, { recursive: true })
    writeFileSync(`${script}.${process.pid}`, contents)
    renameSync(`${script}.${process.pid}`, script)
  }
  scripts.set(program, script)
  return script
}
