import { PassThrough } from 'node:stream'
import { afterEach, expect, it, vi } from 'vitest'
import { textPattern } from '@shared/chips/pcf21xxc/text'
import { DEMO } from '../../../test/models'
import { terminalOperator } from './terminal-operator'

afterEach(() => vi.restoreAllMocks())

const GLASS = {
  question: 'Is it so?',
  picture: { kind: 'lcd', driver: 0, pattern: textPattern(DEMO.lcd.glassMaps.meter, '12') },
}
const LEDS = { question: 'Is it so?', picture: { kind: 'led', picture: [1, 0, 0, 0, 0, 0, 0, 0] } }

/** Types a line at each question, and ends the input when there is none left. */
async function ask(prompt, lines, abort = new AbortController().signal) {
  const input = new PassThrough()
  let shown = ''
  vi.spyOn(process, 'stdin', 'get').mockReturnValue(input)
  vi.spyOn(process.stderr, 'write').mockImplementation((text) => {
    shown += text
    if (text.endsWith(' ') && !abort.aborted)
      setImmediate(() => (lines.length ? input.write(`${lines.shift()}\n`) : input.end()))
    return true
  })
  return { answer: await terminalOperator(DEMO)(prompt, { abort }), shown }
}

it('draws the glass, and asks again until it hears yes or no', async () => {
  const { answer, shown } = await ask(GLASS, ['', 'maybe', 'Y'])
  expect(answer).toEqual({ yes: true, wrong: [] })
  expect(shown).toMatch(/ {2}\| {2}_\|\n +\| \|_\n/)
})

it('takes wrong places as a technician names them, and refuses one that is not there', async () => {
  expect((await ask(GLASS, ['n', '9g', '1a, high S7/BP1'])).answer).toEqual({
    yes: false,
    wrong: ['S3/BP2', 'S32/BP1', 'S7/BP1'],
  })
  expect((await ask(LEDS, ['no', '2.5 7.0'])).answer).toEqual({ yes: false, wrong: ['2.5', '7.0'] })
})

it('gives no answer when the input ends, or the test is stopped', async () => {
  expect((await ask(LEDS, [])).answer).toBeNull()
  expect((await ask(LEDS, [], AbortSignal.abort())).answer).toBeNull()
})
