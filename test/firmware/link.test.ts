// The adapter and the image, over a link that misbehaves.
import { readFileSync } from 'node:fs'
import { afterEach, expect, it, vi } from 'vitest'
import { wiringOf } from '@shared/board/wiring'
import type { OpenPort } from '../../src-main/adapters/link'
import { openPinbench } from '../../src-main/adapters/pinbench'
import { encodeFrames, FrameReader } from '../../src-main/adapters/pinbench/framing'
import { demoBoard } from '../../src-main/board/files'
import { train } from '../../src-main/chips/pca9901/driver'
import { MS, sample, set, wait } from '../../src-main/pins/program'
import { EmulatedUno, emulatedPort, lineNoise, RunningUno } from '../emulator'
import { has, OPTIBOOT_HEX } from '../needs'
import { inFullRun, samples } from '../samples'
import { benchOnUno, demoWithChain, latchAll, latchedPictures, PINBENCH_HEX, randomPictures, RELEASED_HEX } from './rig'

let stop: (() => Promise<void>) | undefined
afterEach(async () => {
  vi.useRealTimers()
  await stop?.()
})

const open = (openPort: OpenPort, onLost = () => undefined) =>
  openPinbench({ port: 'COM3', wiring: wiringOf(demoBoard()), onLost }, openPort)

async function connect(wrap = (openPort: OpenPort) => openPort) {
  const uno = new EmulatedUno({ hex: PINBENCH_HEX })
  const running = new RunningUno(uno)
  const onLost = vi.fn()
  const adapter = await open(wrap(emulatedPort(running)), onLost)
  stop = () => adapter.close().then(() => running.stop())
  const pinsBecome = (pins: object) =>
    vi.waitFor(() => expect(uno.state().pins).toMatchObject(pins), { timeout: 30_000 })
  return { uno, running, adapter, onLost, pinsBecome }
}

/** A device that answers each request with these frames, or with this text. */
const device =
  (answer: (request: Uint8Array) => number[][] | string): OpenPort =>
  async ({ onData }) => ({
    write(bytes) {
      const replies = new FrameReader().read(bytes).map(answer)
      for (const reply of replies)
        queueMicrotask(() => onData(typeof reply === 'string' ? Buffer.from(reply) : encodeFrames(reply)))
    },
    setControlLines: async () => undefined,
    close: async () => undefined,
  })

it.each([...inFullRun(500), 150])(
  'latches no wrong frame, and reads right, with one byte in %i corrupted each way',
  async (oneIn) => {
    const rig = await benchOnUno({ board: demoWithChain(64), faults: ['led-short:63.7', 'led-open:0.0'] })
    const { uno, bench } = rig
    stop = rig.stop
    uno.bridge.corrupt = lineNoise(oneIn)
    const pictures = randomPictures(64, samples(20, 60))
    await bench.session.operate((play) => play(latchAll(pictures)))
    expect(latchedPictures(uno)).toEqual(pictures)
    expect((await bench.chip('led').detect()).faults).toEqual([
      { chip: 0, channel: 0 },
      { chip: 63, channel: 7 },
    ])
    await bench.chip('blink').train([{ onMs: 5, offMs: 20 }])
    expect(uno.state()).toMatchObject({ violations: [], models: { blink: { elements: [{ onMs: 5, offMs: 20 }] } } })
  },
)

it("sends no burst that a genuine Uno's bridge would lose, where the released firmware must send again", async () => {
  const lostBytes = async (hex: string) => {
    const rig = await benchOnUno({ hex, bridge: 'atmega16u2' })
    const { bits } = await rig.bench.session.rig.run(Array(2000).fill(sample('OE'))).finally(rig.stop)
    expect(bits).toEqual(Array(2000).fill(1))
    return rig.uno.bridge.overflows
  }
  expect(await lostBytes(PINBENCH_HEX)).toBe(0)
  expect(await lostBytes(RELEASED_HEX)).toBeGreaterThan(0)
})

it('plays each frame once when everything arrives twice, past the wrap of its sequence numbers', async () => {
  const { uno, adapter } = await connect((openPort) => async (request) => {
    const port = await openPort(request)
    return { ...port, write: (bytes) => port.write(Buffer.concat([bytes, bytes])) }
  })
  const pictures = randomPictures(8, 300)
  const results = await Promise.all(pictures.map((picture) => adapter.run([...latchAll([picture]), sample('OE')])))
  expect(latchedPictures(uno)).toEqual(pictures)
  expect(results.flatMap(({ bits }) => bits)).toEqual(Array(300).fill(1))
})

it('recovers results that were lost on their way back, without playing again', async () => {
  const { uno, running, adapter } = await connect()
  uno.bridge.corrupt = (byte, direction) => (direction === 'toHost' ? null : byte)
  const playing = adapter.run([...latchAll(['0102030405060708']), sample('OE')])
  await running.elapse(10 * MS)
  uno.bridge.corrupt = undefined
  expect((await playing).bits).toEqual([1])
  expect(latchedPictures(uno)).toEqual(['0102030405060708'])
})

