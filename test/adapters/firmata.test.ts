import { readFileSync } from 'node:fs'
import { afterEach, describe, expect, it, vi } from 'vitest'
import type { Board } from '@shared/board/schema'
import { wiringOf } from '@shared/board/wiring'
import type { BenchError } from '@shared/errors'
import type { OpenPort } from '../../src-main/adapters/link'
import { openSerialAdapter } from '../../src-main/adapters/serial'
import { latchPicture } from '../../src-main/chips/pca9922/driver'
import { measure, MS, sample, set, wait } from '../../src-main/pins/program'
import { EmulatedUno, emulatedPort, RunningUno, startUnoOnPty, type AnalogSide } from '../emulator'
import { FIRMATA_BOOT_NS, FIRMATA_HEX, has } from '../needs'
import { inFullRun, IS_FULL_RUN } from '../samples'
import { boardWith } from './boards'
import { adapterContract } from './contract'
import { watchBoard } from './watched-board'

const hex = has('firmata') ? readFileSync(FIRMATA_HEX, 'utf8') : ''

/** An Uno that has been running for a while, and whose greeting is long gone. */
function bootedUno(board: Board, analog?: Partial<AnalogSide>): RunningUno {
  const uno = new EmulatedUno({ hex, board, analog })
  uno.skipDelays(FIRMATA_BOOT_NS)
  uno.read()
  return new RunningUno(uno)
}

function connect(board: Board, openPort: OpenPort, onLost: (error: BenchError) => void = () => undefined) {
  return openSerialAdapter('firmata', { port: 'COM3', wiring: wiringOf(board), onLost }, openPort)
}

/** Holds writes back and hands them over together, as USB may. */
function batching(openPort: OpenPort): OpenPort {
  return async (request) => {
    const port = await openPort(request)
    const held: number[] = []
    return {
      ...port,
      write(bytes) {
        if (held.length === 0) setTimeout(() => port.write(Uint8Array.from(held.splice(0))), 4)
        held.push(...bytes)
      },
    }
  }
}

if (hex)
  adapterContract('StandardFirmata, with writes batched', {
    header: 'uno',
    // Firmata never sleeps, so its emulator is busy all through a wait.
    linked: IS_FULL_RUN,
    async connect(board, onLost) {
      const running = bootedUno(board)
      const { uno } = running
      const { options, edges } = watchBoard(board)
      // Its waits are the host's, and emulated time lags the host's on a busy machine.
      uno.onEdge = (wire, level) => options.onEdge(wire, level, performance.now() * MS)
      return {
        adapter: await connect(board, batching(emulatedPort(running)), onLost),
        seen: () => ({ ...uno.state(), edges }),
        setFaults: (faults) => uno.board.setFaults(faults),
        cut: () => (uno.bridge.corrupt = () => null),
        stop: () => running.stop(),
      }
    },
  })

if (IS_FULL_RUN && hex && has('socat'))
  adapterContract('StandardFirmata, through serialport', {
    header: 'uno',
    seesEdges: false,
    async connect(board, onLost) {
      const uno = await startUnoOnPty({ hex, board })
      await uno.skipDelays(FIRMATA_BOOT_NS)
      const adapter = await openSerialAdapter('firmata', { port: uno.port, wiring: wiringOf(board), onLost })
      return { adapter, seen: uno.state, setFaults: uno.setFaults, cut: uno.cut, stop: uno.stop }
    },
  })

