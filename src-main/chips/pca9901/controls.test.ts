import fc from 'fast-check'
import { expect, it, vi } from 'vitest'
import { blinkCurrentMa } from '@shared/chips/pca9901/facts'
import { simulatedBench } from '../../../test/models'
import { samples } from '../../../test/samples'

const TWO = [
  { onMs: 100, offMs: 200 },
  { onMs: 5, offMs: 33 },
]

it('trains any sequence on any oscillator, and replays it within 10 % and a step', async () => {
  const element = fc.record({
    onMs: fc.integer({ min: 1, max: 255 }),
    offMs: fc.integer({ min: 1, max: 255 }).map((steps) => steps * 20),
  })
  const replays = fc.asyncProperty(
    fc.array(element, { minLength: 1, maxLength: 3 }),
    fc.nat(),
    async (elements, seed) => {
      const { bench, violations } = await simulatedBench({ seed })
      await bench.chip('blink').train(elements)
      await bench.chip('blink').once()
      const { measured } = bench.chip('blink').state()
      expect([measured.length, violations]).toEqual([elements.length, []])
      elements.forEach(({ onMs }, index) =>
        expect(Math.abs(measured[index].onMs - onMs)).toBeLessThan(0.1 * onMs + 1.1),
      )
    },
  )
  await fc.assert(replays, { seed: 9901, numRuns: samples(30, 100) })
})

it('stores an OFF time as the nearest 20 ms step', async () => {
  const { bench, model } = await simulatedBench()
  await bench.chip('blink').train(TWO)
  expect(model('blink').elements).toEqual([TWO[0], { onMs: 5, offMs: 40 }])
})

it('gives the times that a run plays, and not those of the training', async () => {
  const { bench } = await simulatedBench({ faults: ['blink-stuck-bit:ON6'] })
  const blink = bench.chip('blink')
  await blink.train([50, 200, 100].map((onMs) => ({ onMs, offMs: 100 })))
  expect(blink.state().timed.during).toBe('training')
  await blink.run()
  const { mode, measured, timed } = blink.state()
  expect([mode, timed.during, measured.map(({ onMs }) => Math.round(onMs))]).toEqual(['run', 'run', [50, 136, 36]])
  await blink.train([{ onMs: 10, offMs: 5000 }])
  await blink.run()
  expect(blink.state()).toMatchObject({ mode: 'run', measured: null, timed: null })
})

it('keeps the sequence when a run is stopped in its first pass', async () => {
  const { bench, model } = await simulatedBench({ paced: true })
  await bench.chip('blink').train([{ onMs: 5, offMs: 400 }])
  const running = bench
    .chip('blink')
    .run()
    .catch(() => undefined)
  await vi.waitUntil(() => model('blink').mode === 'run', 10_000)
  await Promise.all([bench.chip('blink').stop(), running])
  expect(model('blink')).toMatchObject({ mode: 'shutdown', elements: [{ onMs: 5, offMs: 400 }] })
})

it('trains a chip that a board test found in bypass', async () => {
  const { bench, model } = await simulatedBench()
  await bench.chip('blink').bypass(100)
  await bench.session.lease('A board test', async () => undefined)
  await bench.chip('blink').train([TWO[0]])
  expect(model('blink').elements).toEqual([TWO[0]])
})

it('goes between any two operations within the datasheet', async () => {
  const operations = {
    train: [(blink) => blink.train(TWO), 'shutdown'],
    once: [(blink) => blink.once(), 'shutdown'],
    run: [(blink) => blink.train(TWO).then(() => blink.run()), 'run'],
    bypass: [(blink) => blink.bypass(100), 'bypass'],
    dim: [(blink) => blink.holdFor(0.05, { brightnessPercent: 1 }), 'shutdown'],
    reset: [(blink) => blink.reset(), 'shutdown'],
  }
  for (const [first] of Object.values(operations)) {
    for (const [second, mode] of Object.values(operations)) {
      const { bench, model, violations, frames } = await simulatedBench()
      await bench.chip('blink').train(TWO)
      await first(bench.chip('blink'))
      await second(bench.chip('blink'))
      // With no sequence stored, the chip drops RUN ONCE at the sync edge.
      expect([model('blink').mode, violations, frames.filter(({ kind }) => kind === 'ignored')]).toEqual([mode, [], []])
    }
  }
})

it.each([1, 30, 99])('dims to %d %% with no pulse that could be a command', async (percent) => {
  const { bench, frames } = await simulatedBench()
  await bench.chip('blink').holdFor(1, { brightnessPercent: percent })
  const lights = frames.filter(({ kind }) => kind === 'light').map(({ startNs, endNs }) => endNs - startNs)
  expect(Math.min(...lights)).toBeGreaterThanOrEqual(100e3)
  expect(lights.reduce((sum, ns) => sum + ns) / 1e7).toBe(percent)
})

it('keeps dimming with a piece in hand, until RESET', async () => {
  const { bench, model, violations } = await simulatedBench({ paced: true })
  const { adapter } = bench.rig
  const [run, inFlight] = [adapter.run.bind(adapter), { now: 0, most: 0 }]
  adapter.run = (...call) => {
    inFlight.most = Math.max(inFlight.most, ++inFlight.now)
    return run(...call).finally(() => inFlight.now--)
  }
  await bench.chip('blink').bypass(50)
  await vi.waitUntil(() => inFlight.most === 2, 10_000)
  await bench.chip('blink').reset()
  expect([model('blink').mode, model('blink').lit, inFlight.now, violations]).toEqual(['shutdown', false, 0, []])
})

it('resets a training that is stopped half-way', async () => {
  const { bench, model } = await simulatedBench({ paced: true })
  const training = bench
    .chip('blink')
    .train([{ onMs: 200, offMs: 5000 }])
    .catch((error) => error.kind)
  await vi.waitUntil(() => model('blink').mode === 'training', 10_000)
  await bench.chip('blink').stop()
  expect([await training, model('blink')]).toMatchObject(['aborted', { mode: 'shutdown', elements: [], lit: false }])
})

it('refuses a time out of range before any pin moves', async () => {
  const { bench, edgeCount } = await simulatedBench()
  await expect(bench.chip('blink').train([TWO[0], { onMs: 256, offMs: 20 }])).rejects.toThrow('from 1 to 255 ms')
  expect(edgeCount()).toBe(0)
})

it('gives the LED current of §7.9', () => {
  expect([blinkCurrentMa(24_600), blinkCurrentMa()]).toEqual([expect.closeTo(20), 5])
})
