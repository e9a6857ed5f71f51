import js from '@eslint/js'
import vue from 'eslint-plugin-vue'
import globals from 'globals'
import ts from 'typescript-eslint'

/** Imports point down only: a layer may use the layers after it in this list. */
const LAYERS = [
  ['hosts'],
  ['reports', 'drafts'],
  ['plans', 'captures'],
  ['records'],
  ['bench'],
  ['cameras'],
  ['adapters', 'supplies'],
  ['chips'],
  ['vision'],
  ['pins', 'files', 'threads'],
]

const forbid = (files, regex, message) => ({
  files,
  ignores: ['**/*.test.ts'],
  rules: { 'no-restricted-imports': ['error', { patterns: [{ regex, message }] }] },
})
const above = (depth) => `\\.\\./(${LAYERS.slice(0, depth).flat().join('|')})/|src-renderer`

export default ts.config(
  { ignores: ['out', 'dist', 'test-results', 'playwright-report'] },
  js.configs.recommended,
  ts.configs.strict,
  vue.configs['flat/essential'],
  {
    files: ['**/*.vue'],
    languageOptions: { parserOptions: { parser: ts.parser } },
    rules: { 'vue/no-v-html': 'error' },
  },
  { languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  {
    files: ['src-*/**/*.{ts,vue}'],
    ignores: ['**/*.test.ts'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  {
    files: ['src-main/**/*.ts'],
    ignores: ['**/*.test.ts'],
    languageOptions: { parserOptions: { project: 'tsconfig.node.json' } },
    rules: { '@typescript-eslint/no-floating-promises': 'error' },
  },
  LAYERS.slice(1).map((layer, index) =>
    forbid(
      layer.map((folder) => `src-main/${folder}/**`),
      above(index + 1),
      'Imports point down only.',
    ),
  ),
  forbid(
    ['src-main/chips/*/{driver,controls,steps,diagnosis,detection,glass-check,bit-order,sweep}.ts'],
    `(model|circuit|draw)$|${above(7)}`,
    'A driver or step never sees a model.',
  ),
  forbid(
    ['src-main/plans/camera/**'],
    `simulated|(model|circuit|draw)$|${above(2)}`,
    'What judges through a camera never sees the simulation.',
  ),
  forbid(
    ['src-main/vision/**'],
    '^\\.\\./(?!threads/)|^@shared/(?!errors$|camera$)',
    'Vision sees pixels, and nothing else.',
  ),
  forbid(['src-shared/**'], '^node:|src-main|src-renderer', 'Shared code uses neither Node nor a host.'),
  forbid(['src-renderer/**'], '^node:|src-main', 'The window reaches the bench through the API alone.'),
)
