<script setup lang="ts">
import { ChartScatter } from '@lucide/vue'
import { computed } from 'vue'
import { formatBounds } from '@shared/board-test/run-format'
import type { Scope, Series, Summary, TrendPoint } from '@shared/history/api'
import { CAPABILITY_RULE, capabilityOf, describeCapability } from '@shared/history/capability'
import { plural } from '@shared/values/format'
import ChartCanvas from '../../components/ChartCanvas.vue'
import EmptyState from '../../components/EmptyState.vue'
import PanelCard from '../../components/PanelCard.vue'
import { useShell } from '../../shell/store'
import { runQuery } from '../links'
import type { Query } from '../query'
import SimulatedTag from '../SimulatedTag.vue'
import { useHistory } from '../store'
import StationSpread from './StationSpread.vue'
import { histogramChart, trendData, trendOptions } from './trend-chart'

const props = defineProps<{ scope: Scope; allSeries: Series[]; trends: Query<Summary['trends']> }>()

const shell = useShell()
const history = useHistory()
const choices = computed(() =>
  props.allSeries.filter(
    ({ simulated, plan }) => simulated === props.scope.simulated && plan === (props.scope.plan ?? plan),
  ),
)
const groups = computed(() => {
  const isOnePlan = new Set(choices.value.map(({ plan }) => plan)).size === 1
  const labelOf = ({ plan, step }: Series): string => (isOnePlan ? step : `${plan}: ${step}`)
  return [...new Set(choices.value.map(labelOf))].map((label) => ({
    label,
    members: choices.value.filter((each) => labelOf(each) === label),
  }))
})
/** A count of faults makes a poor first chart, so it starts with a physical quantity. */
const chosen = computed({
  get: () =>
    (
      choices.value.find(({ id }) => id === history.seriesId) ??
      choices.value.find(({ unit }) => /^m?(V|Hz|s)$/.test(unit)) ??
      choices.value.at(0)
    )?.id,
  set: (id) => (history.seriesId = id),
})
const points = computed(() => props.trends.result?.find(({ series }) => series.id === chosen.value)?.points ?? [])
const capability = computed(() => capabilityOf(points.value))
const histogram = computed(() => histogramChart(points.value))
const data = computed(() => trendData(points.value, capability.value.control))
const options = computed(() => trendOptions(points.value, open))

const figures = computed(() => {
  const last = points.value[points.value.length - 1]
  return [
    `Last ${plural(points.value.length, 'reading')}`,
    `limit ${formatBounds(last.limit, last.unit)}`,
    `${points.value.filter(({ outcome }) => outcome === 'fail').length} failed`,
    describeCapability(capability.value, last.unit),
  ].join(' · ')
})

function open({ runId }: TrendPoint): void {
  history.tab = 'runs'
  shell.go('history', runQuery({ id: runId, allStations: history.allStations }))
}
</script>

<template>
  <PanelCard title="Trend">
    <template v-if="chosen" #actions>
      <span v-if="capability.drift" class="tag tone-warn">Drifting {{ capability.drift }}</span>
      <SimulatedTag v-if="scope.simulated" />
      <select v-model="chosen" aria-label="Measurement">
        <optgroup v-for="{ label, members } in groups" :key="label" :label>
          <option v-for="{ id, name } in members" :key="id" :value="id">{{ name }}</option>
        </optgroup>
      </select>
    </template>
    <template v-if="points.length">
      <div class="row wrap hint">
        <p class="grow" :title="CAPABILITY_RULE">{{ figures }}</p>
        <p>Dashed: limits · dotted: marginal · solid: control limits · ▲ marginal · ✕ failed · ◯ out of control</p>
      </div>
      <div class="charts">
        <ChartCanvas :label="`${points[0].name}. ${figures}`" :data :options />
        <ChartCanvas label="Histogram of these readings" v-bind="histogram" />
      </div>
      <StationSpread :points />
    </template>
    <EmptyState v-else :icon="ChartScatter" title="No readings">
      {{ trends.error ?? 'Measured values of this period appear here against their limits.' }}
    </EmptyState>
  </PanelCard>
</template>

<style scoped>
select {
  width: 280px;
}
.charts {
  display: grid;
  flex: 1 0 170px;
  grid-template: minmax(0, 1fr) / minmax(0, 3fr) minmax(0, 1fr);
  gap: var(--space-4);
}
</style>
