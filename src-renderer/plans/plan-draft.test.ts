import { expect, it } from 'vitest'
import { sentenceFor, valueAt } from '../drafts/fields'
import { planLabel, planProblems, withSteps } from './plan-draft'

const available = [{ run: 'a', title: 'Backplane', measurements: [{ name: 'Rate', unit: 'Hz', limit: { min: 1 } }] }]
const planWith = (limits) => ({ version: 1, name: 'P', stopOnFail: false, steps: [{ run: 'a', limits }] })

it.each([
  [{ min: 60, max: 50 }, '1. Backplane: Rate: Max must not be less than Min, which is 60.'],
  [{ min: 1, marginalMax: 9, max: 5 }, '1. Backplane: Rate: Max must not be less than Marginal above, which is 9.'],
  [{ marginalMin: 1 }, '1. Backplane: Rate: Min needs a number while Max is empty.'],
  [{ min: 'abc', max: 5 }, '1. Backplane: Rate: Min needs a number of Hz, such as 4700 or 4.7, not “abc”.'],
])('puts the error of %j at one field', (Rate, sentence) => {
  const plan = planWith({ Rate })
  const said = planProblems(plan, available).map(({ path, message }) =>
    sentenceFor({ label: planLabel(path, plan, available), unit: 'Hz' }, valueAt(plan, path), message),
  )
  expect(said).toEqual([sentence])
})

it('says at its step that a limit is for something that the board no longer has', () => {
  expect(planProblems(planWith({ Gone: { min: 1 } }), available)).toMatchObject([{ path: ['steps', 0] }])
})

it('notes a built-in step that is taken out, until it is put back', () => {
  const [a, b, prompt] = [{ run: 'a' }, { run: 'b' }, { run: 'prompt' }]
  const without = withSteps({ ...planWith({}), steps: [a, b, b, prompt] }, [b])
  expect([without.skip, withSteps(without, [b, a]).skip]).toEqual([['a'], undefined])
})
