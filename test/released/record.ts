// Records what a release answers, to the slow scripts too:
// PINBENCH_FULL_TESTS=1 tsx test/released/record.ts <its name> <a built checkout of it>
import { writeFileSync } from 'node:fs'
import { resolve } from 'node:path'
import { Document, isScalar, visit } from 'yaml'
import { apiShapes } from './api-types'
import { answerOf } from './checkout'
import { READINGS } from './readings'
import { fixtureOf, inUsersFolder, RELEASES, releasesWith } from './release'
import { play, SCRIPTS, shapesOf, STORED_BOARDS } from './scripts'
import { writtenShape } from './shape'

const [release, checkout] = [process.argv[2], resolve(process.argv[3])]

/** Parts that are alike are written once, and the innermost on one line. */
function write(file: string, value: object): void {
  const parts = new Map<string, unknown>()
  const shared = JSON.parse(JSON.stringify(value), (_, part) => {
    const text = JSON.stringify(part)
    if (typeof part !== 'object' || text.length < 80) return part
    if (!parts.has(text)) parts.set(text, part)
    return parts.get(text)
  })
  const document = new Document(shared)
  visit(document, {
    Map: (_, map) => void (map.flow = map.items.every((pair) => isScalar(pair.value))),
    Seq: (_, list) => void (list.flow = list.items.every(isScalar)),
  })
  writeFileSync(fixtureOf(release, file), document.toString({ lineWidth: 0 }))
}

async function ask(line: string): Promise<string> {
  return (await inUsersFolder(release, (folder) => answerOf(checkout, folder, line))).stdout
}

/** The flags that a command's help lists, and those of the commands under it. */
async function flagsOf(command = ''): Promise<Record<string, string[]>> {
  const help = await ask(`${command} --help`.trim())
  const section = (title: string): string => new RegExp(`^${title}:\\n((?:.+\\n)+)`, 'm').exec(help)?.[1] ?? ''
  const flags = { [command]: section('Options').match(/(?<=^ {2}(-\w, )?)--?[\w-]+/gm) ?? [] }
  for (const name of section('Commands').match(/(?<=^ {2})(?!help)\w+/gm) ?? [])
    Object.assign(flags, await flagsOf(`${command} ${name}`.trim()))
  return flags
}

async function record(): Promise<void> {
  const answers: Record<string, unknown> = {}
  for (const script of SCRIPTS.filter(({ since }) => RELEASES.indexOf(since) <= RELEASES.indexOf(release))) {
    const shapes = shapesOf(script, await play(checkout, script))
    for (const [key, shape] of Object.entries(shapes)) answers[key] = writtenShape(shape)
  }
  write('answers.yaml', answers)
  const boards: Record<string, unknown> = {}
  for (const { name, line } of STORED_BOARDS.filter((board) => board.release === release))
    boards[name] = JSON.parse(await ask(`${line} --json`)).board
  write('boards.yaml', boards)
  write('flags.yaml', await flagsOf())
  write('report.yaml', JSON.parse(await ask('history --run 2 --json')))
  const { input, output } = apiShapes(checkout)
  write('api.yaml', { input: writtenShape(input), output: writtenShape(output) })
  for (const { fixture, file, read } of READINGS)
    if (releasesWith(fixture).includes(release)) write(file, await read(checkout, release))
}

void record()
