import { appendFileSync, chmodSync, readdirSync, readFileSync } from 'node:fs'
import { basename, resolve } from 'node:path'
import vue from '@vitejs/plugin-vue'
import { defineConfig } from 'electron-vite'
import { require as requireSource } from 'tsx/cjs/api'

// The oldest Electron that the tests run in, 25, has these.
const NODE = 'node18'
const CHROME = 'chrome114'

const alias = { '@shared': resolve('src-shared') }

/** The notices of the libraries that are bundled in. */
const license = { fileName: 'THIRD-PARTY.md' }

/** Vite lists only the packages that scripts import, and the font comes in through a style sheet. */
function addFontLicense(_options: unknown, bundle: object): void {
  if (!Object.keys(bundle).some((file) => file.includes('inter-'))) return
  const notice = readFileSync('node_modules/@fontsource-variable/inter/LICENSE', 'utf8')
  appendFileSync(`out/renderer/${license.fileName}`, `\n## Inter (OFL-1.1)\n\n${notice}`)
}

/**
 * A `.built.ts` file reads shipped YAML into constants, and the bundle holds only their values.
 * That spares `decode` from loading zod and the YAML parser, which would triple its start-up.
 */
function inlineValues(path: string): string | undefined {
  if (!path.endsWith('.built.ts')) return undefined
  return Object.entries(requireSource(path, path))
    .map(([name, value]) => `export const ${name} = ${JSON.stringify(value)}`)
    .join('\n')
}

const workers = readdirSync('src-main', { recursive: true, encoding: 'utf8' })
  .filter((file) => file.endsWith('.worker.ts'))
  .map((file) => [basename(file, '.ts'), resolve('src-main', file)])

export default defineConfig({
  main: {
    resolve: { alias },
    // ws looks for two optional native helpers, which a bundle cannot leave unresolved.
    define: { 'process.env.WS_NO_BUFFER_UTIL': 'true', 'process.env.WS_NO_UTF_8_VALIDATE': 'true' },
    plugins: [
      { name: 'inline-values', load: inlineValues },
      { name: 'executable-cli', writeBundle: () => chmodSync('out/main/cli.js', 0o755) },
    ],
    build: {
      target: NODE,
      license,
      // Only package.json's `dependencies`, the two native modules, stay outside the bundle.
      rolldownOptions: {
        checks: { pluginTimings: false },
        input: {
          electron: resolve('src-main/hosts/electron/main.ts'),
          cli: resolve('src-main/hosts/cli/main.ts'),
          ...Object.fromEntries(workers),
        },
        output: {
          // One flat folder, so that `__dirname` finds a worker from any chunk.
          chunkFileNames: '[name]-[hash].js',
          dynamicImportInCjs: false,
          postBanner: ({ name, isEntry }) => (isEntry && name === 'cli' ? '#!/usr/bin/env node' : ''),
        },
      },
    },
  },
  preload: {
    resolve: { alias },
    build: { target: NODE, rolldownOptions: { input: { preload: resolve('src-main/hosts/electron/preload.ts') } } },
  },
  renderer: {
    root: 'src-renderer',
    resolve: { alias },
    plugins: [vue({ features: { optionsAPI: false } }), { name: 'font-license', writeBundle: addFontLicense }],
    build: { target: CHROME, minify: true, license, rolldownOptions: { input: resolve('src-renderer/index.html') } },
  },
})
