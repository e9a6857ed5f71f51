// Calibration, on an emulated Uno whose supply, reference and converter are as bad as its datasheet allows.
import { describe, expect, it, onTestFinished } from 'vitest'
import { checkBytes } from '../../src-main/adapters/pinbench/framing'
import { readingUncertaintyVolts } from '../../src-main/pins/capabilities'
import { measure, measureFinely, MS, set, wait, watch, type Program } from '../../src-main/pins/program'
import type { AnalogSide } from '../emulator'
import { inFullRun, IS_FULL_RUN, samples } from '../samples'
import { sweepWithDrawnVoltmeter } from './drawn-voltmeter'
import { benchOnUno, PINBENCH_HEX, RELEASED_HEX, testOnUno } from './rig'

async function connect(analog: Partial<AnalogSide> = {}, hex = PINBENCH_HEX) {
  const rig = await benchOnUno({ analog, hex })
  onTestFinished(rig.stop)
  const { bench, uno } = rig
  return {
    ...rig,
    calibrate: (volts = uno.analog.supplyVolts, meterPercent = 0.2) => bench.calibrate({ volts, meterPercent }),
    run: (program: Program, abort?: AbortSignal) => bench.session.rig.run(program, abort),
    status: () => bench.state().calibration?.status,
    async restart() {
      await bench.close()
      uno.reset('power')
      await bench.connect({ adapter: 'pinbench', port: 'emulated' })
    },
  }
}

