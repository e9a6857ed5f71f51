// A script that was written against a release keeps working.
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { startCommand } from '../command'
import { has, ROOT } from '../needs'
import { appEnv } from '../processes'
import { IS_FULL_RUN } from '../samples'
import { answerOf } from './checkout'
import { inUsersFolder, recorded, RELEASES } from './release'
import { play, SCRIPTS, shapeNameOf, shapesOf } from './scripts'
import { breaks, readShape } from './shape'

const ANSWERS = RELEASES.map((release) => [release, recorded(release, 'answers.yaml')])
const ask = (line) => inUsersFolder(RELEASES[0], (folder) => answerOf(ROOT, folder, line))

for (const script of SCRIPTS)
  it.skipIf(script.isSharing && !(IS_FULL_RUN && has('postgres')))(
    `${script.name}: exits and answers as released`,
    async () => {
      const answers = await play(ROOT, script)
      for (const [index, { line, exit, holds }] of script.uses.entries()) {
        const answer = answers[index]
        expect(answer, `${line}\n${answer.stderr}`).toMatchObject({ exit, unwritten: [] })
        if (holds) expect(JSON.parse(answer.stdout), line).toMatchObject(holds)
      }
      const shapes = shapesOf(script, answers)
      for (const [release, released] of ANSWERS.slice(RELEASES.indexOf(script.since))) {
        const keys = new Set(script.uses.map((use) => shapeNameOf(script, use)).filter((key) => key in released))
        expect(new Set(Object.keys(shapes)), `what prints JSON in ${release}`).toEqual(keys)
        for (const key of keys) expect(breaks(readShape(released[key]), shapes[key], 'output'), release).toEqual([])
      }
    },
  )

it('still takes every released command and flag', async () => {
  // An unknown flag exits with 2, so any other status above shows that a flag is known.
  const lines = SCRIPTS.filter(({ isSharing }) => !isSharing).flatMap(({ uses }) =>
    uses.flatMap(({ exit, line }) => (exit === 2 ? [] : line)),
  )
  const released = RELEASES.map((release) => recorded(release, 'flags.yaml'))
  for (const command of new Set(released.flatMap(Object.keys))) {
    const used = lines.filter((line) => line.startsWith(command)).flatMap((line) => line.split(' '))
    const unused = released
      .flatMap((flags) => flags[command] ?? [])
      .filter((flag) => !used.includes(flag) && (!command || !['-h', '--help'].includes(flag)))
    if (used.length && !unused.length) continue
    const { stdout } = await ask(`${command} --help`.trim())
    expect(stdout).toContain(`Usage: pinbench ${command}`)
    expect(stdout.split(/[\s,]+/), command).toEqual(expect.arrayContaining(unused))
  }
})

it('lists the ports as JSON', async () => {
  const { exit, stdout } = await ask('ports --json')
  expect([exit, JSON.parse(stdout)]).toEqual([0, expect.any(Array)])
})

it('gives the address that it serves as JSON', () =>
  inUsersFolder(RELEASES.at(-1), async (folder) => {
    const args = 'serve --adapter sim --http-port 0 --json'.split(' ')
    const server = startCommand(args, { env: appEnv(join(folder, 'data')) })
    const json = await server.printed(/\{[^}]*\}/).finally(server.stop)
    expect(JSON.parse(json)).toMatchObject({ url: expect.stringMatching('^http://127.0.0.1:'), simulated: true })
  }))
