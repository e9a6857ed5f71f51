// The order is the safety: through the emulated Uno and the fake Rigol.
import { readFileSync } from 'node:fs'
import { describe, expect, it, onTestFinished } from 'vitest'
import { findingsOf } from '@shared/board-test/run'
import { openSerialAdapter } from '../../src-main/adapters/serial'
import { Bench } from '../../src-main/bench/bench'
import { loadBoard } from '../../src-main/board/files'
import { runPlan } from '../../src-main/board-test/runner'
import { resourcePath } from '../../src-main/files/paths'
import { FakeNumato } from '../adapters/fake-numato'
import { RELEASED_HEX, testOnUno } from '../firmware/rig'
import { FIRMATA_BOOT_NS, FIRMATA_HEX, has } from '../needs'
import { inFullRun, IS_FULL_RUN, samples } from '../samples'
import { tryEndings } from './endings'
import { startFakeRigol } from './fake-rigol'
import { poweredBoard, poweredUno, quickBoard } from './rig'

const IDLE = [{ run: 'power.idle' }]

async function start(options = {}, prepare = (rig) => rig) {
  const rig = await poweredUno(options)
  onTestFinished(rig.stop)
  prepare(rig)
  await rig.connect()
  return rig
}

function expectSafe({ rigol, raised, witness }) {
  expect([rigol.output.isOn, raised(), witness.highWithoutPower]).toEqual([false, [], []])
}

describe('a board test', { timeout: 120_000 }, () => {
  it('passes a good board, with the supply set and read back before it is switched on', async () => {
    const rig = await start({ board: IS_FULL_RUN ? poweredBoard() : quickBoard() })
    const run = await testOnUno(rig)
    expect(run.verdict, run.steps.flatMap(({ notes }) => notes).join()).toBe('pass')
    expect(run.steps.map((step) => step.run)).toEqual(expect.arrayContaining(['power.idle', 'led.current']))
    expect(rig.rigol.output.startedAt).toEqual([{ volts: 5, amps: 1.5 }])
    expect(rig.rigol.heard.filter((line) => /SOUR|,ON/.test(line)).slice(0, 5)).toEqual([
      ':SOUR1:VOLT 5.000',
      ':SOUR1:CURR 1.500',
      ':SOUR1:VOLT?',
      ':SOUR1:CURR?',
      ':OUTP CH1,ON',
    ])
    expectSafe(rig)
  })

  it('names the chip that has 470 Ω in place of 910 Ω', async () => {
    // The fault halves a resistor, so the others are made 3 % too large, which must pass.
    const fitted = { ...quickBoard(), led: { ...quickBoard().led, rextOhms: 940 } }
    const rig = await start({ fitted, faults: ['led-value:2.R_EXT,0.5'] })
    const run = await testOnUno(rig)
    expect(run.verdict).toBe('fail')
    expect(findingsOf(run)).toMatchObject([{ place: '2', chip: 'PCA9922 #2', pin: 'pin 15 (R_EXT)' }])
    expectSafe(rig)
  })

  it('switches a shorted board off before any pin is driven, and passes the next', async () => {
    const rig = await start({ faults: ['rail-short'] })
    const run = await testOnUno(rig)
    expect([run.verdict, findingsOf(run)[0].summary]).toEqual(['fail', expect.stringContaining('rail shorted')])
    expect(rig.witness.drives).toBe(0)
    expectSafe(rig)
    rig.uno.board.setFaults([])
    expect((await testOnUno(rig, IDLE)).verdict).toBe('pass')
  })

  it('fails a line that shorts during the last step, and passes the next board', async () => {
    const rig = await start()
    const steps = [{ run: 'prompt', prompt: 'Is the label on?' }]
    const operator = async () => (rig.uno.board.setFaults(['stuck-high:SDI']), { yes: true, wrong: [] })
    const run = await runPlan(rig.bench.session, { version: 1, name: 'Label', stopOnFail: false, steps }, { operator })
    expect([run.verdict, findingsOf(run).map(({ summary }) => summary)]).toEqual(['fail', ['SDI is held HIGH']])
    expectSafe(rig)

    rig.uno.board.setFaults(['rail-short'])
    expect(findingsOf(await testOnUno(rig, IDLE))).toMatchObject([{ place: 'rail' }])
    rig.uno.board.setFaults([])
    expect((await testOnUno(rig, IDLE)).verdict).toBe('pass')
  })

  it('blames no line of a board that gets no power, though the last board had one shorted', async () => {
    const rig = await start({ faults: ['stuck-high:SDI'] })
    expect((await testOnUno(rig, IDLE)).verdict).toBe('fail')
    rig.uno.board.setFaults([])
    Object.assign(rig.rigol.output, { volts: 3, maxVolts: 4 })
    const run = await testOnUno(rig, IDLE)
    expect([run.verdict, findingsOf(run)]).toEqual(['error', []])
  })

  it('never switches on a supply that did not take its setting', async () => {
    const rig = await start({}, ({ rigol }) => (rigol.output.maxVolts = 4))
    const run = await testOnUno(rig)
    expect([run.verdict, run.steps.at(-1).notes[0]]).toEqual(['error', expect.stringContaining('is set to 12 V')])
    expect(rig.rigol.output.startedAt).toEqual([])
  })

  it('is an error that says so if the supply cannot be switched off, and the pins are let go', async () => {
    const rig = await start()
    rig.rigol.onCommand = (line) => (rig.rigol.isSilent ||= line === ':MEAS:CURR? CH1')
    const run = await testOnUno(rig)
    expect([run.verdict, run.steps.at(-1).notes[0]]).toEqual(['error', expect.stringMatching(/^THE SUPPLY MAY STILL/)])
    expect([rig.raised(), rig.bench.session.power.status]).toEqual([[], 'unknown'])

    Object.assign(rig.rigol, { isSilent: false, onCommand: undefined })
    await rig.bench.session.allOff()
    expect(rig.bench.unsafe).toBeUndefined()
    expectSafe(rig)
  })

  it('switches off after a lost link, and says that the pins are out of reach', async () => {
    const rig = await start()
    rig.rigol.onCommand = (line) => line === ':MEAS:CURR? CH1' && rig.loseLink()
    expect((await testOnUno(rig)).verdict).toBe('error')
    expect(rig.rigol.output.isOn).toBe(false)
    expect(rig.bench.powerAlarm).toContain('PINS MAY STILL BE HIGH')
  })

  it('leaves nothing on, however and whenever it ends', { timeout: 600_000 }, async () => {
    const runs = samples(5, 120)
    const { unsafe, wrongVerdict, endedEarly } = await tryEndings(runs)
    expect([unsafe, wrongVerdict]).toEqual([[], []])
    expect(endedEarly).toBeGreaterThanOrEqual(runs / 2)
  })
})

