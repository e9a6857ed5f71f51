// What the image does at its pins, driven by the real adapter.
import fc from 'fast-check'
import { afterEach, expect, it } from 'vitest'
import { HEADERS } from '@shared/board/headers'
import type { Board } from '@shared/board/schema'
import type { Level } from '@shared/signals/trace'
import { demoBoard } from '../../src-main/board/files'
import { hold, measure, MS, sample, set, shiftBytes, US, wait, watch, type Op } from '../../src-main/pins/program'
import { SimulatedAdapter } from '../../src-main/simulation'
import type { UnoOptions } from '../emulator'
import { samples } from '../samples'
import { benchOnUno, demoWithChain, intervalsNs, recordEdges, saturateLink, worstError, type UnoBench } from './rig'

let rig: UnoBench
afterEach(() => rig.stop())

async function connect(options?: UnoOptions) {
  rig = await benchOnUno(options)
  const { adapter } = rig.bench.session.rig
  return { ...rig, adapter, edges: recordEdges(rig.uno) }
}

const BUS = { clock: 'CLK', data: 'SDI', setupNs: 100, highNs: 100, holdNs: 100 }

/** Edges of a signal, starting with a rise, so many nanoseconds apart. */
const timed = (signal: string, times: number[]): Op[] => [
  set(signal, 1),
  ...times.flatMap((ns, index) => [hold(ns, ns - 2 * US, ns + 2 * US), set(signal, (index & 1) as Level)]),
]

it.each(HEADERS.uno.pins.map(({ name }, index) => [name, index]).filter((_, index) => index % samples(6, 1) === 0))(
  'finds an open LED with CLK on %s, and the other signals moved along with it',
  async (_name, first) => {
    const { version, name, adapter, led } = demoWithChain(2)
    const pins = Object.fromEntries(
      ['CLK', 'SDI', 'SDO', 'LE', 'OE'].map((signal, index) => [
        signal,
        HEADERS.uno.pins[(first + 5 * index) % 18].name,
      ]),
    )
    const board = { version, name, adapter, led: { ...led, pins } } as Board
    const { bench, uno } = await connect({ board, faults: ['led-open:1.2'] })
    expect(await bench.chip('led').detect()).toMatchObject({ trusted: true, faults: [{ chip: 1, channel: 2 }] })
    expect(uno.state()).toMatchObject({ violations: [], contentions: [] })
  },
)

it('makes the edges and reads the bits that the simulator does, for any program', async () => {
  const { adapter, edges } = await connect()
  const expected: string[] = []
  const simulator = new SimulatedAdapter(demoBoard(), {
    onEdge: (wire, level) => expected.push(`${simulator.board.wires[wire].name}=${level}`),
  })
  const runOfBytes = fc
    .tuple(fc.nat(255), fc.oneof(fc.constant(1), fc.nat(300)))
    .map(([byte, n]) => Array(n).fill(byte))
  const anyBytes = fc.oneof(
    fc.array(runOfBytes, { maxLength: 3 }).map((runs) => Uint8Array.from(runs.flat())),
    fc.uint8Array({ maxLength: 200, size: 'max' }),
  )
  const anyOp = fc.oneof(
    fc.tuple(fc.constantFrom('SDI', 'CLK', 'STDBY'), fc.constantFrom<Level>(0, 1)).map((args) => set(...args)),
    fc.constantFrom(sample('SDO'), sample('SDI'), wait(300), wait(30 * US)),
    fc
      .tuple(anyBytes, fc.nat(7), fc.constantFrom(100, 600), fc.constantFrom(undefined, 'SDO'))
      .map(([bytes, spare, highNs, sample]) =>
        shiftBytes({ ...BUS, highNs, sample }, bytes, Math.max(0, 8 * bytes.length - spare)),
      ),
  )
  const driven = (all: string[]) => all.filter((edge) => !edge.startsWith('BP1')).join()
  for (const program of fc.sample(fc.array(anyOp, { maxLength: 12 }), { seed: 1, numRuns: samples(15, 40) })) {
    expect(await adapter.run(program)).toEqual(await simulator.run(program))
    expect(driven(edges.splice(0).map(({ signal, level }) => `${signal}=${level}`))).toBe(driven(expected.splice(0)))
  }
})

