// What users stored with a release opens whole.
import { describe, expect, it } from 'vitest'
import { has, ROOT } from '../needs'
import { IS_FULL_RUN } from '../samples'
import { answerOf } from './checkout'
import { READINGS } from './readings'
import { inUsersFolder, recorded, RELEASES, releasesWith } from './release'
import { STORED_BOARDS } from './scripts'

/** Results that a release worked out wrongly. Its recordings stay as it made them, and each is put right here. */
const CORRECTIONS = {
  // One open LED failed two steps, and the Pareto counted it under both.
  '1.0 read-data.yaml': ({ history }) => {
    history.yields[1].failures.bySteps = [{ name: 'LEDs open or shorted', boards: 1 }]
  },
}

/** The quick run tests one board of each release, and starts neither PostgreSQL nor an Uno for a reading. */
const QUICK_BOARDS = ['own-glass', 'beacon']
const boards = STORED_BOARDS.filter(({ name }) => IS_FULL_RUN || QUICK_BOARDS.includes(name))

describe.each(RELEASES)('release %s', (release) => {
  async function json(line) {
    const { exit, stdout, stderr } = await inUsersFolder(release, (folder) => answerOf(ROOT, folder, `${line} --json`))
    expect(exit, stderr).toBe(0)
    return JSON.parse(stdout)
  }

  for (const { what, file, needs, read } of READINGS.filter(({ fixture }) => releasesWith(fixture).includes(release)))
    it.skipIf(needs && !(IS_FULL_RUN && has(needs)))(`its ${what} reads as the release read it`, async () => {
      const expected = recorded(release, file)
      CORRECTIONS[`${release} ${file}`]?.(expected)
      expect(await read(ROOT, release)).toMatchObject(expected)
    })

  it('a stored run is reported with every value that the release reported', async () => {
    expect(await json('history --run 2')).toMatchObject(recorded(release, 'report.yaml'))
  })

  it.each(boards.filter((board) => board.release === release))(
    'the board $name and its plan open whole, and the board passes',
    async ({ name, line }) => {
      expect(await json(line)).toMatchObject({
        verdict: 'pass',
        board: recorded(release, 'boards.yaml')[name],
        plan: recorded(release, `files/${name}.plan.yaml`),
      })
    },
  )
})