describe('a calibrated adapter', () => {
  it('gives the gain of a DAC within a stated uncertainty of under 1 %, whatever its chip and supply', async () => {
    const rig = await connect()
    for (let seed = 0; seed < samples(1, 20); seed++) {
      const { sweep, missPercent } = await sweepWithDrawnVoltmeter(rig, seed)
      expect(sweep.gainErrorPercent.uncertainty).toBeLessThan(1)
      expect(missPercent).toBeLessThanOrEqual(sweep.gainErrorPercent.uncertainty)
    }
  })

  it.runIf(IS_FULL_RUN)(
    'passes a good board under a gain limit of ±3 % with USB at 4.77 V, and fails a DAC that is 5 % low',
    async () => {
      // With this reference, the top of the DAC is read in the other range.
      const rig = await connect({ supplyVolts: 4.77, bandgapVolts: 1, offsetSteps: -2 })
      const step = [{ run: 'ccd.dac', limits: { 'Gain error': { min: -3, max: 3 } } }]
      expect((await testOnUno(rig, step)).verdict).not.toBe('pass')
      await rig.calibrate()
      expect(await testOnUno(rig, step)).toMatchObject({ verdict: 'pass' })
      rig.uno.analog.sense = (volts) => 0.95 * volts
      expect(await testOnUno(rig, step)).toMatchObject({ verdict: 'fail' })
    },
  )

  it('passes the whole demo plan after its supply has moved, with no register that an ATmega328PB uses', async () => {
    const rig = await connect({ supplyVolts: 5.2, bandgapVolts: 1.02, offsetSteps: 2, gainSteps: -2 })
    await rig.calibrate()
    rig.uno.analog.supplyVolts = 4.8
    expect(await testOnUno(rig)).toMatchObject({ verdict: 'pass' })
    expect(rig.uno.state()).toMatchObject({ violations: [], contentions: [], overruns: 0 })
    expect(rig.uno.spareRamBytes()).toBeGreaterThan(32)
    expect([...rig.uno.pbRegisters]).toEqual([])
  })

  it.each([["an Uno's capacitor on AREF", 100e-9], ...inFullRun(['ten times that', 1e-6])])(
    'reads any voltage as well as it says, in either range, with %s',
    async (_what, arefFarads) => {
      const { uno, bench, calibrate, run } = await connect({ supplyVolts: 5.25, bandgapVolts: 1, arefFarads })
      await calibrate()
      uno.analog.supplyVolts = 4.75
      for (const truth of [0.5, 0.998, 4.5]) {
        uno.analog.sense = () => truth
        const { volts } = await run([measureFinely('OFDOUT', 20), measure('OFDOUT', 4), measure('OFDOUT', 1)])
        volts.push(...(await run([measureFinely('OFDOUT', 1)])).volts, ...(await run([measure('OFDOUT', 1)])).volts)
        for (const reading of volts)
          expect(Math.abs(reading - truth)).toBeLessThan(
            readingUncertaintyVolts(truth, bench.session.capabilities.analog),
          )
      }
    },
  )

  it('tells apart small signals that are a fraction of the coarse step apart', async () => {
    const { uno, calibrate, run } = await connect({ noiseSteps: 0 })
    await calibrate()
    const read = async (truth: number) => {
      uno.analog.sense = () => truth
      return (await run([measureFinely('OFDOUT', 1)])).volts[0]
    }
    // Both are step 102 of 5 V, and they are three steps of 1.1 V apart.
    expect(1000 * ((await read(0.4995)) - (await read(0.4963)))).toBeCloseTo(3.2, 0)
  })

  it('reads right straight after an abort in the fine range', async () => {
    const { uno, running, calibrate, run } = await connect({ sense: () => 0.5 })
    await calibrate()
    const abort = new AbortController()
    const aborted = run([measureFinely('OFDOUT', 1), wait(10_000 * MS)], abort.signal).catch(() => undefined)
    await running.elapse(100 * MS)
    uno.analog.arefFarads = 1e-6
    abort.abort()
    await aborted
    expect((await run([measure('OFDOUT', 4)])).volts[0]).toBeCloseTo(0.5, 1.7)
  })

  it('keeps a watch threshold at its voltage when the supply moves, also across a fine reading', async () => {
    const { uno, calibrate, run } = await connect({ supplyVolts: 5.25 })
    await calibrate()
    uno.analog.supplyVolts = 4.75
    for (const [truth, level] of [
      [2.95, 0],
      [3.05, 1],
    ]) {
      uno.analog.sense = (_volts, channel) => (channel === 0 ? 0.5 : truth)
      const { edges } = await run([watch('BP1', 3), wait(MS), measureFinely('OFDOUT', 1), wait(MS)])
      expect(edges).toEqual([{ timeNs: 0, level }])
    }
  })

  it('says that it is calibrated, and how well, after a loss of power', async () => {
    const { bench, calibrate, restart } = await connect({ supplyVolts: 4.9, bandgapVolts: 1.15 })
    expect(bench.state().connection.detail).toMatch(/, not calibrated\)$/)
    expect(await calibrate(4.9, 1)).toEqual({
      kept: true,
      supplyVolts: 4.9,
      referenceVolts: expect.closeTo(1.15, 2),
      previousSupplyVolts: null,
      uncertaintyPercent: 1.65,
    })
    const { detail } = bench.state().connection
    expect(detail).toMatch(/, calibrated \d{4}-\d\d-\d\d\)$/)
    await restart()
    expect(bench.session.rig.adapter.description).toBe(detail)
    expect(bench.session.capabilities.analog.referencePercent).toBe(1.65)
    expect((await calibrate(5)).previousSupplyVolts).toBeCloseTo(4.9, 1.7)
  })
})

describe('calibrating', () => {
  it.each([...inFullRun(3.3), 4.2])('refuses %f V for a supply of 5 V, and keeps what it had', async (volts) => {
    const { uno, calibrate, status } = await connect()
    await calibrate()
    const before = uno.eeprom.memory.slice()
    await expect(calibrate(volts)).rejects.toMatchObject({
      kind: 'input',
      message: expect.stringMatching(/cannot be right.* between 4\.5\d and 5\.4\d V/),
    })
    expect([uno.eeprom.memory, status()]).toEqual([before, 'calibrated'])
  })

  it('refuses a supply that wanders', async () => {
    const { uno, calibrate, status } = await connect()
    Object.defineProperty(uno.analog, 'supplyVolts', { get: () => 5 + 0.1 * Math.sin(uno.nowNs / (3 * MS)) })
    await expect(calibrate(5)).rejects.toThrow(/supply is not steady/)
    expect(status()).toBe('uncalibrated')
  })

  it('names AREF when something holds it, and gives no voltage from then on', async () => {
    const { uno, calibrate, run } = await connect({ sense: () => 0.5 })
    await calibrate()
    uno.analog.arefTiedVolts = 5
    const endings = await Promise.allSettled([1, 2].map(() => run([measureFinely('OFDOUT', 1)])))
    expect(endings).toMatchObject(Array(2).fill({ reason: { kind: 'link', message: expect.stringContaining('AREF') } }))
    await expect(calibrate()).rejects.toThrow(/AREF/)
  })

  it('reports an EEPROM that does not take the write', async () => {
    const { uno, calibrate, status } = await connect()
    uno.eeprom.writeMemory = () => undefined
    await expect(calibrate()).rejects.toThrow(/did not read back/)
    expect(status()).toBe('uncalibrated')
  })

  it('asks for an update on the released firmware', async () => {
    const { calibrate, status } = await connect({}, RELEASED_HEX)
    expect(status()).toBe('outdated')
    await expect(calibrate()).rejects.toMatchObject({
      kind: 'unsupported',
      message: expect.stringMatching(/pinbench flash/),
    })
  })
})

