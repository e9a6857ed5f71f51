<script setup lang="ts">
import type { Point } from 'chart.js'
import { computed } from 'vue'
import { GAIN_CODE, gainDb, GUARANTEED_GAIN_CODE } from '@shared/chips/tda9962/facts'
import { fullScaleMv } from '@shared/chips/tda9962/video'
import { axis, series } from '../../components/chart'
import { palette } from '../../components/palette'
import LineChart from '../LineChart.vue'
import ChartPanel from './ChartPanel.vue'

const CODE_AXIS = axis(`Gain code (dashed above ${GUARANTEED_GAIN_CODE}: not guaranteed)`, {
  min: 0,
  max: GAIN_CODE.max + 1,
  ticks: { stepSize: 64, maxTicksLimit: 7 },
})
const GAIN_AXIS = axis('dB', { min: 0, max: 40, ticks: { stepSize: 10 } })

const props = defineProps<{ gainCode: number | null }>()

const at = (...codes: number[]): Point[] => codes.map((x) => ({ x, y: gainDb(x) }))
const lines = computed(() => [
  series(props.gainCode === null ? [] : at(props.gainCode), palette.value.text, { pointRadius: 4, clip: false }),
  series(at(GAIN_CODE.min, GUARANTEED_GAIN_CODE), palette.value.trace3),
  series(at(GUARANTEED_GAIN_CODE, GAIN_CODE.max), palette.value.trace2, { borderDash: [5, 4] }),
])
</script>

<template>
  <ChartPanel title="Gain curve" source="modelled">
    <template #figures>
      <template v-if="gainCode === null">The gain is unknown until written</template>
      <template v-else>
        <strong>{{ gainDb(gainCode).toFixed(2) }} dB</strong> at code {{ gainCode }} · full scale
        <strong>{{ fullScaleMv(gainCode).toFixed(0) }} mV</strong>
      </template>
    </template>
    <LineChart label="Gain against its code" :lines :x="CODE_AXIS" :y="GAIN_AXIS" />
  </ChartPanel>
</template>
