import { expect, it } from 'vitest'
import { playedTimes } from './played'

it('marks a time that a 10 % oscillator and one step cannot explain, and no other', () => {
  const trained = [200, 200, 1].map((onMs) => ({ onMs, offMs: 100 }))
  const measured = [
    { onMs: 136, offMs: 120 },
    { onMs: 220, offMs: 180 },
    { onMs: 2, offMs: null },
  ]
  const marksOf = (times) => times.flat().map(({ trainedMs }) => trainedMs ?? null)
  expect(marksOf(playedTimes(measured, trained))).toEqual([200, null, null, 100, null, null])
  expect(marksOf(playedTimes(measured, null))).toEqual(Array(6).fill(null))
})
