import { defineStore } from 'pinia'
import { computed, ref, shallowRef } from 'vue'
import { isAborted, messageOf } from '@shared/errors'
import { VIEW_NAMES, type ViewName } from '@shared/station/views'
import type { Provenance } from '../components/provenance'
import { notify } from '../components/toasts'
import { discardUnsent } from '../keyboard/unsent'
import { call } from '../link/api'
import { useTopics } from '../link/topics'

/** The route and what else belongs to the window as a whole. A plain link to `#/history?run=3` navigates too. */
export const useShell = defineStore('shell', () => {
  const topics = useTopics()
  const hash = ref(location.hash)
  addEventListener('hashchange', () => (hash.value = location.hash))

  const view = computed(() => VIEW_NAMES.find((name) => hash.value.split('?')[0] === `#/${name}`) ?? VIEW_NAMES[0])
  const query = computed<Partial<Record<string, string>>>(() =>
    Object.fromEntries(new URLSearchParams(hash.value.split('?')[1])),
  )
  const simulated = computed(() => topics.bench.connection.target.adapter === 'sim')
  const connected = computed(() => topics.bench.connection.status === 'connected')
  /** Also while the bench is trying to get the link back. */
  const linkLost = computed(
    () => topics.bench.connection.status === 'lost' || topics.setup.recovery?.status === 'searching',
  )
  /** A capture dropped on the window. The Signals view takes it and sets this back to null. */
  const droppedFiles = shallowRef<File[] | null>(null)
  const faultsOpen = ref(false)

  function go(name: ViewName, parameters: Record<string, string> = {}): void {
    const search = new URLSearchParams(parameters).toString()
    hash.value = location.hash = `#/${name}${search && `?${search}`}`
  }

  /** In simulation, whatever would come from the board comes from its model. */
  function sourceOf(onHardware: Provenance): Provenance {
    return simulated.value ? 'simulated' : onHardware
  }

  return { view, query, simulated, connected, linkLost, droppedFiles, faultsOpen, go, sourceOf }
})

/** What is left on stands under the top bar, as the bench's `leftOn`. */
export async function allOutputsOff(): Promise<void> {
  discardUnsent()
  const stopped = useTopics().test.running ? 'The test is stopped. ' : ''
  try {
    const { isOff, message } = await call('bench.allOff')
    if (isOff) notify(stopped + message)
    else notify(`${stopped}Not everything could be turned off.`, 'fail')
  } catch (error) {
    // The connection is being changed, which turns the outputs off itself.
    if (!isAborted(error)) notify(`The outputs could not be turned off. ${messageOf(error)}`, 'fail')
  }
}