describe.runIf(hex)('the real StandardFirmata', () => {
  const board = boardWith('uno', 'led')
  let running: RunningUno
  afterEach(() => running.stop())

  it('connects after a reset, once it has greeted, and releases the pins that it drove at boot', async () => {
    const uno = new EmulatedUno({ hex, board })
    // Most of the boot is skipped, so that a slow machine cannot make it outlast the 7 s of asking.
    uno.skipDelays(1500 * MS)
    expect(uno.read()).toHaveLength(0)
    running = new RunningUno(uno)
    const adapter = await connect(board, emulatedPort(running))
    expect(adapter.description).toBe('StandardFirmata 2.4')
    expect(uno.state().pins).toMatchObject({ SDO: 'floating', OFDOUT: 'floating', OE: 1, SEN: 1, CTRL: 0 })
    await adapter.close()
  })

  it('connects through the analog reports that an earlier program left running, and stops them', async () => {
    running = bootedUno(board)
    running.uno.write(Uint8Array.of(0xc0, 1, 0xc1, 1, 0xc3, 1, 0xc5, 1, 0xd0, 1))
    running.uno.runFor(100 * MS)
    const heard: number[] = []
    const adapter = await connect(board, (request) =>
      emulatedPort(running)({ ...request, onData: (bytes) => (heard.push(...bytes), request.onData(bytes)) }),
    )
    const reports = () => heard.splice(0).filter((byte) => byte >> 4 === 0xe)
    expect(reports()).not.toEqual([])
    await running.elapse(100 * MS)
    expect(reports()).toEqual([])
    await adapter.close()
  })

  it('loses no edge while it is too busy to empty its 64-byte buffer', async () => {
    running = bootedUno(board)
    const adapter = await connect(board, emulatedPort(running))
    const pictures = Array.from({ length: 4 }, (_, index) => [0x55, index])
    // It reads nothing for the 50 ms or so that it takes to answer two capability queries.
    running.uno.write(Uint8Array.of(0xf0, 0x6b, 0xf7, 0xf0, 0x6b, 0xf7))
    await adapter.run(pictures.flatMap(latchPicture))
    const latched = running.uno.frames.filter(({ kind }) => kind === 'latch').map(({ outputs }) => outputs)
    expect(latched).toEqual(pictures.map((picture) => Buffer.from(picture).toString('hex').toUpperCase()))
    await adapter.close()
  })

  it('takes over 10 µs between edges even when their commands are already in its buffer', () => {
    running = bootedUno(board)
    const times: number[] = []
    running.uno.onEdge = (_wire, _level, timeNs) => times.push(timeNs)
    // The long answer to a capability query stalls it while the writes arrive.
    running.uno.write(Uint8Array.of(0xf0, 0x6b, 0xf7, ...[4, 0, 4, 0, 4, 0].flatMap((levels) => [0x90, levels, 0])))
    running.uno.runFor(50 * MS)
    const gapsNs = times.slice(1).map((timeNs, index) => timeNs - times[index])
    expect(gapsNs).toHaveLength(5)
    expect(Math.min(...gapsNs)).toBeGreaterThan(10_000)
    expect(Math.min(...gapsNs)).toBeLessThan(200_000)
  })

  it('reports a board that restarted, rather than play on with its pin modes gone', async () => {
    running = bootedUno(board)
    const onLost = vi.fn()
    const adapter = await connect(board, emulatedPort(running), onLost)
    const playing = adapter.run([set('OE', 0), wait(100 * MS), set('OE', 1)])
    running.uno.reset('brown-out')
    running.uno.skipDelays(FIRMATA_BOOT_NS)
    await expect(playing).rejects.toThrow(/restarted/)
    expect(onLost).toHaveBeenCalledOnce()
  })

  it('never turns a lost reply into a reading', async () => {
    running = bootedUno(board)
    const adapter = await connect(board, emulatedPort(running))
    running.uno.bridge.corrupt = (byte, direction) => (direction === 'toHost' && byte === 0x90 ? null : byte)
    await expect(adapter.run([sample('SDO')])).rejects.toThrow(/a reading did not arrive/)
  })
})

describe('a Firmata that does not fit', () => {
  const scripted =
    (version: number[], analogMap: number[]): OpenPort =>
    async ({ onData }) => ({
      write(bytes) {
        const reply = bytes.includes(0x79) ? [0x79, ...version] : bytes.includes(0x69) ? [0x6a, ...analogMap] : null
        if (!reply) throw new Error('A pin was touched.')
        setImmediate(() => onData(Uint8Array.of(0xf0, ...reply, 0xf7)))
      },
      setControlLines: async () => undefined,
      close: async () => undefined,
    })
  const mega = [...Array<number>(54).fill(0x7f), ...Array(16).keys()]

  it.each([
    ['on a Mega', scripted([2, 5], mega), /70 pins that are not those of an Uno or Nano/],
    ['older than 2.4', scripted([2, 3], []), /Firmata 2.3 on COM3 is too old/],
  ])('is refused %s, with no pin touched', async (_what, openPort, message) => {
    await expect(connect(boardWith('uno', 'led'), openPort)).rejects.toThrow(message)
  })
})

describe.runIf(hex)('StandardFirmata and its converter', () => {
  async function measuring(analog: Partial<AnalogSide>, faults: string[] = []) {
    const board = boardWith('uno', 'ccd')
    const running = bootedUno(board, analog)
    running.uno.board.setFaults(faults)
    const adapter = await connect(board, emulatedPort(running))
    return adapter.run([measure('OFDOUT', 20)]).finally(() => adapter.close().then(() => running.stop()))
  }

  it.each([
    ...inFullRun([2, /as 16\d\d, where 1023 is full scale.*LGT8F328P/]),
    [1, /as 8\d\d of 1023 while the same pin was LOW.*LGT8F328P/],
  ])('names 12 bits as the cause, at %i V', async (volts, message) => {
    await expect(measuring({ bits: 12, sense: () => volts })).rejects.toMatchObject({
      kind: 'link',
      message: expect.stringMatching(message),
    })
  })

  it('believes 10 bits when the pin really is high', async () => {
    expect((await measuring({ sense: () => 4 }, ['stuck-high:OFDOUT'])).volts).toEqual([expect.closeTo(4, 1)])
  })
})