it('keeps each phase of a shift, and each wait, at least as long as asked', async () => {
  const { adapter, edges } = await connect()
  for (const ns of [100, 125, 126, 500, 501, 750, 1000, 4500, 25_000, 25_500, 63_750, 63_751]) {
    await adapter.run([
      shiftBytes({ ...BUS, setupNs: ns, highNs: ns, holdNs: ns }, Uint8Array.of(0xaa, 0xaa)),
      ...[1, 0].flatMap((level) => [set('LE', level as Level), wait(ns)]),
    ])
    const times = edges.splice(0).flatMap(({ signal, timeNs }) => (signal === 'BP1' || signal === 'SDO' ? [] : timeNs))
    expect(times).toHaveLength(50)
    expect(Math.min(...times.slice(1).map((timeNs, index) => timeNs - times[index]))).toBeGreaterThanOrEqual(ns)
  }
})

it('keeps holds and watched edges within its stated errors, with the link saturated', async () => {
  // The bridge shows every edge of the output at the watched input, so the converter is as busy as can be.
  const { adapter, uno, edges } = await connect({ faults: ['bridge:STDBY,LEDOUT'] })
  const { holdErrorNs, watchErrorNs } = adapter.capabilities
  saturateLink(uno)
  const inRange = (min: number, max: number, seed: number) =>
    fc.sample(fc.noBias(fc.integer({ min: min * US, max: max * US })), { seed, numRuns: 15 })
  for (let seed = 0; seed < samples(9, 30); seed++) {
    const times = seed % 3 ? inRange(seed % 2 ? 18 : 45, 70, seed) : inRange(60, 2500, seed)
    edges.length = 0
    const sensed = await adapter.run([watch('LEDOUT', 1), wait(100 * US), ...timed('STDBY', times), wait(US)])
    expect(worstError(intervalsNs(edges, 'STDBY'), times)).toBeLessThanOrEqual(holdErrorNs as number)
    if (Math.min(...times) < 45 * US) continue
    const crossings = sensed.edges.slice(1).map((edge) => ({ ...edge, signal: 'LEDOUT' }))
    expect(crossings.map(({ level }) => level)).toEqual(Array.from({ length: 16 }, (_, index) => 1 - (index & 1)))
    expect(worstError(intervalsNs(crossings, 'LEDOUT'), times)).toBeLessThanOrEqual(2 * (watchErrorNs as number))
  }
  expect(uno.bridge.overruns).toBe(0)
  expect(uno.spareRamBytes()).toBeGreaterThan(32)
})

it('keeps rows of holds whole in a program that is longer than its memory, over a slow link', async () => {
  const { adapter, edges } = await connect({ latencyNs: 16 * MS })
  const row = Array(99).fill(18 * US)
  await adapter.run([1, 2, 3].flatMap(() => [...timed('STDBY', row), wait(100 * US)]))
  const pulses = intervalsNs(edges, 'STDBY').filter((_, index) => index % 100 !== 99)
  expect(worstError(pulses, [...row, ...row, ...row])).toBeLessThanOrEqual(2 * US)
})

it.each([
  ['a pulse of 5 µs', timed('CTRL', [5 * US]), /5 µs: its range is 18 µs to/],
  ['101 holds in a row', timed('CTRL', Array(101).fill(20 * US)), /more than 100 intervals/],
  ['a hold with no edge after it', timed('CTRL', [20 * US]).slice(0, 2), /not between two edges/],
  ['a watch of an hour', [watch('BP1', 1), set('CTRL', 1), wait(3600e9)], /watch BP1 for more than/],
])('refuses %s before any pin moves', async (_what, program, message) => {
  const { adapter, edges } = await connect()
  await expect(adapter.run(program)).rejects.toMatchObject({
    kind: 'unsupported',
    message: expect.stringMatching(message),
  })
  await adapter.run([])
  expect(intervalsNs(edges, 'CTRL')).toEqual([])
})

it('averages any number of readings, and goes on watching after them', async () => {
  const { adapter, bench } = await connect({ faults: ['bridge:STDBY,LEDOUT'] })
  await bench.chip('ccd').set({ dacCode: 255 })
  const { volts, edges } = await adapter.run([
    watch('LEDOUT', 2.5),
    ...[1, 64, 150].map((count) => measure('OFDOUT', count)),
    set('STDBY', 1),
    wait(US),
  ])
  // TDA9962 table 6: 1.0 V at code 255.
  expect(volts).toEqual(Array(3).fill(expect.closeTo(1, 1.7)))
  expect(edges.map(({ level }) => level)).toEqual([0, 1])
})

it('says when a watched pin changes too fast to report, rather than give some of its edges', async () => {
  const { adapter } = await connect({ faults: ['bridge:STDBY,LEDOUT'], latencyNs: 16 * MS })
  await expect(adapter.run([watch('LEDOUT', 2.5), ...timed('STDBY', Array(99).fill(50 * US))])).rejects.toThrow(
    /changes faster than the adapter can report/,
  )
  expect((await adapter.run([sample('OE')])).bits).toEqual([1])
})
