// The 8 MHz image on a 3.3 V board, and every mismatch of image, clock and logic level.
import { readFileSync } from 'node:fs'
import { describe, expect, it, onTestFinished } from 'vitest'
import { wiringOf } from '@shared/board/wiring'
import { seededRandom } from '@shared/simulation/random'
import { flashFirmware } from '../../src-main/adapters/flash'
import { openPinbench } from '../../src-main/adapters/pinbench'
import { demoBoard } from '../../src-main/board/files'
import { RESET, runOnce, train } from '../../src-main/chips/pca9901/driver'
import { readingUncertaintyVolts } from '../../src-main/pins/capabilities'
import { hold, measure, measureFinely, set, shiftBytes, US, wait, watch } from '../../src-main/pins/program'
import { atLowVoltage } from '../adapters/boards'
import { ATMEGABOOT_HEX } from '../adapters/bootloader'
import { EmulatedUno, emulatedPort, RunningUno, startUnoOnPty, type UnoOptions } from '../emulator'
import { has } from '../needs'
import { IS_FULL_RUN, samples } from '../samples'
import {
  benchOnUno,
  intervalsNs,
  PINBENCH_HEX,
  PRO_MINI,
  recordEdges,
  RELEASED_HEX,
  saturateLink,
  testOnUno,
  worstError,
} from './rig'

const LOW_BOARD = atLowVoltage(demoBoard())

async function connect(options: UnoOptions = {}) {
  const rig = await benchOnUno({ ...PRO_MINI, board: LOW_BOARD, ...options })
  onTestFinished(rig.stop)
  return { ...rig, adapter: rig.bench.session.rig.adapter, edges: recordEdges(rig.uno) }
}

function start(options: UnoOptions, onFinished = onTestFinished) {
  const { board = LOW_BOARD } = options
  const uno = new EmulatedUno({ ...options, board })
  const running = new RunningUno(uno)
  onFinished(() => running.stop())
  const driven = new Set<number>()
  const drive = uno.board.drive.bind(uno.board)
  uno.board.drive = (wire, level) => (driven.add(wire), drive(wire, level))
  const open = (openPort = emulatedPort(running)) =>
    openPinbench({ port: 'COM3', wiring: wiringOf(board), onLost: () => undefined }, openPort)
  return { uno, running, driven, open }
}

describe('the 8 MHz image', () => {
  it('keeps PCA9901 pulses within table 6, with the link saturated', async () => {
    const { adapter, uno, edges } = await connect()
    saturateLink(uno)
    const rounds = samples(2, 100)
    for (let round = 0; round < rounds; round++) {
      await adapter.run([...train([{ onMs: 1, offMs: 20 }]), ...runOnce([{ onMs: 1, offMs: 20 }])])
      expect(uno.state().models.blink).toMatchObject({ elements: [{ onMs: 1, offMs: 20 }] })
      await adapter.run(RESET)
    }
    // A round has 2 + 3 + 4 + 1 pulses, with 1 + 2 + 3 gaps. All other times are 100 µs or more.
    const [highs, lows] = [50, 75].map((maxUs, phase) =>
      intervalsNs(edges, 'CTRL').filter((ns, index) => index % 2 === phase && ns >= 2 * US && ns <= maxUs * US),
    )
    expect([highs.length, lows.length]).toEqual([10 * rounds, 6 * rounds])
    expect(uno.state()).toMatchObject({ violations: [], overruns: 0 })
  })

  it('keeps holds and watched edges within the errors that it reports, with the link saturated', async () => {
    const { adapter, uno, edges } = await connect({ faults: ['bridge:STDBY,LEDOUT'] })
    expect(adapter.capabilities).toMatchObject({ holdErrorNs: 4 * US, watchErrorNs: 50 * US })
    saturateLink(uno)
    const random = seededRandom(1)
    for (let round = 0; round < samples(6, 60); round++) {
      const [fromUs, spanUs] = round % 2 ? [36, 100] : [120, 5000]
      const times = Array.from({ length: 15 }, () => Math.round((fromUs + spanUs * random()) * US))
      const row = times.flatMap((ns, index) => [hold(ns, 0, Infinity), set('STDBY', index % 2 ? 1 : 0)])
      edges.length = 0
      const sensed = await adapter.run([watch('LEDOUT', 1), wait(200 * US), set('STDBY', 1), ...row, wait(US)])
      expect(worstError(intervalsNs(edges, 'STDBY'), times)).toBeLessThanOrEqual(4 * US)
      const crossings = sensed.edges.slice(1).map((edge) => ({ ...edge, signal: 'LEDOUT' }))
      if (fromUs > 100) expect(worstError(intervalsNs(crossings, 'LEDOUT'), times)).toBeLessThanOrEqual(100 * US)
    }
    expect(uno.bridge.overruns).toBe(0)
  })

  it('keeps each phase of a shift, and each wait, at least as long as asked', async () => {
    const { adapter, edges } = await connect()
    for (const ns of [250, 251, 1000, 1001, 4500, 50_000, 51_000, 127_500, 127_501]) {
      const bus = { clock: 'CLK', data: 'SDI', setupNs: ns, highNs: ns, holdNs: ns }
      await adapter.run([shiftBytes(bus, Uint8Array.of(0xaa)), set('LE', 1), wait(ns), set('LE', 0)])
      const times = edges.splice(0).flatMap(({ signal, timeNs }) => (/^(CLK|SDI|LE)$/.test(signal) ? timeNs : []))
      expect(times).toHaveLength(26)
      expect(Math.min(...times.slice(1).map((timeNs, index) => timeNs - times[index]))).toBeGreaterThanOrEqual(ns)
    }
  })

  it('refuses a pulse whose maximum it cannot keep', async () => {
    const { adapter } = await connect()
    await expect(adapter.run([set('CTRL', 1), hold(20 * US, 0, 39 * US), set('CTRL', 0)])).rejects.toThrow(
      /is 36 µs to/,
    )
  })

  it.each([1, 1.2])('is calibrated at 3.3 V, and follows its supply, with a %s V reference', async (bandgapVolts) => {
    const { uno, bench, adapter } = await connect({ analog: { supplyVolts: 3.4, bandgapVolts, offsetSteps: 2 } })
    const { referenceVolts } = await bench.calibrate({ volts: 3.4, meterPercent: 0.2 })
    expect(referenceVolts).toBeCloseTo(bandgapVolts, 2)
    uno.analog.supplyVolts = 3.2
    for (const truth of [0.5, 3]) {
      uno.analog.sense = () => truth
      const { volts } = await adapter.run([measureFinely('OFDOUT', 4), measure('OFDOUT', 4)])
      expect(worstError(volts, [truth, truth])).toBeLessThan(
        readingUncertaintyVolts(truth, adapter.capabilities.analog),
      )
    }
  })

  if (IS_FULL_RUN)
    it('passes a good 3.3 V board that has no level shifter', async () => {
      const rig = await connect()
      expect(await testOnUno(rig)).toMatchObject({ verdict: 'pass' })
      expect(rig.uno.state()).toMatchObject({ violations: [], contentions: [], overruns: 0 })
    })

  if (IS_FULL_RUN)
    it.runIf(has('optiboot'))("is flashed through the Pro Mini's bootloader, and answers past it", async () => {
      const bootloaderHex = readFileSync(ATMEGABOOT_HEX.replace('.hex', '_pro_8MHz.hex'), 'utf8')
      const { running, open } = start({ hex: RELEASED_HEX, clockHz: 8e6, bootloaderHex })
      const report = await flashFirmware({ port: 'COM3', clockMhz: 8, openPort: emulatedPort(running) })
      expect(report.baudRate).toBe(57_600)
      const adapter = await open(emulatedPort(running, { resetsOnOpen: true }))
      await adapter.close()
      expect(adapter.description).toMatch(/8 MHz/)
    })
})

