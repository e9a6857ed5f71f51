// The image against resources/firmware/README.md, in that page's own numbers, with no host code but the framing.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeEach, describe, expect, it } from 'vitest'
import { encodeFrames, FrameReader } from '../../src-main/adapters/pinbench/framing'
import { littleEndian } from '../../src-main/adapters/pinbench/protocol'
import { MS } from '../../src-main/pins/program'
import { EmulatedUno } from '../emulator'
import { ROOT } from '../needs'
import { intervalsNs, PINBENCH_HEX, recordEdges, worstError, type Edge } from './rig'

// On the demo board, D4 is LE, D5 is OE, D6 is SDO and D7 is CTRL.
const OPEN = [0x02, 1, 0, 0, 0b1011_1100, 0, 0, 0, 0b0010_0000, 0, 0, 0]
const [LE_HIGH, LE_LOW, OE_LOW, CTRL_HIGH, CTRL_LOW, SAMPLE_OE, END] = [0x24, 0x04, 0x05, 0x27, 0x07, 0x45, 0x6e]
const waitMs = (ms: number) => [0x69, ...littleEndian(2000 * ms, 4)]
const holdUs = (us: number, set: number) => [0x6a, ...littleEndian(2 * us, 4), set]
const play = (sequence: number, ...ops: number[]) => [0x03, 1, 0, 0, sequence, ...ops]
const poll = ({ taken = 0, guarded = false } = {}) => [guarded ? 0x84 : 0x04, 1, 0, taken]

let uno: EmulatedUno
let edges: Edge[]

/** Gives the replies of the next 10 ms. */
function send(...requests: number[][]): number[][] {
  uno.write(encodeFrames(requests))
  uno.runFor(10 * MS)
  return new FrameReader().read(uno.read()).map((frame) => [...frame])
}

function status(request = poll()) {
  const [, session, state, , received, played, offset, ...results] = send(request).at(-1) as number[]
  return { session, state, received, played, offset, results }
}

const levels = (signal: string) => edges.filter((edge) => edge.signal === signal).map(({ level }) => level)
const pins = () => uno.state().pins

beforeEach(() => {
  uno = new EmulatedUno({ hex: PINBENCH_HEX })
  edges = recordEdges(uno)
})

describe('after a reset', () => {
  it('says that it has no session, names itself, and leaves every pin floating', () => {
    expect(send()).toEqual([[0x42, 0, 0, 0, 0, 0, 0]])
    const [identity] = send([0x01, 0, 0x7e])
    expect(identity.slice(0, 4)).toEqual([0x41, 1, 0x7e, 0])
    expect(Buffer.from(identity.slice(4)).toString()).toMatch(/^[\da-f]{8}, gcc /)
    send([0x03, 0, 0, 0, 0, OE_LOW, END], play(0, OE_LOW, END))
    expect(new Set(Object.values(pins()))).toEqual(new Set(['floating']))
  })

  it('takes the safe levels without a glitch, and drives only the pins named', () => {
    send()
    send(OPEN, play(0, 0x26, 0x28, END))
    expect(status().played).toBe(1)
    expect(pins()).toMatchObject({ OE: 1, LE: 0, CTRL: 0, SDO: 'floating', DLEN: 'floating' })
    expect([...levels('OE'), ...levels('LE')]).toEqual([])
  })
})

it("answers as in the page's example", () => {
  const page = readFileSync(join(ROOT, 'resources', 'firmware', 'README.md'), 'utf8')
  const [requests, replies] = ['host', 'adapter'].map((side) =>
    [...page.matchAll(new RegExp(`^${side} +((?:[\\dA-F]{2}\\b ?)+)`, 'gm'))].map(([, bytes]) => [
      ...Buffer.from(bytes.replaceAll(' ', ''), 'hex'),
    ]),
  )
  send()
  const [[identity], ...statuses] = requests.map((request) => send(request))
  expect([identity.slice(0, 4), ...statuses.flat()]).toEqual(replies)
  expect(intervalsNs(edges, 'CTRL')).toEqual([expect.closeTo(20_000, -3)])
})

