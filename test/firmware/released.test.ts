// Release 1.0.0 on one end of the link, and the present on the other.
import { describe, expect, it, onTestFinished } from 'vitest'
import { findingsOf } from '@shared/board-test/run'
import { encodeFrames, FrameReader } from '../../src-main/adapters/pinbench/framing'
import { MS } from '../../src-main/pins/program'
import { EmulatedUno } from '../emulator'
import { IS_FULL_RUN } from '../samples'
import { benchOnUno, PINBENCH_HEX, recordEdges, RELEASED_HEX, RELEASED_REQUESTS, testOnUno, worstError } from './rig'

describe('the released firmware, with this host', () => {
  it('passes a good board, and locates an open LED on the next', async () => {
    const rig = await benchOnUno({ hex: RELEASED_HEX })
    onTestFinished(rig.stop)
    const steps = IS_FULL_RUN ? undefined : [{ run: 'wiring' }, { run: 'led.detect' }]
    expect(await testOnUno(rig, steps)).toMatchObject({ verdict: 'pass' })
    expect(rig.uno.state()).toMatchObject({ violations: [], contentions: [], overruns: 0 })
    rig.uno.board.setFaults(['led-open:2.5'])
    const run = await testOnUno(rig, [{ run: 'led.detect' }])
    expect([run.verdict, findingsOf(run).map(({ place }) => place)]).toEqual(['fail', ['2.5']])
  })
})

/** Version 1's results and no others. Pulses shorter than a millisecond are left out, as a watch may miss the shortest. */
function parseResults(bytes: number[]) {
  const parsed = { exact: [] as number[], sums: [] as number[], pulseTicks: [] as number[] }
  let riseTicks = Infinity
  for (let rest = Buffer.from(bytes); rest.length;) {
    const [kind] = rest
    expect(kind).toBeLessThanOrEqual(0x07)
    const length = kind === 0x02 ? 3 + Math.ceil(rest.readUInt16LE(1) / 8) : [1, 1, 0, 3, 5, 5, 1, 1][kind]
    if (kind === 0x03) parsed.sums.push(rest.readUInt16LE(1))
    else if (kind === 0x04) parsed.pulseTicks.push(rest.readUInt32LE(1) - riseTicks)
    else if (kind === 0x05) riseTicks = rest.readUInt32LE(1)
    else parsed.exact.push(...rest.subarray(0, length))
    rest = rest.subarray(length)
  }
  return { ...parsed, pulseTicks: parsed.pulseTicks.filter((ticks) => ticks > 2000) }
}

/** A host that knows only the released protocol, sending the released host's frames. */
function replay(uno: EmulatedUno) {
  // So that nothing that is read depends on a chip's own clock.
  uno.board.setFaults(['stuck-low:BP1', 'bridge:CTRL,LEDOUT'])
  const edges = recordEdges(uno)
  const reader = new FrameReader()
  const exchange = (...requests: number[][]) => {
    uno.write(encodeFrames(requests))
    uno.runFor(4 * MS)
    return reader.read(uno.read())
  }
  exchange()
  const [type, version, nonce, session, ...name] = exchange([0x01, 0, 0x5a])[0]
  expect([type, version, nonce, session]).toEqual([0x41, 1, 0x5a, 0])
  expect(String.fromCharCode(...name)).toMatch(/^[ -~]+$/)

  const [open, ...plays] = RELEASED_REQUESTS
  const results: number[] = []
  exchange(open)
  for (let sent = 0, played = 0; played < plays.length;) {
    const due = sent < Math.min(plays.length, played + 7) ? plays[sent++] : [0x04, 1, 0, 0]
    for (const status of exchange(due.with(3, results.length & 0xff))) {
      expect([...status.subarray(0, 3)]).toEqual([0x42, 1, 1])
      played = status[5]
      results.push(...status.subarray(7 + ((results.length - status[6]) & 0xff)))
    }
  }
  expect([...uno.pbRegisters], 'registers that differ on an ATmega328PB').toEqual([])
  return { ...parseResults(results), edges: edges.map(({ signal, level }) => `${signal}=${level}`).join() }
}

describe.runIf(IS_FULL_RUN)('this firmware, with the released host', () => {
  it('makes the edges and gives the results that the released firmware does', () => {
    const [then, now] = [RELEASED_HEX, PINBENCH_HEX].map((hex) => replay(new EmulatedUno({ hex })))
    expect(now.edges).toBe(then.edges)
    expect(now.exact).toEqual(then.exact)
    expect(then.sums.length).toBeGreaterThan(256)
    // The noise of up to four readings, and twice the 25 µs of a watched edge.
    expect(worstError(now.sums, then.sums)).toBeLessThanOrEqual(6)
    expect(then.pulseTicks.length).toBeGreaterThan(3)
    expect(worstError(now.pulseTicks, then.pulseTicks)).toBeLessThanOrEqual(100)
  })
})