describe('an adapter that does not fit', () => {
  // Each waits for seconds at the wrong baud rate.
  it.concurrent.for([
    ['the 16 MHz image at 8 MHz', { hex: PINBENCH_HEX, clockHz: 8e6 }, /runs at 8 MHz.*for 16 MHz.*--clock 8/],
    ['the released image at 8 MHz', { hex: RELEASED_HEX, clockHz: 8e6, board: demoBoard() }, /runs at 8 MHz.*for 16/],
    ['the 8 MHz image at 16 MHz', { hex: PRO_MINI.hex }, /runs at 16 MHz.*for 8 MHz.*--clock 16/],
    [
      'a 5 V Uno on a 3.3 V board',
      { hex: PINBENCH_HEX, analog: { supplyVolts: 4.5, bandgapVolts: 1.2 } },
      /for 3.3 V logic.*damage/,
    ],
    [
      'a Pro Mini on a 5 V cable',
      { ...PRO_MINI, analog: { supplyVolts: 5 } },
      /for 3.3 V logic.*runs on 4.\d to 5.\d V/,
    ],
    [
      'a Pro Mini on a 5 V board',
      { ...PRO_MINI, board: demoBoard(), analog: { supplyVolts: 3.45, bandgapVolts: 1 } },
      /for 5 V logic/,
    ],
  ])('is named, and drives no pin: %s', async ([, options, message], { onTestFinished }) => {
    const { open, driven } = start(options, onTestFinished)
    await expect(open()).rejects.toThrow(message)
    expect([...driven]).toEqual([])
  })

  it.runIf(IS_FULL_RUN && has('socat'))(
    'is not one that answers at the other rate on a port that ignores its rate',
    async () => {
      const uno = await startUnoOnPty({ hex: PINBENCH_HEX, board: LOW_BOARD })
      onTestFinished(uno.stop)
      const adapter = await openPinbench({ port: uno.port, wiring: wiringOf(LOW_BOARD), onLost: () => undefined })
      await adapter.close()
      expect(adapter.warning).toBeUndefined()
      expect((await uno.state()).pins.OE).toBe(1)
    },
  )

  it('may be one with the released firmware, which cannot tell: that is said', async () => {
    const { bench } = await connect({ hex: RELEASED_HEX, clockHz: 16e6 })
    expect(bench.state().adapterWarning).toMatch(/3.3 V logic.*cannot measure/)
  })
})
