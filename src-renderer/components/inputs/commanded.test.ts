import { describe, expect, it } from 'vitest'
import { ref } from 'vue'
import { BenchError } from '@shared/errors'
import { toasts } from '../toasts'
import { useCommanded } from './commanded'

function slowBench() {
  const confirmed = ref(0)
  const calls = []
  const setting = useCommanded(
    () => confirmed.value,
    (value) => new Promise((resolve, reject) => calls.push({ value, resolve, reject })),
  )
  async function answer(error?: Error) {
    const { value, resolve, reject } = calls.shift()
    if (error) reject(error)
    else resolve((confirmed.value = value))
    await new Promise((done) => setImmediate(done))
  }
  return { confirmed, setting, answer }
}

describe('a commanded setting', () => {
  it('builds each change on the last while answers lag behind', async () => {
    const { confirmed, setting, answer } = slowBench()
    setting.value |= 1
    setting.value |= 2
    await answer()
    setting.value |= 4
    await answer()
    await answer()
    expect(confirmed.value).toBe(7)
  })

  it('follows the bench again once all is answered', async () => {
    const { confirmed, setting, answer } = slowBench()
    setting.value = 5
    await answer()
    confirmed.value = 0
    expect(setting.value).toBe(0)
  })

  it('goes back, and says why, when the bench refuses', async () => {
    const { setting, answer } = slowBench()
    setting.value = 5
    await answer(new BenchError('link', 'The link is lost.'))
    expect(setting.value).toBe(0)
    expect(toasts.value).toEqual([{ message: 'The link is lost.', tone: 'fail' }])
  })
})
