// The manual's commands run, its sample files open, and its links lead somewhere.
import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { glassSchema } from '@shared/chips/pcf21xxc/schema'
import { parseBoard } from '../src-main/board/files'
import { parseYaml } from '../src-main/files/yaml'
import { parsePlan } from '../src-main/plans/plan'
import { cliInScratch } from './cli'
import { DEMO } from './models'

/** Every page of the project, wherever it lies. */
const PAGES = [
  'README.md',
  'CONTRIBUTING.md',
  ...['docs', 'benchmarks', 'resources', 'src-main', 'test'].flatMap((folder) =>
    readdirSync(folder, { recursive: true })
      .filter((file) => file.endsWith('.md'))
      .map((file) => join(folder, file)),
  ),
]

const read = (page) => readFileSync(page, 'utf8').replaceAll('\r\n', '\n')
const blocks = (page, language) =>
  [...read(page).matchAll(new RegExp(`^\`\`\`${language}\n([^]*?)^\`\`\``, 'gm'))].map(([, body]) => body)
const anchors = (page) =>
  [...read(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  )

describe.each(PAGES)('%s', (page) => {
  const { folder, pinbench } = cliInScratch()
  for (const samples of ['resources', 'test/fixtures']) cpSync(samples, join(folder, samples), { recursive: true })

  // A command that is meant to find something ends in "# exits 1".
  const commands = blocks(page, 'sh').flatMap((block) => [
    ...block.matchAll(/^(?:npx )?pinbench (.*?)(?:\s+#.*?(?:exits (\d))?)?$/gm),
  ])
  it.each(commands.map(([, line, exitCode]) => [line, Number(exitCode ?? 0)]))(
    'runs pinbench %s',
    async (line, exitCode) => {
      const [first, ...words] = line.match(/"[^"]*"|\S+/g).map((word) => word.replaceAll('"', ''))
      const { status, stderr } = await pinbench(first, ...words)
      expect(status, stderr).toBe(exitCode)
    },
  )

  it.each(blocks(page, 'yaml'))('opens sample file %#', (sample) => {
    const bytes = Buffer.from(sample)
    const open = /^steps:/m.test(sample)
      ? () => parsePlan(bytes, page, DEMO)
      : /^adapter:/m.test(sample)
        ? () => parseBoard(bytes, page)
        : () => parseYaml(bytes, glassSchema, page).value
    expect(open().version).toBe(1)
  })

  it('has no broken link', () => {
    const links = [...read(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)]
    const broken = links.filter(([, file, anchor]) => {
      const target = file ? join(dirname(page), file) : page
      return !existsSync(target) || (anchor && !anchors(target).includes(anchor))
    })
    expect(broken.map(([link]) => link)).toEqual([])
  })
})
