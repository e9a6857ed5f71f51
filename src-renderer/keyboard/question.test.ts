import { expect, it } from 'vitest'
import { Question } from './question'

function accepted(...pressesMs) {
  const question = new Question()
  question.show(1000)
  return pressesMs.filter((timeMs) => question.accepts(timeMs))
}

it('takes an answer once there was time to read', () => {
  expect(accepted(1800)).toEqual([1800])
})

it('takes no second half of a double-click, nor a press that waited in a busy window', () => {
  expect([accepted(1500), accepted(900)]).toEqual([[], []])
})

it('takes nothing from drumming on a key, until that stops', () => {
  expect(accepted(1300, 1600, 1900, 2200, 3000)).toEqual([3000])
})

it('takes nothing before it is on the screen', () => {
  expect(new Question().accepts(1e9)).toBe(false)
})
