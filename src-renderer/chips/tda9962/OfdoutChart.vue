<!-- OFDOUT, read a few times a second, beside what the DAC's code should give. A reading that failed is a gap. -->
<script setup lang="ts">
import type { Point } from 'chart.js'
import { computed, shallowRef } from 'vue'
import type { Estimate } from '@shared/chips/tda9962/api'
import { dacVolts } from '@shared/chips/tda9962/facts'
import { messageOf } from '@shared/errors'
import { axis, series } from '../../components/chart'
import { palette } from '../../components/palette'
import { usePoll } from '../../components/poll'
import { call } from '../../link/api'
import { useTopics } from '../../link/topics'
import { useShell } from '../../shell/store'
import LineChart from '../LineChart.vue'
import ChartPanel from './ChartPanel.vue'
import { VOLTS_AXIS } from './volts-axis'

const POLL_MS = 450
const WINDOW_S = 30
const TIME_AXIS = axis('Seconds (dashed: what the code should give)', {
  min: -WINDOW_S,
  max: 0,
  ticks: { stepSize: 10 },
})

const props = defineProps<{ dacCode: number | null; wired: boolean }>()

const topics = useTopics()
const shell = useShell()
/** The reading, or why there is none. */
const latest = shallowRef<Estimate | string>('')
const samples = shallowRef<{ timeS: number; read: number; expected: number }[]>([])

usePoll(async () => {
  const { busy } = topics.bench
  if (!props.wired) latest.value = 'OFDOUT is not wired to the adapter'
  else if (busy) latest.value = `Paused: ${busy}`
  else latest.value = await call('ccd.measure').catch(messageOf)
  const timeS = performance.now() / 1000
  const read = typeof latest.value === 'string' ? NaN : latest.value.value
  const sample = { timeS, read, expected: props.dacCode === null ? NaN : dacVolts(props.dacCode) }
  samples.value = [...samples.value.filter((kept) => kept.timeS > timeS - WINDOW_S), sample]
}, POLL_MS)

const lines = computed(() => {
  const nowS = samples.value.at(-1)?.timeS ?? 0
  const points = (field: 'read' | 'expected'): Point[] =>
    samples.value.map((sample) => ({ x: sample.timeS - nowS, y: sample[field] }))
  return [
    series(points('expected'), palette.value.muted, { borderDash: [3, 3], borderWidth: 1 }),
    series(points('read'), palette.value.trace2),
  ]
})
</script>

<template>
  <ChartPanel title="OFDOUT" :source="wired ? shell.sourceOf('measured') : 'modelled'">
    <template #figures>
      <template v-if="typeof latest === 'string'">{{ latest }}</template>
      <template v-else>
        <strong>{{ latest.value.toFixed(3) }} V</strong> ± {{ latest.uncertainty.toFixed(3) }} ·
        {{ dacCode === null ? 'the code is unknown' : `code ${dacCode} should give ${dacVolts(dacCode).toFixed(3)} V` }}
      </template>
    </template>
    <LineChart label="OFDOUT over time" :lines :x="TIME_AXIS" :y="VOLTS_AXIS" />
  </ChartPanel>
</template>
