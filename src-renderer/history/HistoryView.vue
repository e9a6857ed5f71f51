<script setup lang="ts">
import { ChartColumn, DatabaseZap, History, List, LoaderCircle } from '@lucide/vue'
import { computed, watch } from 'vue'
import { describeWaiting } from '@shared/sharing/backlog'
import EmptyState from '../components/EmptyState.vue'
import SegmentedControl from '../components/inputs/SegmentedControl.vue'
import ViewPage from '../components/ViewPage.vue'
import { useScans } from '../keyboard/keys'
import { call } from '../link/api'
import { useTopics } from '../link/topics'
import { useShell } from '../shell/store'
import { linkedRun } from './links'
import { openScanned } from './lookup'
import { useQuery } from './query'
import RunsTab from './RunsTab.vue'
import { useHistory } from './store'
import YieldTab from './yield/YieldTab.vue'

const TABS = [
  { value: 'runs', label: 'Runs', icon: List },
  { value: 'yield', label: 'Yield and trends', icon: ChartColumn },
] as const
const SOURCES = [
  { value: false, label: 'This bench' },
  { value: true, label: 'All stations' },
]

const topics = useTopics()
const shell = useShell()
const history = useHistory()
useScans({ take: openScanned })

watch(
  () => linkedRun(shell.query),
  (run) => run && history.$patch({ tab: 'runs', wantsAllStations: run.allStations }),
  { immediate: true },
)

const query = useQuery(
  () => ({ allStations: history.allStations }),
  async (source) => ({ ...source, ...(await call('history.catalog', source)) }),
)
/** One source's runs are never shown under the other's name. */
const catalog = computed(() => (query.result?.allStations === history.allStations ? query.result : undefined))
const subtitle = computed(() => {
  const waiting = history.allStations && topics.sync?.waiting
  if (!waiting) return 'Every board test, from the app and the command line'
  return waiting.run + waiting.repair > 0
    ? `${describeWaiting(waiting)} on this bench, and not shown`
    : 'Every board test, from every bench'
})

function show(allStations: boolean): void {
  shell.go('history')
  history.wantsAllStations = allStations
}
</script>

<template>
  <ViewPage title="History" :subtitle>
    <template #actions>
      <SegmentedControl
        v-if="topics.sync"
        :model-value="history.allStations"
        label="Records of"
        :options="SOURCES"
        @update:model-value="show"
      />
      <SegmentedControl v-if="catalog?.plans.length" v-model="history.tab" label="Show" :options="TABS" />
    </template>
    <EmptyState v-if="query.error" :icon="DatabaseZap" title="The records cannot be read" role="alert">
      {{ query.error }}
    </EmptyState>
    <EmptyState v-else-if="catalog?.plans.length === 0" :icon="History" title="No board has been tested yet">
      Each test is kept here with its measurements, findings and reports. The simulated board will do for a first one.
      <template #actions><a class="button primary" href="#/test">Test a board</a></template>
    </EmptyState>
    <component :is="history.tab === 'runs' ? RunsTab : YieldTab" v-else-if="catalog" :catalog />
    <EmptyState v-else-if="history.allStations" :icon="LoaderCircle" title="Asking the shared database" />
  </ViewPage>
</template>
