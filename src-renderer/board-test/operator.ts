import { defineStore } from 'pinia'
import { useCommanded } from '../components/inputs/commanded'
import { call } from '../link/api'
import { useTopics } from '../link/topics'

/** Where earlier releases kept the name. */
const BROWSER_KEY = 'operator.v1'

/** Who is at the bench. The bench keeps it. */
export const useOperator = defineStore('operator', () => {
  const topics = useTopics()
  const name = useCommanded(
    () => topics.operator.name,
    (name) => call('operator.set', { name }).then(() => localStorage.removeItem(BROWSER_KEY)),
  )
  const simulated = useCommanded(
    () => topics.operator.simulated,
    (simulated) => call('operator.set', { simulated }),
  )

  const earlier = localStorage.getItem(BROWSER_KEY)
  if (earlier && !name.value) name.value = earlier

  return { name, simulated }
})
