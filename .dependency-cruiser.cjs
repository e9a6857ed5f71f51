// The import rules of the main process. They stop the lint if a folder has no layer, or if a rule matches no file.
const { readdirSync } = require('node:fs')

/** Imports point down only: a folder may use its own layer and those after it. */
const LAYERS = [
  ['hosts'],
  ['station', 'terminal', 'setup'],
  ['drafts'],
  ['products', 'coverage'],
  ['board-test', 'reports', 'signals', 'sharing'],
  ['camera', 'history'],
  ['plans'],
  ['bench'],
  ['board', 'supply'],
  ['simulation'],
  ['adapters'],
  ['chips'],
  ['camera/vision'],
  ['pins', 'files', 'threads'],
]

/** A job's API handlers and commands put it together from the others, so they belong to the second layer. */
const ENTRIES = '^src-main/(?!chips/commands)[^/]+/(handlers|commands)[./]'
const VISION = '^src-main/camera/vision/'
const TESTS = '\\.test\\.ts$'
const MODELS = '/(model|circuit|draw)\\.ts$'

const within = (folders) =>
  `^src-main/(${folders.map((each) => (each === 'camera' ? 'camera(?!/vision)' : each)).join('|')})/`

const rules = [
  { name: 'a-transport-is-imported-by-none', from: { path: '^src-main/(?!hosts/)' }, to: { path: within(LAYERS[0]) } },
  ...LAYERS.slice(2).map((layer, index) => ({
    name: 'imports-point-down',
    from: { path: within(layer), pathNot: [ENTRIES] },
    to: { path: [within(LAYERS.slice(1, index + 2).flat()), ENTRIES] },
  })),
  ...['driver', 'controls', 'steps', 'diagnosis', 'detection', 'glass-check', 'bit-order', 'sweep'].map((file) => ({
    name: 'a-driver-or-step-sees-no-model',
    from: { path: `^src-main/chips/[^/]+/${file}\\.ts$` },
    to: { path: MODELS },
  })),
  {
    name: 'judging-sees-no-simulation',
    from: { path: '^src-main/camera/judging/' },
    to: { path: ['simulat(ed|ion)', MODELS], pathNot: '^src-shared/simulation/random' },
  },
  {
    name: 'vision-sees-only-pixels',
    from: { path: VISION },
    to: { pathNot: [VISION, '^src-main/threads/', '^src-shared/(errors|camera/frame)\\.ts$'] },
  },
  { name: 'main-never-imports-the-window', from: { path: '^src-main/' }, to: { path: '^src-renderer/' } },
]

const files = readdirSync('src-main', { recursive: true }).map((file) => `src-main/${file.replaceAll('\\', '/')}`)
for (const folder of readdirSync('src-main'))
  if (!LAYERS.flat().includes(folder)) throw new Error(`Give src-main/${folder} a layer in ${__filename}.`)
for (const path of [...LAYERS.flat().map((folder) => within([folder])), ...rules.map(({ from }) => from.path)])
  if (!files.some((file) => new RegExp(path).test(file))) throw new Error(`No file matches the import rule ${path}.`)

module.exports = {
  forbidden: [
    { name: 'no-circular', from: {}, to: { circular: true } },
    ...rules.map((rule) => ({ ...rule, from: { ...rule.from, pathNot: [TESTS, ...(rule.from.pathNot ?? [])] } })),
  ].map((rule) => ({ ...rule, severity: 'error' })),
  options: { includeOnly: '^src-', tsPreCompilationDeps: true, tsConfig: { fileName: 'tsconfig.json' } },
}
