<!-- Lines over two axes. Give it axes that keep their identity, since new ones cost a new layout. -->
<script setup lang="ts">
import type { ChartOptions } from 'chart.js'
import { computed } from 'vue'
import type { axis, series } from '../components/chart'
import ChartCanvas from '../components/ChartCanvas.vue'

type Axis = ReturnType<typeof axis>

const props = defineProps<{ label: string; lines: ReturnType<typeof series>[]; x: Axis; y: Axis; tooltips?: boolean }>()

const data = computed(() => ({ datasets: props.lines }))
const options = computed((): ChartOptions<'line'> => ({
  scales: { x: props.x, y: props.y },
  ...(props.tooltips ? { interaction: { mode: 'nearest', axis: 'x', intersect: false } } : { events: [] }),
}))
</script>

<template>
  <ChartCanvas :label :data :options />
</template>
