// A supply that other people use. A neighbour's board is live on the Rigol's channel 2 throughout, and ours is good.
// The tests run side by side, as they mostly wait for a supply.
import { describe, expect, it, vi } from 'vitest'
import { findingsOf } from '@shared/board-test/run'
import { Bench } from '../../src-main/bench/bench'
import { runPlan } from '../../src-main/board-test/runner'
import { openSupply } from '../../src-main/supply'
import { directPort, FakeKorad } from './fake-korad'
import { startFakeRigol } from './fake-rigol'
import { startNeighbour } from './neighbour'
import { steadyLoad } from './output'
import { quickBoard } from './rig'

const IDLE_MA = 45
const BOARD = { ...quickBoard(), power: { volts: 5, limitMa: 1500, idleMa: { min: 20, max: 70 } } }
const QUESTION = { run: 'prompt', prompt: 'Is the label on?' }

function benchOn({ onTestFinished }, address, options) {
  const bench = new Bench(BOARD, {
    supplyFor: () => address,
    openSupply: (at) => openSupply(at, { lagMs: 0, ...options }),
  })
  onTestFinished(() => bench.close())
  /** `meanwhile` happens during the last step. */
  async function test(meanwhile = (): unknown => undefined, steps = [QUESTION]) {
    if (!bench.rig) await bench.connect({ adapter: 'sim' })
    const operator = async () => (await meanwhile(), { yes: true, wrong: [] })
    const run = await runPlan(bench.session, { version: 1, name: 'Idle', stopOnFail: false, steps }, { operator })
    return { verdict: run.verdict, findings: findingsOf(run), notes: run.steps.flatMap(({ notes }) => notes).join(' ') }
  }
  return { bench, test }
}

async function sharedRigol(context, options = {}) {
  const load = steadyLoad(IDLE_MA)
  const rigol = await startFakeRigol(load, options)
  const neighbour = await startNeighbour(rigol)
  context.onTestFinished(async () => {
    await rigol.stop()
    expect([neighbour.changes, rigol.unknown, rigol.output.isOn]).toEqual([[], [], false])
  })
  return { load, fake: rigol, ...benchOn(context, rigol.address, {}) }
}

async function korad(context, options = {}) {
  const load = steadyLoad(IDLE_MA)
  const fake = new FakeKorad(load, options)
  return { load, fake, ...benchOn(context, 'korad:fake', { openPort: directPort(fake) }) }
}

const blameless = (notes) => ({ verdict: 'error', findings: [], notes: expect.stringMatching(notes) })

describe.concurrent.for([
  ['a Rigol', sharedRigol],
  ['a Korad', korad],
])('%s', ([, start]) => {
  it('passes a good board, though over-current and over-voltage protection were left armed', async (context) => {
    const { fake, test } = await start(context)
    Object.assign(fake.output.ocp, { isArmed: true, level: 0.1, hasTripped: true })
    Object.assign(fake.output.ovp, { isArmed: true, level: 3.6 })
    expect((await test()).verdict).toBe('pass')
  })

  it('names a protection that is armed during the test, and trips', async (context) => {
    const { fake, load, test } = await start(context)
    const trip = () => {
      Object.assign(fake.output.ocp, { isArmed: true, level: 0.1 })
      load.milliamps = 1500
    }
    expect(await test(trip)).toEqual(blameless('over-current protection'))
  })

  it('goes off by itself when it is turned up while a question waits', async (context) => {
    const { fake, test } = await start(context)
    const turnUp = async () => {
      fake.output.volts = 7
      await vi.waitFor(() => expect(fake.output.isOn).toBe(false), { timeout: 60_000 })
    }
    expect(await test(turnUp)).toEqual(blameless('7 V'))
  })

  it('is switched off, and seen to be, when its answers come 2.5 s late', async (context) => {
    const { fake, bench, test } = await start(context)
    expect(await test(() => (fake.lateMs = 2500))).toEqual(blameless('does not answer within 2 s'))
    expect([fake.output.isOn, bench.unsafe]).toEqual([false, undefined])
    fake.lateMs = 0
    expect(await bench.session.power.supply.volts()).toBe(0)
  })
})

