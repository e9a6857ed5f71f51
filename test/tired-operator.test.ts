// Random scans, answers, Esc, edits and restarts, through the window's keyboard logic and the whole service.
import fc from 'fast-check'
import { expect, it, vi } from 'vitest'
import { promptsFor } from '../src-main/chips'
import { Desk } from '../src-renderer/keyboard/desk'
import { Question, READING_MS } from '../src-renderer/keyboard/question'
import { QUIET_MS, Scanner } from '../src-renderer/keyboard/scanner'
import { samples } from './samples'
import { startStation, useDataFolder } from './station'

/** Each with its faults. The bridge shows only to the eye, at the second question. */
const BOARDS = {
  'PB-Y0777': [],
  'PB-N0778': [],
  'PB-Y0779': ['lcd-bridge:S1,S2'],
  'PB-Y0780': ['led-open:2.5'],
  'PB-N0781': ['stuck-low:OE'],
}
const PLAN = { version: 1, name: 'Line', steps: ['wiring', 'lcd.segments', 'led.detect'].map((run) => ({ run })) }
const LIGHTS = [
  ['led.show', { picture: Array(8).fill(0xff) }],
  ['lcd.show', { driver: 0, text: '1234' }],
  ['ccd.set', { dacCode: 255 }],
]

const serial = fc.constantFrom(...Object.keys(BOARDS))
const stall = fc.record({ after: fc.nat(7), ms: fc.integer({ min: 200, max: 900 }) })
const secondPress = fc.option(fc.integer({ min: 20, max: 450 }))
const action = (name, ...details) => fc.tuple(fc.constant(name), ...details)
const [light, escape, finish] = [
  action('light', fc.constantFrom(...LIGHTS)),
  action('escape'),
  action('finish', secondPress),
]
/** Single actions, and the pairs that a day is mostly made of. */
const doing = fc.oneof(
  ...[
    action('scan', serial, fc.option(stall, { freq: 2 })),
    action('answer', secondPress),
    action('edit', fc.constantFrom('board', 'plan', 'product'), fc.boolean()),
    action('restart'),
    light,
    escape,
  ].map((each) => fc.tuple(each)),
  fc.tuple(light, escape),
  fc.tuple(action('retest'), finish),
  { weight: 3, arbitrary: fc.tuple(action('scan', serial, fc.constant(null)), finish) },
)

/** A person at a bench. Key presses have a clock of their own, so that no wait is real. */
class Shift {
  nowMs = 0
  faults = []
  scannedWhole = new Set()
  isOffSaid = false
  edits = 0

  async open() {
    this.app = await startStation({ faults: this.faults })
    this.desk = new Desk({ refusal: { value: null }, refuse: () => undefined })
    this.calls = []
    this.asked = undefined
    this.scanner = new Scanner({
      scan: (scan) => this.calls.push(this.desk.scan(scan, this.start)),
      character: ({ key, timeStamp }, isAlone) => {
        if (!this.asked || !/^[yn]$/i.test(key)) return false
        if (isAlone && this.asked.question.accepts(timeStamp))
          this.calls.push(this.app.call('test.answer', { promptId: this.asked.id, yes: /y/i.test(key), wrong: [] }))
        return true
      },
    })
  }

  start = async (serial) => {
    await this.app.call('test.start', { serial, operator: '', simulatedOperator: false })
    this.isOffSaid = false
  }

  /** Until the screen shows a question or a verdict. */
  async look() {
    await Promise.all(this.calls.splice(0))
    await vi.waitUntil(() => ((this.test = this.app.topics().test), this.test.prompt || !this.test.running), {
      timeout: 60_000,
      interval: 5,
    })
    const { prompt, running, run } = this.test
    this.desk.follow(running ? run.serial : null, this.nowMs)
    if (prompt?.id === this.asked?.id) return
    this.asked = prompt ? { ...prompt, question: new Question() } : undefined
    this.asked?.question.show(this.nowMs)
  }

  pause(ms) {
    this.nowMs += ms
    if (ms > QUIET_MS) this.scanner.settle()
  }

  press(key) {
    this.scanner.press({ key, timeStamp: this.nowMs })
  }

