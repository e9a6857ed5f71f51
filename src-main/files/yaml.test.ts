import { expect, it } from 'vitest'
import { DEMO } from '../../test/models'
import { parseBoard } from '../board/files'
import { generatePlan, parsePlan } from '../plans/plan'
import { readUpload } from './upload'
import { formatYaml } from './yaml'

const HEAD = 'version: 1\nname: Mine\n'
const parse = (text) => parsePlan(Buffer.from(text), 'mine.yaml', DEMO)
const times = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join('')
const steps = (count) => `${HEAD}steps:\n${'  - run: wiring\n'.repeat(count)}`
const aliased = (count) => `${HEAD}steps:\n  - &same { run: wiring }\n${'  - *same\n'.repeat(count)}`
const manyKeys = steps(1) + times(20_000, (index) => `k${index}: 1\n`)

it('takes 200 steps, and 100 repeats of one', () => {
  expect(parse(steps(200)).steps).toHaveLength(200)
  expect(parse(aliased(100)).steps).toEqual(Array(101).fill({ run: 'wiring' }))
})

it.each([
  ['201 steps', steps(201), 'line 3: steps: a plan has at most 200 steps'],
  ['a step aliased 150 times', aliased(150), 'line 105: *same is repeated more than the limit of 100 times'],
  ['20,000 keys', manyKeys, 'more than the limit of 30,000 names and values'],
  [
    'aliases of aliases',
    `${HEAD}a0: &a0 x\n${times(12, (index) => `a${index + 1}: &a${index + 1} [${`*a${index},`.repeat(9)}]\n`)}`,
    'line 8: the file holds more than the limit of 30,000',
  ],
  ['an alias of itself', `${HEAD}steps: &all [*all]`, 'line 3: *all repeats nothing'],
  ['deep lists', `${HEAD}steps: ${'['.repeat(21)}${']'.repeat(21)}`, 'deeper than the limit of 20 levels'],
  ['a long name', `${HEAD}${'n'.repeat(1100)}: 1`, "line 3: a field's name is longer than the limit of 1,024"],
  ['a field given twice', `${steps(1)}name: Again`, 'line 5: "name" is given twice'],
  ['tabs', `${HEAD}steps:\n\t- run: wiring`, 'line 4: indent with spaces'],
  ['two documents', `${steps(1)}---\n${steps(1)}`, 'line 5: a second document'],
  [
    'a colon in a text',
    'version: 1\nname: Test: final',
    'line 2: a line is indented too far, or a text that holds ": "',
  ],
  ['a word for a list', `${HEAD}steps: wiring`, 'line 3: steps: must be a list'],
  ['a word for a step', `${HEAD}steps:\n  - wiring`, 'line 4: steps.0: must be fields'],
  ['a list for a word', `${HEAD}steps:\n  - run: [wiring]`, 'line 4: steps.0.run: must be one piece of text'],
  ['endless digits', `version: "${'1'.repeat(100_000)}\\nx\\ny"`, 'is not a clear number'],
])('refuses %s in plain words', (_kind, text, message) => {
  expect(() => parse(text)).toThrow(message)
})

it('words a limit that has no message of its own', () => {
  const board = `${HEAD}adapter: { logicVolts: 5 }\nlcd:\n  drivers: []`
  expect(() => parseBoard(Buffer.from(board), 'mine.yaml')).toThrow('line 5: lcd.drivers: must have at least 1 item.')
})

it('writes a text with line breaks on one line, and reads it back', () => {
  const plan = { ...generatePlan(DEMO), name: `A "long" name, ${'long '.repeat(20)}\nPASS  SN-2` }
  expect(formatYaml(plan).split('\n')[1]).toMatch(/^name: .*SN-2"$/)
  expect(parse(formatYaml(plan))).toEqual(plan)
})

it('leaves the thread free while a large file is read', async () => {
  const order = []
  const reading = readUpload(btoa(manyKeys), 'mine.yaml').catch(({ kind, message }) => order.push([kind, message]))
  setImmediate(() => order.push('All outputs off'))
  await reading
  expect(order).toEqual(['All outputs off', ['input', expect.stringMatching(/^mine.yaml, line \d+: .* 30,000/)]])
})

it('opens the largest plan that the limits of the steps allow', async () => {
  const count = ({ limits = {} }) => Object.keys(limits).length
  const [{ run, limits }] = generatePlan(DEMO).steps.sort((a, b) => count(b) - count(a))
  const limit = { min: 1, marginalMin: 2, marginalMax: 3, max: 4 }
  const step = { run, title: 'T', retries: 1, stopOnFail: true }
  const all = Object.fromEntries(Object.keys(limits).map((name) => [name, limit]))
  const plan = { version: 1, name: 'Mine', stopOnFail: false, steps: Array(200).fill({ ...step, limits: all }) }
  expect(parsePlan(await readUpload(btoa(JSON.stringify(plan)), 'mine.yaml'), 'mine.yaml', DEMO)).toEqual(plan)
})

it.each([
  ['1.5 nF', '-10 °C', '[1.0, "1.6"]'],
  ['1n5', '−10C', '["1.0", 1.6]'],
  ['1N5', '-10 ℃', '\n    - 1.0\n    - 1.6'],
  ['0,0015 µF', '–10,0 deg C', '[1.0,1.6]'],
  ['１５００ｐＦ', '－１０', '[１．０, １．６]'],
])('reads a capacitor of %s at %s', (capacitor, ambient, unused) => {
  const text = `${HEAD}adapter: { logicVolts: 5, seriesOhms: 220R }
ambientCelsius: ${ambient}
led:
  chain: 2
  supplyVolts: 5
  rextOhms: 910
  seriesOhms: 4R7
  unusedOutputs: ${unused}
  pins: { SDI: D2, CLK: D3, LE: D4 }
lcd:
  drivers: [{ part: pcf2111c, glass: meter }]
  supplyVolts: 5
  oscillatorOhms: 470 kΩ
  oscillatorPf: ${capacitor}
  pins: { DLEN: D7, CLB: D8, DATA: D9 }`
  expect(parseBoard(Buffer.from(text), 'mine.yaml')).toMatchObject({
    adapter: { seriesOhms: 220 },
    ambientCelsius: -10,
    led: { seriesOhms: 4.7, unusedOutputs: ['1.0', '1.6'] },
    lcd: { oscillatorOhms: 470_000, oscillatorPf: 1500 },
  })
})

it.each(['77 °F', '25°', '10³'])('does not guess at a temperature of %s', (ambient) => {
  const text = `${HEAD}ambientCelsius: ${ambient}`
  expect(() => parseBoard(Buffer.from(text), 'mine.yaml')).toThrow('is not a clear number of °C')
})

it('reads a plan pasted with its Markdown fence, and full-width letters in all but its own words', () => {
  const plan = parse('```yaml\nversion: 1\nname: Ａ\nsteps:\n  - { ｒｕｎ: ｗｉｒｉｎｇ, stopOnFail: ｙｅｓ }\n```\n')
  expect(plan).toMatchObject({ name: 'Ａ', steps: [{ run: 'wiring', stopOnFail: true }] })
})