it('gives up on a link that carries polls but no program', async () => {
  const { adapter, onLost } = await connect((openPort) => async (request) => {
    const port = await openPort(request)
    return { ...port, write: (bytes) => port.write(bytes.subarray(0, 20)) }
  })
  await expect(adapter.run(latchAll(randomPictures(8, 4)))).rejects.toThrow(/damages nearly all/)
  expect(onLost).toHaveBeenCalledOnce()
})

it('keeps a training alive for longer than the silence allowed, and aborts it within a few milliseconds', async () => {
  const { uno, running, adapter } = await connect()
  const abort = new AbortController()
  const training = adapter.run([set('OE', 0), ...train(Array(3).fill({ onMs: 255, offMs: 5100 }))], abort.signal)
  await running.elapse(1700 * MS)
  expect(uno.state().pins.OE).toBe(0)
  const abortedNs = uno.nowNs
  abort.abort()
  await expect(training).rejects.toMatchObject({ kind: 'aborted' })
  expect(uno.nowNs - abortedNs).toBeLessThan(5 * MS)
  expect(uno.state().pins.OE).toBe(1)
})

it('lets the programs before an aborted one finish', async () => {
  const { uno, adapter } = await connect()
  const endings = await Promise.allSettled([
    adapter.run([wait(20 * MS), ...latchAll(['1111111111111111'])]),
    adapter.run(latchAll(['2222222222222222']), AbortSignal.abort()),
    adapter.run(latchAll(['3333333333333333'])),
  ])
  expect(endings.map(({ status }) => status)).toEqual(['fulfilled', 'rejected', 'rejected'])
  expect(latchedPictures(uno)).toEqual(['1111111111111111'])
})

it('stays guarded after an abort, and reports the safe levels that a stalled host caused', async () => {
  const { uno, adapter, onLost } = await connect()
  await adapter.setGuard(true)
  await adapter.run([], AbortSignal.abort()).catch(() => undefined)
  await adapter.run([set('CTRL', 1)])
  // The host does nothing for as long as this call runs.
  uno.runFor(1600 * MS)
  expect(uno.state().pins.CTRL).toBe(0)
  await expect(adapter.run([set('CTRL', 1)])).rejects.toThrow(/heard nothing from this computer.*safe levels/)
  expect(onLost).toHaveBeenCalledOnce()
  expect(uno.state().pins.CTRL).toBe(0)
})

it.each([false, true])('reports a brown-out in the middle of a program (while aborting it: %s)', async (aborts) => {
  const { uno, adapter, onLost, pinsBecome } = await connect()
  const abort = new AbortController()
  const playing = adapter.run([set('OE', 0), wait(5000 * MS)], abort.signal)
  await pinsBecome({ OE: 0 })
  uno.reset('brown-out')
  if (aborts) abort.abort()
  await expect(playing).rejects.toMatchObject({ kind: 'link', message: expect.stringMatching(/restarted/) })
  expect(onLost).toHaveBeenCalledOnce()
  expect(uno.state().pins.OE).toBe('floating')
})

it("takes over, with no reset, from a host that left in mid-program, and gets none of that host's results", async () => {
  const { uno, running, adapter, pinsBecome } = await connect()
  adapter.run([set('OE', 0), sample('OE'), wait(1000 * MS), ...latchAll(['FFFFFFFFFFFFFFFF'])]).catch(() => undefined)
  await pinsBecome({ OE: 0 })
  await adapter.close()
  const next = await open(emulatedPort(running))
  expect((await next.run([sample('OE')])).bits).toEqual([1])
  await next.close()
  uno.runFor(1000 * MS)
  expect(latchedPictures(uno)).toEqual([])
})

it.skipIf(!has('optiboot'))('connects through the reset that opening the port causes, past Optiboot', async () => {
  const uno = new EmulatedUno({ hex: PINBENCH_HEX, bootloaderHex: readFileSync(OPTIBOOT_HEX, 'utf8') })
  const running = new RunningUno(uno)
  stop = () => running.stop()
  const image = uno.flash.bytes.slice()
  const adapter = await open(emulatedPort(running, { resetsOnOpen: true }))
  await adapter.close()
  expect(uno.state().pins).toMatchObject({ OE: 1, SDO: 'floating' })
  expect(uno.flash.bytes).toEqual(image)
})

it('gives up on other firmware within 8 s, saying what it heard and what to do', async () => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] })
  const failure = open(device(() => 'Temp: 21.5 C\r\n')).catch((error: unknown) => error)
  await vi.advanceTimersByTimeAsync(8000)
  expect(await failure).toMatchObject({ kind: 'link', message: expect.stringMatching(/"Temp: 21.5 C.*pinbench flash/) })
})

it('refuses another version of the protocol, and ignores an answer meant for an earlier host', async () => {
  const identities = ([, , nonce]: Uint8Array) => [
    [0x41, 1, nonce ^ 0x80, 0],
    [0x41, 3, nonce, 0],
  ]
  await expect(open(device(identities))).rejects.toThrow(/speaks protocol 3, and this Pinbench speaks 1 and 2. Flash/)
})
