import { describe, expect, it, vi } from 'vitest'
import { BenchError } from '@shared/errors'
import { DEMO, demoWith, simulatedBench } from '../../test/models'
import { SimulatedAdapter } from '../simulation'
import { Bench } from './bench'

const ALL_ON = new Array(8).fill(0xff)
const DARK = new Array(8).fill(0)

/** A bench whose "hardware" is a simulated board that it cannot see into. */
async function hardwareBench(faults = []) {
  const adapter = new SimulatedAdapter(DEMO)
  adapter.board.setFaults(faults)
  vi.spyOn(adapter, 'setGuard')
  const link = {}
  const bench = new Bench(DEMO, { openAdapter: async (_, { onLost }) => Object.assign(link, { onLost }) && adapter })
  await bench.connect({ adapter: 'pinbench', port: 'test' })
  return { bench, adapter, link }
}

describe('the queue', () => {
  it('never interleaves operations', async () => {
    const { bench, frames, violations } = await simulatedBench({ faults: ['led-open:2.5'] })
    const led = bench.chip('led')
    const [first, , second] = await Promise.all([led.detect(), led.show(ALL_ON), led.detect()])
    expect([first.faults, second.faults, violations]).toEqual([
      [{ chip: 2, channel: 5 }],
      [{ chip: 2, channel: 5 }],
      [],
    ])
    expect(frames.at(-1).outputs).toBe('FF'.repeat(8))
  })

  it("sends only a dragged slider's newest value, and keeps another slider's", async () => {
    const { bench, frames } = await simulatedBench()
    const ccd = bench.chip('ccd')
    await Promise.all([
      ccd.set({ dacCode: 1 }),
      ccd.set({ clampCode: 9 }),
      ...[2, 3, 4, 5].map((dacCode) => ccd.set({ dacCode })),
    ])
    expect(frames.filter(({ kind }) => kind === 'word').map(({ address, data }) => [address, data])).toEqual([
      [1, 1],
      [2, 9],
      [1, 5],
    ])
  })
})

describe('All outputs off', () => {
  it('darkens every chip and ends animations, keeping the trained sequence', async () => {
    const { bench, model, edgeCount, violations } = await simulatedBench()
    await bench.chip('led').walk(500)
    await bench.chip('lcd').show(0, '88')
    await bench.chip('ccd').set({ dacCode: 200 })
    await bench.chip('blink').train([{ onMs: 10, offMs: 20 }])
    await bench.chip('blink').run()
    await bench.session.allOff()
    const edges = edgeCount()
    await new Promise((resolve) => setTimeout(resolve, 30))
    expect([model('led').lit, model('lcd').drivers[0].visible, model('ccd').ofdoutVolts]).toEqual([
      DARK,
      { bp1: 0, bp2: 0 },
      0,
    ])
    expect(model('blink')).toMatchObject({ mode: 'shutdown', lit: false, elements: [{ onMs: 10, offMs: 20 }] })
    expect([bench.chipState('led').animation, edgeCount(), violations]).toEqual([null, edges, []])
  })

  it('does not wait for a long operation, and survives being pressed again', async () => {
    const { bench, model } = await simulatedBench({ paced: true })
    await bench.chip('led').show(ALL_ON)
    const training = bench
      .chip('blink')
      .train([
        { onMs: 255, offMs: 5100 },
        { onMs: 255, offMs: 5100 },
      ])
      .catch(({ kind }) => kind)
    await vi.waitUntil(() => model('blink').mode === 'training', 10_000)
    await Promise.all([bench.session.allOff(), bench.session.interrupt(), bench.session.interrupt()])
    expect([await training, model('led').lit, model('blink').mode]).toEqual(['aborted', DARK, 'shutdown'])
  })
})

describe('on hardware', () => {
  it('takes its measurements from the adapter, never from the model beside it', async () => {
    const { bench } = await hardwareBench(['led-open:1.1'])
    expect((await bench.chip('led').detect()).faults).toEqual([{ chip: 1, channel: 1 }])
    expect(() => bench.setFaults(['blink-open'])).toThrow('simulation only')
  })

  it('marks its trace as nominal, with SDO sampled', async () => {
    const { bench } = await hardwareBench()
    await bench.chip('led').detect()
    const { timeBase, signals, timesNs } = bench.rig.recorder().snapshot()
    expect([timeBase, signals.find(({ name }) => name === 'SDO')]).toEqual([
      'nominal',
      { name: 'SDO', source: 'sampled', initial: null },
    ])
    expect([...timesNs]).toEqual([...timesNs].sort((a, b) => a - b))
  })

  it('guards the pins from before CTRL is held until it is released', async () => {
    const { bench, adapter } = await hardwareBench()
    const calls = []
    adapter.setGuard.mockImplementation(async (guarded) =>
      calls.push([guarded, adapter.board.model('blink').state().ctrl]),
    )
    await bench.chip('blink').run()
    await bench.chip('blink').stop()
    expect(calls).toEqual([
      [true, 0],
      [false, 0],
    ])
  })

  it('shows no state and takes no work once the link is lost, until it is connected again', async () => {
    const { bench, link } = await hardwareBench()
    await bench.chip('led').show(ALL_ON)
    link.onLost(new BenchError('link', 'Unplugged.'))
    expect([bench.state().connection.status, bench.chipState('led')]).toEqual(['lost', null])
    expect(() => bench.chip('led')).toThrow('Unplugged.')
    await bench.connect({ adapter: 'sim' })
    expect(bench.chipState('led').picture).toBeNull()
  })

  it('stands by for an adapter that is missing, and a new board does not start the simulation', async () => {
    const bench = new Bench(DEMO)
    const target = { adapter: 'pinbench', port: 'gone' }
    await bench.standBy(target, 'The adapter is missing.')
    expect(() => bench.session).toThrow('The adapter is missing.')
    await bench.setBoard(demoWith('led', { chain: 2 }))
    expect(bench.state().connection).toEqual({ status: 'disconnected', target, detail: '' })
  })

  it('disconnects for a new board, and refuses one that would damage a chip', async () => {
    const { bench } = await hardwareBench()
    await expect(bench.setBoard(demoWith('blink', { supplyVolts: 3.3 }))).rejects.toThrow('would damage a PCA9901')
    expect(bench.state().connection.status).toBe('connected')
    await bench.setBoard(demoWith('led', { chain: 2 }))
    expect(bench.state().connection.status).toBe('disconnected')
  })
})

it.each([
  'led-open:8.0',
  'led-open:2',
  'lcd-open:S33',
  'lcd-bridge:S7,S7',
  'stuck-low:NOPE',
  'bridge:CLK',
  'dac-stuck-bit:8',
  'dac-offset:x',
  'melted',
])('refuses the fault %s, and keeps those that it had', async (fault) => {
  const { bench } = await simulatedBench({ faults: ['Stuck-Low: clk'] })
  expect(() => bench.setFaults([fault])).toThrow('led-open:0.0 to 7.7')
  expect(bench.state().faults).toEqual(['stuck-low:CLK'])
})
