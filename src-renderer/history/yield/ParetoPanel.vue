<script setup lang="ts">
import { CircleCheck } from '@lucide/vue'
import { computed, ref } from 'vue'
import type { Statistics } from '@shared/history/api'
import { pareto, PARETO_RULE } from '@shared/history/yield'
import EmptyState from '../../components/EmptyState.vue'
import SegmentedControl from '../../components/inputs/SegmentedControl.vue'
import PanelCard from '../../components/PanelCard.vue'
import SimulatedTag from '../SimulatedTag.vue'

const GROUPINGS = [
  { value: 'bySteps', label: 'By step' },
  { value: 'byPlaces', label: 'By place' },
] as const

const props = defineProps<{ failures: Statistics['failures']; simulated: boolean }>()

const grouping = ref<keyof Statistics['failures']>('bySteps')
const bars = computed(() => pareto(props.failures[grouping.value]))
</script>

<template>
  <PanelCard title="Pareto of failures">
    <template #actions>
      <SimulatedTag v-if="simulated" />
      <SegmentedControl v-model="grouping" label="Group failures" :options="GROUPINGS" />
    </template>
    <table v-if="bars.length">
      <thead>
        <tr>
          <th class="name">{{ grouping === 'bySteps' ? 'Step' : 'Place' }}</th>
          <td />
          <th class="number count" :title="PARETO_RULE">Boards</th>
          <th class="number count">Cumulative</th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="(bar, index) in bars" :key="index">
          <th scope="row" class="truncate" :title="bar.name">{{ bar.name }}</th>
          <td><div class="bar" :style="{ width: `${100 * bar.length}%` }" /></td>
          <td class="number">{{ bar.boards }}</td>
          <td class="number muted">{{ bar.cumulativePercent }} %</td>
        </tr>
      </tbody>
    </table>
    <EmptyState v-else :icon="CircleCheck" title="No failures to rank"
      >Failures of this period appear here, the most common first.</EmptyState
    >
  </PanelCard>
</template>

<style scoped>
table {
  table-layout: fixed;
}
tbody tr {
  border: 0;
}
th,
td {
  padding: 2px var(--space-2) 2px 0;
}
tbody th {
  font-weight: 400;
}
.name {
  width: 38%;
}
.count {
  width: 80px;
}
.bar {
  min-width: 2px;
  height: 14px;
  border-radius: 3px;
  background: var(--trace-1);
}
</style>