describe('the stored calibration', () => {
  // The page's version 1: 4.8 V by a meter of 0.2 %, the reference at 240 steps, no offset, on day 20,000.
  const VERSION_1 = [1, 0, 0x80, 0xbb, 200, 0, 0x00, 0x3c, 7, 0, 7, 0, 0x20, 0x4e]
  const sealed = (bytes: number[]) => [...bytes, ...checkBytes(bytes)]

  async function startWith(stored: number[]) {
    const rig = await connect({ supplyVolts: 5.1, bandgapVolts: 1.125, sense: () => 4 })
    rig.uno.eeprom.memory.set(stored, 1008)
    await rig.restart()
    return rig
  }

  it('opens at version 1', async () => {
    const { bench, run } = await startWith(sealed(VERSION_1))
    expect(bench.state().connection.detail).toContain('calibrated 2024-10-04')
    expect((await run([measure('OFDOUT', 16)])).volts[0]).toBeCloseTo(4, 1.7)
  })

  it('is neither used nor replaced at a newer version, and the adapter works without it', async () => {
    const newer = sealed(VERSION_1.with(0, 2))
    const { uno, bench, calibrate, run } = await startWith(newer)
    await expect(calibrate()).rejects.toThrow(/newer Pinbench/)
    expect([...uno.eeprom.memory.subarray(1008)]).toEqual(newer)
    expect(bench.session.capabilities.analog.referencePercent).toBe(5)
    expect((await run([measure('OFDOUT', 4)])).volts).toHaveLength(1)
  })
})

describe.each([['this firmware', PINBENCH_HEX], ...inFullRun(['the released firmware', RELEASED_HEX])])(
  'a converter of 12 bits, with %s',
  (_name, hex) => {
    it.each([
      ...inFullRun(['the full plan', undefined]),
      ['the DAC alone, which never reads past 1023', [{ run: 'ccd.dac' }]],
    ])('ends %s as an error that names it', async (_what, steps) => {
      const run = await testOnUno(await connect({ bits: 12, supplyVolts: 5.25 }, hex), steps)
      expect(run.verdict).toBe('error')
      expect(run.steps.filter(({ outcome }) => outcome === 'fail')).toEqual([])
      expect(run.steps.flatMap(({ notes }) => notes).join()).toContain('LGT8F328P')
    })

    it('is not hidden by a sum that wraps round, and still drives pins', async () => {
      // 64 readings of 1100 would wrap to the sum of 64 readings of 76.
      const { uno, run } = await connect({ bits: 12, sense: () => 1.343 }, hex)
      await expect(run([measure('LEDOUT', 64)])).rejects.toThrow(/12 bits/)
      await run([set('OE', 0)])
      expect(uno.state().pins.OE).toBe(0)
    })

    it('is not suspected of a 10-bit one whose input really is high', async () => {
      const { uno, run } = await connect({ sense: () => 4 }, hex)
      uno.board.setFaults(['stuck-high:OFDOUT'])
      expect(await run([measure('OFDOUT', 4)])).toEqual({ bits: [], volts: [expect.closeTo(4, 1)], edges: [] })
    })
  },
)
