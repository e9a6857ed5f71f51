<!-- In the top bar while a supply feeds the board: its state, its volts, and its current as a figure and a trace. -->
<script setup lang="ts">
import { LoaderCircle, OctagonAlert, Zap, ZapOff } from '@lucide/vue'
import { computed } from 'vue'
import type { SupplyState } from '@shared/supply/api'
import { switchBoardOn } from '../bench/connection'
import { useTopics } from '../link/topics'

const { supply } = defineProps<{ supply: SupplyState }>()

const LOOKS = {
  on: { icon: Zap, tone: 'pass', word: 'On' },
  off: { icon: ZapOff, tone: 'neutral', word: 'Off' },
  starting: { icon: LoaderCircle, tone: 'accent', word: 'Starting' },
  unknown: { icon: OctagonAlert, tone: 'fail', word: 'May be on' },
}
const [WIDTH, HEIGHT] = [84, 24]

const topics = useTopics()
const look = computed(() => LOOKS[supply.status])
const peakMa = computed(() => Math.max(1, ...supply.recentMa))
/** From zero at the bottom to the peak at the top. */
const points = computed(() =>
  supply.recentMa
    .map((milliamps, index, { length }) => {
      const y = HEIGHT - 2 - ((HEIGHT - 5) * Math.max(0, milliamps)) / peakMa.value
      return `${((WIDTH * index) / Math.max(1, length - 1)).toFixed(1)},${y.toFixed(1)}`
    })
    .join(' '),
)
const chartLabel = computed(() => `Recent supply current, from 0 to ${Math.round(peakMa.value)} mA`)
</script>

<template>
  <div
    class="supply-bar row card fixed"
    :class="`tone-${look.tone}`"
    role="group"
    aria-label="Supply"
    :title="supply.description"
  >
    <strong class="state row tight"
      ><component :is="look.icon" :class="{ spin: supply.status === 'starting' }" /> {{ look.word }}</strong
    >
    <template v-if="supply.status === 'on'">
      <span class="figure tabular">{{ supply.volts?.toFixed(2) }} V</span>
      <span class="figure tabular current">{{ supply.milliamps?.toFixed(0) ?? '–' }} mA</span>
      <svg :width="WIDTH" :height="HEIGHT" role="img" :aria-label="chartLabel">
        <title>{{ chartLabel }}</title>
        <polyline :points />
      </svg>
    </template>
    <button v-else-if="supply.status === 'off'" class="small" :disabled="!!topics.bench.busy" @click="switchBoardOn">
      Switch on {{ topics.board.power?.volts }} V
    </button>
  </div>
</template>

<style scoped>
.supply-bar {
  height: 32px;
  padding: 0 3px 0 var(--space-2);
  border-radius: var(--radius-sm);
  white-space: nowrap;
}
.state {
  color: var(--tone);
}
.state:last-child {
  padding-right: 5px;
}
.current {
  min-width: 52px;
  text-align: right;
}
svg[role='img'] {
  border-radius: 3px;
  background: var(--surface-sunken);
}
polyline {
  fill: none;
  stroke: var(--accent);
  stroke-width: 1.5;
  stroke-linejoin: round;
}
</style>
