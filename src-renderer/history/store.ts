import { defineStore } from 'pinia'
import { computed, ref, watch } from 'vue'
import type { Verdict } from '@shared/board-test/run'
import type { RunFilter } from '@shared/history/api'
import { useTopics } from '../link/topics'

/** What the user is looking at, kept while they visit other views. An empty text means any. */
export const useHistory = defineStore('history', () => {
  const topics = useTopics()
  const wantsAllStations = ref(false)
  const allStations = computed(() => wantsAllStations.value && topics.sync !== null)
  /** Changes with the records in view, and when a lost server is back. */
  const revision = computed(() =>
    allStations.value ? `${topics.sync?.revision} ${topics.sync?.problem}` : topics.historyRevision,
  )
  const station = ref('')
  const tab = ref<'runs' | 'yield'>('runs')
  const source = ref<'all' | 'real' | 'simulated'>('all')
  const serial = ref('')
  /** While the search holds the last scan, it lists that board alone. */
  const scanned = ref<string>()
  const verdict = ref<Verdict | ''>('')
  const plan = ref('')
  const from = ref('')
  const to = ref('')
  const seriesId = ref<number>()
  /** For each page turned, the id of the last run on it. */
  const turned = ref<number[]>([])

  const span = computed(() => ({
    allStations: allStations.value,
    station: (allStations.value && station.value) || undefined,
    from: from.value || undefined,
    to: to.value || undefined,
  }))
  const filter = computed<RunFilter>(() => ({
    ...span.value,
    plan: plan.value || undefined,
    serial: serial.value.trim() || undefined,
    wholeSerial: serial.value === scanned.value || undefined,
    verdict: verdict.value || undefined,
    simulated: source.value === 'all' ? undefined : source.value === 'simulated',
  }))
  watch(filter, () => (turned.value = []), { flush: 'sync' })

  function clearFilter(): void {
    source.value = 'all'
    serial.value = verdict.value = plan.value = station.value = from.value = to.value = ''
  }

  return {
    ...{ wantsAllStations, allStations, revision, tab, seriesId, turned },
    ...{ source, serial, scanned, verdict, plan, station, from, to, span, filter, clearFilter },
  }
})
