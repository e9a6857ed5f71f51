// The bench must not leave the Uno driving into a short.
import { describe, expect, it, onTestFinished } from 'vitest'
import { findingsOf } from '@shared/board-test/run'
import { MS } from '../../src-main/pins/program'
import { inFullRun } from '../samples'
import { benchOnUno, PINBENCH_HEX, RELEASED_HEX, testOnUno } from './rig'

const WIRING = [{ run: 'wiring' }]
const IMAGES = [['this firmware', PINBENCH_HEX], ...inFullRun(['the released firmware', RELEASED_HEX])]

describe.each(IMAGES)('a short, on %s', (_name, hex) => {
  async function connect(faults: string[] = []) {
    const rig = await benchOnUno({ hex, faults })
    onTestFinished(rig.stop)
    const letGo = () => rig.bench.state().letGo.map(({ signal }) => signal)
    return { ...rig, pins: () => rig.uno.state().pins, letGo }
  }

  it('is let go on connecting, and stays so through a command, All outputs off and a silent host', async () => {
    const { bench, uno, pins } = await connect(['stuck-low:OE'])
    expect(bench.state().letGo).toEqual([{ signal: 'OE', adapterPin: 'D5' }])
    expect(pins()).toMatchObject({ OE: 'floating', LE: 0 })
    await bench.chip('led').show(Array(8).fill(1))
    expect(pins().OE).toBe('floating')
    await bench.session.allOff()
    expect(pins().OE).toBe('floating')
    await bench.chip('blink').bypass(100)
    expect(pins().CTRL).toBe(1)
    uno.runFor(1600 * MS)
    expect(pins()).toMatchObject({ OE: 'floating', CTRL: 0 })
  })

  it('is let go by All outputs off', async () => {
    const { bench, uno, pins } = await connect()
    uno.board.setFaults(['stuck-high:CLB'])
    await bench.session.allOff()
    expect(pins()).toMatchObject({ CLB: 'floating', OE: 1 })
  })

  it.each([
    ['stuck-low:OE', ['OE']],
    ['stuck-low:DATA', ['DATA']],
    ['bridge:LE,OE', ['LE', 'OE']],
    ['bridge:SDI,CLK', ['SDI', 'CLK']],
  ])('%s is located and let go, and the next board has its pins again', async (fault, signals) => {
    const rig = await connect([fault])
    const run = await testOnUno(rig, WIRING)
    expect([run.verdict, findingsOf(run).map(({ place }) => place)]).toEqual(['fail', [signals.join()]])
    expect(rig.letGo().sort()).toEqual(signals.toSorted())
    expect(signals.map((signal) => rig.pins()[signal])).toEqual(signals.map(() => 'floating'))

    rig.uno.board.setFaults([])
    expect(await testOnUno(rig, [{ run: 'led.detect' }])).toMatchObject({ verdict: 'pass' })
    expect(rig.letGo()).toEqual([])
    expect(rig.pins()).toMatchObject({ OE: 1, LE: 0, SDI: 0, CLK: 0, DATA: 0 })
  })

  it('is not driven during a job with no wiring step, nor after one in which it appears', async () => {
    const { bench, uno, pins, letGo } = await connect(['stuck-low:OE'])
    await bench.session.lease('A job', async (lease) => {
      expect(pins().OE).toBe('floating')
      uno.board.setFaults(['stuck-low:OE', 'stuck-high:SCLK'])
      await lease.makeSafe([])
    })
    expect(letGo()).toEqual(['OE', 'SCLK'])
  })
})