describe.concurrent('a Rigol', () => {
  it('passes a good board while another client selects channel 2 between our commands', async (context) => {
    const { test } = await sharedRigol(context)
    expect((await test(undefined, [{ run: 'power.idle' }])).verdict).toBe('pass')
  })

  it('leaves channel 2 at its voltage and on, though tracking was left on with both switched together', async (context) => {
    const { fake, test } = await sharedRigol(context)
    fake.output.switch(true)
    fake.tracking.fill(true)
    expect((await test(() => fake.tracking.fill(true))).verdict).toBe('pass')
    expect(fake.outputs[1]).toMatchObject({ volts: 3.3, isOn: true })
  })

  it("is not switched on while channel 2's own tracking could move our rail", async (context) => {
    const { fake, test } = await sharedRigol(context, { trackMode: 'independent' })
    fake.tracking[1] = true
    expect(await test()).toEqual(blameless('Tracking is on at channel 2'))
    expect([fake.output.startedAt, fake.tracking[1]]).toEqual([[], true])
  })

  it.for([
    [{ volts: 7 }, '7 V'],
    [{ volts: 3.9 }, '3.9 V'],
    [{ amps: 0.01 }, 'is set to 5 V and 10 mA'],
    [{ strayVolts: 5.4 }, 'gives 5.4 V in place of 5 V'],
    [{ strayVolts: 4.6 }, 'gives 4.6 V in place of 5 V'],
  ])('goes off and blames no board when it changes to %o in the last moment', async ([change, notes], context) => {
    const { fake, test } = await sharedRigol(context)
    expect(await test(() => Object.assign(fake.output, change))).toEqual(blameless(notes))
    expect(fake.output.isOn).toBe(false)
  })

  it('keeps an armed over-voltage protection, and names it when it trips', async (context) => {
    const { fake, test } = await sharedRigol(context)
    fake.output.ovp.isArmed = true
    expect(await test(() => (fake.output.volts = 7))).toEqual(blameless('over-voltage protection'))
  })

  it('finds a change of voltage that its meter has yet to show', async (context) => {
    const { fake, test } = await sharedRigol(context)
    const turnDown = () => Object.assign(fake.output, { volts: 3.9, strayVolts: 5 })
    expect(await test(turnDown)).toEqual(blameless('is set to 3.9 V'))
  })

  it('that is unregulated blames the board only if the current is at the limit', async (context) => {
    const { fake, load, test } = await sharedRigol(context)
    fake.isUnregulated = true
    expect(await test(() => (fake.output.strayVolts = 4))).toEqual(blameless('gives 4 V'))
    fake.output.strayVolts = undefined
    expect(await test(() => (load.milliamps = Infinity))).toMatchObject({
      verdict: 'fail',
      findings: [{ place: 'rail' }],
    })
  })
})

describe.concurrent('a Korad with two outputs', () => {
  const DOUBLE = { name: 'KORAD KA3305P V7.1', outputs: 2 }

  it('is switched on only once the second is independent and at 0 V', async (context) => {
    const { fake, test } = await korad(context, DOUBLE)
    const [, second] = fake.outputs
    second.volts = 24
    expect(await test()).toEqual(blameless('the second is set to 24 V'))
    ;[second.volts, fake.isTracking] = [0, true]
    expect(await test()).toEqual(blameless('the second is tracking'))
    expect(second.startedAt).toEqual([])
    fake.isTracking = false
    expect([(await test()).verdict, fake.output.isOn]).toEqual(['pass', false])
  })

  it('is not switched off under a board on the second', async (context) => {
    const { fake, test } = await korad(context, DOUBLE)
    for (const output of fake.outputs) output.switch(true)
    await expect(test()).rejects.toThrow('the second is set to 12 V')
    expect(fake.outputs[1].isOn).toBe(true)
  })
})
