import { expect, it } from 'vitest'
import { abortedError } from '@shared/errors'
import { useAction } from './action'

it('keeps an error until the next run, and takes a stop for none', async () => {
  const action = useAction()
  expect(await action.run(() => Promise.reject(new Error('The port is gone.')))).toBeUndefined()
  expect(action.error).toBe('The port is gone.')
  expect(await action.run(() => 7)).toBe(7)
  expect(action.error).toBe('')
  await action.run(() => Promise.reject(abortedError()))
  expect(action.error).toBe('')
})

it('is busy until the last of two runs has ended', async () => {
  const action = useAction()
  let finish
  const slow = action.run(() => new Promise((resolve) => (finish = resolve)))
  await action.run(() => undefined)
  expect(action.busy).toBe(true)
  finish()
  await slow
  expect(action.busy).toBe(false)
})