describe('in a session', () => {
  beforeEach(() => void [send(), send(OPEN)])

  it('moves no pin for a frame with any one bit wrong, or any one byte missing', () => {
    const wire = encodeFrames([play(0, LE_HIGH, LE_LOW, END)])
    for (let place = 1; place < wire.length - 1; place++) {
      for (let bit = 0; bit < 8; bit++)
        uno.write(wire.map((byte, index) => (index === place ? byte ^ (1 << bit) : byte)))
      uno.write(wire.filter((_, index) => index !== place))
    }
    uno.runFor(20 * MS)
    expect(status().received).toBe(0)
    expect(levels('LE')).toEqual([])
    send(play(0, LE_HIGH, LE_LOW, END))
    expect(levels('LE')).toEqual([1, 0])
  })

  it('plays a repeated frame once, and none that comes early, is too long, or is of another session', () => {
    const pulse = [LE_HIGH, LE_LOW, END]
    const tooLong = play(1, ...Array(119).fill(LE_LOW), ...pulse)
    send(play(0, ...pulse), play(0, ...pulse), play(2, ...pulse), tooLong, [0x03, 9, 0, 0, 1, ...pulse])
    expect(status()).toMatchObject({ received: 1, played: 1 })
    expect(levels('LE')).toEqual([1, 0])
  })

  it('is not restarted by a repeat of the request that opened it', () => {
    send(play(0, OE_LOW, END), OPEN)
    expect(status()).toMatchObject({ session: 1, played: 1 })
    expect(pins().OE).toBe(0)
  })

  it('holds seven frames and no more', () => {
    send(...Array.from({ length: 9 }, (_, sequence) => play(sequence, ...waitMs(100))))
    expect(status()).toMatchObject({ received: 7, played: 0 })
  })

  it('repeats its results until they are confirmed', () => {
    send(play(0, SAMPLE_OE, OE_LOW, SAMPLE_OE, END))
    expect(status()).toMatchObject({ offset: 0, results: [1, 0, 7] })
    expect(status(poll({ taken: 2 }))).toMatchObject({ offset: 2, results: [7] })
  })

  it('starts a row of holds only when all its frames are there, and keeps time across them', () => {
    send(play(0, 0x6d, 1, ...holdUs(0, CTRL_HIGH), ...holdUs(20, CTRL_LOW)))
    expect(levels('CTRL')).toEqual([])
    send(play(1, ...holdUs(18, CTRL_HIGH), ...holdUs(40, CTRL_LOW), END))
    expect(intervalsNs(edges, 'CTRL').map((ns) => Math.round(ns / 2000) * 2)).toEqual([20, 18, 40])
  })

  it('keeps holds while it watches, hears a full line, and sends the longest statuses that it can', () => {
    const everyOtherEdge = (us: number, index: number) => holdUs(us, index & 1 ? CTRL_LOW : CTRL_HIGH)
    const times = Array.from({ length: 17 }, (_, index) => 700 + 233 * index)
    send(play(0, ...Array(120).fill(SAMPLE_OE)))
    uno.fillGaps(encodeFrames([poll()]))
    for (let sequence = 1; sequence <= 6; sequence++) {
      send(play(sequence, 0x6c, 0, 0, 2, ...[0, ...times].flatMap(everyOtherEdge), END))
      uno.runFor(40 * MS)
      const errorNs = worstError(
        intervalsNs(edges.splice(0), 'CTRL'),
        times.map((us) => 1000 * us),
      )
      expect(errorNs).toBeLessThanOrEqual(2000)
    }
  })

  it('answers in the middle of a frame of slow shifts', () => {
    const slowFill = [0x6f, 4, 0]
    send(play(0, 0x68, 3, 2, 0xff, 255, 255, 255, ...Array(10).fill(slowFill).flat(), END))
    expect(status()).toMatchObject({ received: 1, played: 0 })
  })

  it.each([
    ['an unknown op', [0x7f], 3],
    ['an op that runs past its frame', [0x60, 200], 3],
    ['a hold too short to keep', [...holdUs(0, CTRL_HIGH), ...holdUs(1, CTRL_LOW)], 4],
    ['a wait inside a row of holds', [...holdUs(0, CTRL_HIGH), ...waitMs(1), ...holdUs(5000, CTRL_LOW)], 4],
  ])('stops at the safe levels on %s, and plays no more', (_what, ops, state) => {
    send(play(0, OE_LOW, ...ops, END))
    send(play(1, LE_HIGH, END))
    expect(status()).toMatchObject({ state, results: [] })
    expect(pins()).toMatchObject({ OE: 1, LE: 0, CTRL: 0 })
  })

  it.each([
    ['in a wait', [play(0, OE_LOW, ...waitMs(5000), END)]],
    ['between the frames of a program', [play(0, OE_LOW)]],
    ['while guarded', [play(0, OE_LOW, END), poll({ guarded: true })]],
  ])('goes to the safe levels 1.5 s after the host falls silent %s, and says so', (_when, requests) => {
    send(...requests)
    uno.runFor(1400 * MS)
    // Neither of these comes from the session's host.
    send([0x01, 0, 0], [0x04, 9, 0, 0])
    expect(pins().OE).toBe(0)
    uno.runFor(130 * MS)
    expect(pins().OE).toBe(1)
    expect(status().state).toBe(2)
  })

  it('leaves the pins alone when the host falls silent with nothing to guard', () => {
    send(poll({ guarded: true }), play(0, OE_LOW, END))
    uno.runFor(10_000 * MS)
    expect(pins().OE).toBe(0)
    expect(status().state).toBe(1)
  })
})