describe.for([
  ['this firmware', true, () => ({})],
  ...inFullRun(
    ['the released firmware', true, () => ({ hex: RELEASED_HEX })],
    ['StandardFirmata', has('firmata'), () => ({ hex: readFileSync(FIRMATA_HEX, 'utf8'), adapter: 'firmata' })],
  ),
])('manual control on %s', { timeout: 120_000 }, ([, isThere, options]) => {
  it.skipIf(!isThere)('drives pins only between switching on and All outputs off, a short or quitting', async () => {
    const rig = await start(options(), ({ rigol, uno }) => {
      // Firmata takes seconds to start, and blinks D13 meanwhile.
      if (options().adapter) uno.skipDelays(FIRMATA_BOOT_NS)
      rigol.output.switch(true)
    })
    const { bench, uno, rigol } = rig
    const show = () => bench.chip('led').show([1, 2, 3, 4])
    expectSafe(rig)
    await expect(show()).rejects.toThrow('The board has no power')
    await bench.session.interrupt()
    expectSafe(rig)

    await bench.session.switchOn()
    await show()
    expect(uno.state().models.led.lit).toEqual([1, 2, 3, 4])
    await bench.session.allOff()
    expectSafe(rig)

    await bench.session.switchOn()
    expect(bench.chipState('led').picture).toBeNull()
    uno.board.setFaults(['rail-short'])
    await expect.poll(() => bench.powerAlarm, { timeout: 30_000 }).toMatch(/rail shorted.*switched off/)
    await expect(show()).rejects.toThrow('rail shorted')
    expectSafe(rig)

    uno.board.setFaults([])
    await bench.session.switchOn()
    expect([rigol.output.isOn, bench.powerAlarm]).toEqual([true, null])
    await bench.close()
    expectSafe(rig)
  })
})

it('drives the pins of a Numato only while the rail is on', async () => {
  const board = { ...loadBoard(resourcePath('boards', 'numato-led.yaml')) }
  board.power = { volts: board.led.supplyVolts, limitMa: 3000 }
  const numato = new FakeNumato(board, { channels: Number(board.adapter.header.slice('numato'.length)) })
  const rigol = await startFakeRigol(numato.board)
  onTestFinished(rigol.stop)
  const driven = () => numato.commands.filter((line) => line.includes('iodir')).map((line) => !/ f+$/.test(line))
  const atSwitching = []
  rigol.output.onSwitch = () => atSwitching.push(driven())
  const bench = new Bench(board, {
    supplyFor: () => rigol.address,
    openAdapter: (kind, options) => openSerialAdapter(kind, options, numato.openPort),
  })
  await bench.connect({ adapter: 'numato', port: 'fake' })
  await bench.session.switchOn()
  await bench.close()
  expect(atSwitching.map((each) => each.join())).toEqual(['false,false', 'false,false,true,false'])
})
