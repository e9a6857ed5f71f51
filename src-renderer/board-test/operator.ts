import { defineStore } from 'pinia'
import { computed, shallowRef, type WritableComputedRef } from 'vue'
import type { Operator } from '@shared/drafts/api'
import { attempt } from '../components/toasts'
import { call } from '../link/api'
import { useTopics } from '../link/topics'

/** Where earlier releases kept the name. */
const BROWSER_KEY = 'operator.v1'

/** Who is at the bench. The bench keeps it. */
export const useOperator = defineStore('operator', () => {
  const topics = useTopics()
  const unanswered = shallowRef<Partial<Operator>>({})

  async function set(changes: Partial<Operator>): Promise<void> {
    const latest = (unanswered.value = { ...unanswered.value, ...changes })
    await attempt(async () => {
      await call('operator.set', changes)
      localStorage.removeItem(BROWSER_KEY)
    })
    if (unanswered.value === latest) unanswered.value = {}
  }

  const setting = <Name extends keyof Operator>(name: Name): WritableComputedRef<Operator[Name]> =>
    computed({ get: () => ({ ...topics.operator, ...unanswered.value })[name], set: (value) => set({ [name]: value }) })

  const earlier = localStorage.getItem(BROWSER_KEY)
  if (earlier && !topics.operator.name) void set({ name: earlier })

  return { name: setting('name'), simulated: setting('simulated') }
})
