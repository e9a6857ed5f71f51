<script setup lang="ts">
import { computed } from 'vue'
import type { BlinkHistory } from '@shared/chips/pca9901/api'
import { axis, series } from '../../components/chart'
import { palette } from '../../components/palette'
import LineChart from '../LineChart.vue'
import { recentLevels } from './history'

/** Where each signal's LOW is drawn; HIGH is 1 above it. */
const LANES = { ctrl: 1.5, ledout: 0 }
const LANES_AXIS = axis('', {
  min: -0.2,
  max: 2.7,
  grid: { display: false },
  afterBuildTicks: (scale) => (scale.ticks = [{ value: LANES.ledout + 0.5 }, { value: LANES.ctrl + 0.5 }]),
  ticks: { callback: (_, lane) => ['LEDOUT', 'CTRL'][lane] },
})

const props = defineProps<{ history: BlinkHistory; windowMs: number; ledoutKnown: boolean }>()

const lines = computed(() => {
  const { history, windowMs, ledoutKnown } = props
  const points = (signal: keyof typeof LANES): { x: number; y: number }[] =>
    recentLevels(history[signal], history.nowMs, windowMs).map(([x, level]) => ({ x, y: LANES[signal] + level }))
  return [
    series(points('ctrl'), palette.value.trace1, { stepped: true }),
    series(ledoutKnown ? points('ledout') : [], palette.value.trace2, { stepped: true }),
  ]
})

const timeAxis = computed(() => {
  const { windowMs } = props
  const [unitMs, unit] = windowMs > 1000 ? [1000, 's'] : [1, 'ms']
  return axis('', {
    min: -windowMs,
    max: 0,
    ticks: { stepSize: windowMs / 5, callback: (ms) => (ms ? `−${-ms / unitMs} ${unit}` : 'now') },
  })
})
</script>

<template>
  <LineChart label="CTRL and LEDOUT over time" :lines :x="timeAxis" :y="LANES_AXIS" />
</template>
