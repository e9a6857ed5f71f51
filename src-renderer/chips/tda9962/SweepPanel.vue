<script setup lang="ts">
import { TrendingUp } from '@lucide/vue'
import { computed } from 'vue'
import type { DacSweep, Estimate } from '@shared/chips/tda9962/api'
import { DAC_CODE, dacVolts } from '@shared/chips/tda9962/facts'
import { useAction } from '../../components/action'
import { axis, series } from '../../components/chart'
import NoticeBar from '../../components/NoticeBar.vue'
import { palette } from '../../components/palette'
import { attempt } from '../../components/toasts'
import { call } from '../../link/api'
import { useShell } from '../../shell/store'
import LineChart from '../LineChart.vue'
import ChartPanel from './ChartPanel.vue'
import { VOLTS_AXIS } from './volts-axis'

const CODE_AXIS = axis('DAC code', { min: 0, max: DAC_CODE.max + 1, ticks: { stepSize: 128 } })
const IDEAL = [DAC_CODE.min, DAC_CODE.max].map((x) => ({ x, y: dacVolts(x) }))

const props = defineProps<{ sweep: DacSweep | null; sweptAt: string | null; wired: boolean }>()

const shell = useShell()
const sweeping = useAction()

const absent = computed(() => {
  if (!props.wired) return 'A sweep reads OFDOUT, which this board does not wire to the adapter.'
  if (sweeping.busy) return 'Reading OFDOUT at every code…'
  return props.sweep ? null : 'Reads OFDOUT at all 256 codes, for offset, gain and linearity.'
})
const lines = computed(() => [
  series(props.sweep?.volts.map((y, x) => ({ x, y })) ?? [], palette.value.trace2, { label: 'Read' }),
  series(IDEAL, palette.value.muted, { label: 'Ideal', borderDash: [3, 3], borderWidth: 1 }),
])
const figures = computed((): [string, Estimate, string][] => {
  if (!props.sweep?.volts.length) return []
  const { offsetMv, gainErrorPercent, linearityMv, backwardStepMv } = props.sweep
  return [
    ['Offset', offsetMv, 'mV'],
    ['Gain error', gainErrorPercent, '%'],
    ['Linearity', linearityMv, 'mV'],
    ['Step back', backwardStepMv, 'mV'],
  ]
})

/** A bit that is surely under half its weight. */
const weakBits = computed(
  () =>
    props.sweep?.bitWeightsPercent.flatMap(({ value, uncertainty }, bit) => (value + uncertainty < 50 ? [bit] : [])) ??
    [],
)

function run(): void {
  if (!sweeping.busy) void sweeping.run(() => attempt(() => call('ccd.sweep')))
}
</script>

<template>
  <ChartPanel title="DAC sweep" :source="sweep ? shell.sourceOf('measured') : undefined" :at="sweptAt" :absent>
    <template #actions>
      <button class="small" :disabled="!wired" :aria-busy="sweeping.busy" @click="run"><TrendingUp /> Sweep</button>
    </template>
    <template #figures>
      <strong v-if="weakBits.length > 0">Stuck or weak: bit {{ weakBits.join(', ') }}</strong>
      <template v-else>OFDOUT at every code; dashed is ideal</template>
    </template>
    <NoticeBar v-if="sweep?.advice" tone="fail">{{ sweep.advice }}</NoticeBar>
    <div class="result">
      <LineChart label="OFDOUT against the DAC code" :lines :x="CODE_AXIS" :y="VOLTS_AXIS" tooltips />
      <dl class="fixed hint">
        <div v-for="[name, { value, uncertainty }, unit] in figures" :key="name">
          <dt>{{ name }}</dt>
          <dd>
            <strong>{{ value.toFixed(1) }}</strong> ± {{ uncertainty.toFixed(1) }} {{ unit }}
          </dd>
        </div>
      </dl>
    </div>
  </ChartPanel>
</template>

<style scoped>
.result {
  display: flex;
  flex: 1;
  gap: var(--space-3);
}
dl {
  display: flex;
  flex-direction: column;
  justify-content: space-around;
  line-height: 1.2;
}
dt {
  font-size: var(--text-xs);
}
strong {
  color: var(--text);
}
</style>