  /** During a test the next board's label is scanned, but the board is not changed. */
  scan(serial, stall) {
    if (!this.test.running) this.app.bench.setFaults((this.faults = BOARDS[serial]))
    this.pause(6000)
    for (const [index, key] of [...serial, 'Enter'].entries()) {
      this.press(key)
      this.pause(index === stall?.after ? stall.ms : 10)
    }
    if (!stall) this.scannedWhole.add(serial)
  }

  /** Reads the question, answers truly, and may press that key again at whatever comes next. */
  async answer(againAfterMs) {
    if (!this.asked) return
    const { picture } = this.asked
    const { board, rig } = this.app.bench
    const glance = () => rig.models().model(picture.kind).state()
    const key = (await promptsFor(picture).judge(picture, board[picture.kind], { glance })).yes ? 'y' : 'n'
    this.pause(2 * READING_MS)
    this.press(key)
    if (againAfterMs === null) return this.pause(2 * QUIET_MS)
    this.pause(againAfterMs)
    await this.look()
    this.press(key)
    this.pause(2 * QUIET_MS)
  }

  async finish(againAfterMs) {
    for (let last; this.asked;) {
      // Two keys in a burst answer nothing, and the operator then presses once.
      const isRepeated = this.asked.id === last
      last = this.asked.id
      await this.answer(isRepeated ? null : againAfterMs)
      await this.look()
    }
  }

  async light(command) {
    if (this.test.running) return expect(this.app.call(...command)).rejects.toThrow('has the pins')
    await this.app.call(...command)
    this.isOffSaid = false
  }

  async escape() {
    this.isOffSaid = (await this.app.call('bench.allOff')).isOff
    await vi.waitUntil(() => !this.app.topics().test.running, { timeout: 60_000, interval: 5 })
  }

  async retest() {
    if (this.test.run) await this.desk.retest(this.test.run.serial, '', this.start)
  }

  async edit(subject, isApplied) {
    const key = { productId: 1, subject }
    const { board, plan } = this.app.topics()
    const base = { name: subject === 'plan' ? plan.plan.name : board.name }
    await this.app.call('drafts.edit', { ...key, base, value: { name: `Name ${++this.edits}` } })
    // It may be refused, during a test or for a conflict.
    if (isApplied) await this.app.call('drafts.apply', key).catch(() => undefined)
    this.app.bench.setFaults(this.faults)
  }

  async restart() {
    await this.app.close()
    await this.open()
  }

  litChips() {
    const [led, lcd, ccd] = ['led', 'lcd', 'ccd'].map((key) => this.app.bench.rig.models().model(key).state())
    const glass = lcd.drivers.some(({ visible }) => visible.bp1 || visible.bp2)
    return [led.lit.some(Boolean) && 'led', glass && 'lcd', ccd.ofdoutVolts > 0.05 && 'ccd'].filter(Boolean)
  }
}

it('lights nothing after "off", stores only whole serials, and passes no faulty board', async () => {
  const verdicts = new Set()
  const property = fc.asyncProperty(fc.array(doing, { minLength: 20, maxLength: 20 }), async (actions) => {
    useDataFolder()
    const shift = new Shift()
    await shift.open()
    await shift.app.call('plan.update', { plan: PLAN })
    for (const [name, ...details] of actions.flat()) {
      await shift.look()
      await shift[name](...details)
      await shift.look()
      if (shift.isOffSaid) expect(shift.litChips()).toEqual([])
      const { runs } = await shift.app.call('history.search', { filter: {} })
      expect(runs.filter(({ serial }) => !shift.scannedWhole.has(serial))).toEqual([])
      expect(runs.filter(({ serial, verdict }) => verdict === 'pass' && BOARDS[serial].length)).toEqual([])
      for (const { verdict } of runs) if (verdict) verdicts.add(verdict)
    }
    await shift.app.close()
  })
  await fc.assert(property, { seed: 19, numRuns: samples(4, 8), endOnFailure: true })
  expect([...verdicts].sort()).toEqual(['aborted', 'fail', 'pass'])
}, 600_000)
