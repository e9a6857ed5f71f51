import { availableParallelism } from 'node:os'
import { defineConfig } from '@playwright/test'
import type { Host } from './e2e/fixtures'
import { has } from './test/needs'
import { IS_FULL_RUN } from './test/samples'

const hosts: Host[] = has('electron') ? ['browser', 'electron'] : ['browser']
/** Every other spec can run in both hosts. Those tagged @both use what differs: files, keys, ports, quitting. */
const ONLY_IN = { browser: ['serve.spec.ts', 'late-answers.spec.ts'], electron: ['desktop.spec.ts'] }
/** Their rigs take seconds to compile, so the quick run does not even load them. */
const FULL_SPECS = '*.full.spec.ts'

// The specs run the built app: `npm run build` first, as `npm test` does.
export default defineConfig<object, { host: Host }>({
  testDir: 'e2e',
  workers: Math.min(4, availableParallelism()),
  // Only a failure waits these out, so they are long enough for a very busy machine.
  timeout: 300_000,
  expect: { timeout: 60_000 },
  forbidOnly: Boolean(process.env.CI),
  // A test whose title ends in @full is a slower variant of one that `npm test` runs, here or among the unit tests.
  grepInvert: IS_FULL_RUN ? undefined : /@full/,
  reporter: 'list',
  projects: [
    ...hosts.map((host) => ({
      name: host,
      use: { host },
      // Windows on one display take the keyboard from each other.
      workers: host === 'electron' ? 1 : undefined,
      testIgnore: [...ONLY_IN[host === 'browser' ? 'electron' : 'browser'], ...(IS_FULL_RUN ? [] : [FULL_SPECS])],
    })),
    // .ci/check-package builds that app and names it.
    ...(process.env.PINBENCH_PACKAGED_APP ? [{ name: 'packaged', testMatch: '*.packaged.ts' }] : []),
  ],
})
