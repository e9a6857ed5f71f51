<!-- One trend's readings by the station that took them. A fixture that reads apart from the rest shows here. -->
<script setup lang="ts">
import { computed } from 'vue'
import type { TrendPoint } from '@shared/history/api'
import { capabilityOf, formatIndex, formatMean, formatSigma } from '@shared/history/capability'

const props = defineProps<{ points: TrendPoint[] }>()

const unit = computed(() => props.points[0].unit)
const rows = computed(() =>
  [...new Set(props.points.map(({ station }) => station))]
    .sort()
    .map((name) => ({ name, ...capabilityOf(props.points.filter(({ station }) => station === name)) })),
)
</script>

<template>
  <table v-if="rows.length > 1" aria-label="These readings by station">
    <thead>
      <tr>
        <th>Station</th>
        <th v-for="name in ['Readings', 'Mean', 'σ', 'Cpk']" :key="name" class="number">{{ name }}</th>
      </tr>
    </thead>
    <tbody>
      <tr v-for="row in rows" :key="row.name">
        <th scope="row">{{ row.name }}</th>
        <td class="number">{{ row.readings }}</td>
        <td class="number">{{ formatMean(row, unit) }}</td>
        <td class="number">{{ formatSigma(row, unit) }}</td>
        <td class="number">{{ formatIndex(row.cpk) }}</td>
      </tr>
    </tbody>
  </table>
</template>
