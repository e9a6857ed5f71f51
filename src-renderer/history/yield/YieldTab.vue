<script setup lang="ts">
import { computed } from 'vue'
import { VERDICTS } from '@shared/board-test/run'
import type { Catalog, Scope } from '@shared/history/api'
import { capabilityOf } from '@shared/history/capability'
import { YIELD_RULE, yieldBasis, yieldPercent } from '@shared/history/yield'
import FormField from '../../components/inputs/FormField.vue'
import NoticeBar from '../../components/NoticeBar.vue'
import PanelCard from '../../components/PanelCard.vue'
import VerdictBadge from '../../components/VerdictBadge.vue'
import { call } from '../../link/api'
import PeriodFields from '../PeriodFields.vue'
import { useQuery } from '../query'
import ReportButtons from '../ReportButtons.vue'
import SimulatedTag from '../SimulatedTag.vue'
import { useHistory } from '../store'
import ParetoPanel from './ParetoPanel.vue'
import StationTable from './StationTable.vue'
import TrendPanel from './TrendPanel.vue'

const props = defineProps<{ catalog: Catalog }>()

const history = useHistory()
/** The two are never mixed. Until the user chooses, it is the real boards, if there are any. */
const source = computed({
  get: () => (history.source === 'all' ? (props.catalog.hasRealRuns ? 'real' : 'simulated') : history.source),
  set: (chosen) => (history.source = chosen),
})
const scope = computed<Scope>(() => ({
  ...history.span,
  plan: history.filter.plan,
  simulated: source.value === 'simulated',
}))
const statistics = useQuery(
  () => scope.value,
  async (input) => ({ ...(await call('history.statistics', input)), simulated: input.simulated }),
)
const trends = useQuery(
  () => scope.value,
  (input) => call('history.trends', input),
)
const drifts = computed(() =>
  (trends.result ?? []).flatMap(({ series, points }) => {
    const direction = capabilityOf(points).drift
    return direction ? { series, direction } : []
  }),
)
const percent = computed(() => (statistics.result ? yieldPercent(statistics.result) : null))
const stations = computed(() => statistics.result?.stations ?? [])
const formats = computed(() => props.catalog.formats.filter((format) => format === 'html' || format === 'pdf'))
</script>

<template>
  <div class="row wrap end">
    <FormField label="Boards">
      <select v-model="source">
        <option value="real">Real</option>
        <option value="simulated">Simulated</option>
      </select>
    </FormField>
    <PeriodFields :catalog />
    <span class="grow" />
    <ReportButtons :formats :make="(format) => call('history.summary', { scope, format })" />
  </div>
  <NoticeBar v-if="statistics.error" tone="fail">{{ statistics.error }}</NoticeBar>
  <NoticeBar v-if="drifts.length" tone="warn" aria-label="Drifts">
    <div class="row wrap">
      <strong>Drifting:</strong>
      <button
        v-for="{ series, direction } in drifts"
        :key="series.id"
        class="small"
        :title="`${series.plan}: ${series.step}`"
        @click="history.seriesId = series.id"
      >
        {{ series.name }}, {{ direction }}
      </button>
    </div>
  </NoticeBar>

  <div v-if="statistics.result" class="panels">
    <PanelCard title="First-pass yield">
      <template #actions><SimulatedTag v-if="statistics.result.simulated" /></template>
      <div>
        <p v-if="percent !== null" class="percent">{{ percent }} <span class="muted">%</span></p>
        <p>{{ yieldBasis(statistics.result) }}</p>
      </div>
      <div>
        <p class="hint">Runs, with retests</p>
        <div class="row wrap counts">
          <template v-for="verdict in VERDICTS" :key="verdict">
            <span v-if="statistics.result.runs[verdict] || verdict === 'pass' || verdict === 'fail'">
              <VerdictBadge :verdict /> {{ statistics.result.runs[verdict] }}
            </span>
          </template>
        </div>
      </div>
      <details class="hint">
        <summary>How it is counted</summary>
        {{ YIELD_RULE }}
      </details>
    </PanelCard>
    <ParetoPanel :failures="statistics.result.failures" :simulated="statistics.result.simulated" />
    <TrendPanel class="wide" :scope :trends :all-series="catalog.series" />
    <StationTable v-if="stations.length > 1" class="wide" :stations />
  </div>
</template>

<style scoped>
.panels {
  display: grid;
  flex: 1 0 auto;
  grid-template: auto minmax(220px, 1fr) / minmax(280px, 1fr) 2fr;
  gap: var(--space-3);
}
.wide {
  grid-column: 1 / -1;
}
.percent {
  font-size: 40px;
  font-weight: 650;
  line-height: 1.1;
}
.percent span {
  font-size: var(--text-xl);
}
.counts {
  gap: var(--space-1) var(--space-3);
  margin-top: var(--space-1);
}
.counts > span {
  display: flex;
  align-items: center;
  gap: 6px;
}
</style>
