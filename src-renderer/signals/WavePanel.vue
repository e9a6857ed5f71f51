<!-- The waveforms with their channel names, zoom buttons and cursor readings. -->
<script setup lang="ts">
import { Maximize2, X, ZoomIn, ZoomOut } from '@lucide/vue'
import { computed, useTemplateRef } from 'vue'
import type { CaptureSummary } from '@shared/signals/api'
import { instantsOf } from '@shared/signals/trace-format'
import { formatDuration } from '@shared/values/format'
import PanelCard from '../components/PanelCard.vue'
import ProvenanceTag from '../components/ProvenanceTag.vue'
import { FRAMES_TOP_PX, lanePx, ROWS_PX } from './draw'
import { lanesOf, mapWith, type Lane } from './lanes'
import { useSignals } from './store'
import WaveCanvas from './WaveCanvas.vue'

const props = defineProps<{ summary: CaptureSummary }>()

const signals = useSignals()
const canvas = useTemplateRef('canvas')
const lanes = computed(() => lanesOf(props.summary))
const reading = computed(() => {
  const [a, b] = signals.cursorsNs
  const instant = instantsOf(props.summary, props.summary.period)
  if (a === undefined) return ''
  if (b === undefined) return `A ${instant(a)}`
  const { ns } = props.summary.period
  return `A ${instant(a)} · B ${instant(b)} · B − A = ${formatDuration(b - a)}${ns ? ` ± ${formatDuration(ns)}` : ''}`
})

function assign(lane: Lane, event: Event): void {
  const signal = (event.target as HTMLSelectElement).value
  void signals.configure({ map: mapWith(props.summary, lane, signal, signals.asked?.map) })
}
</script>

<template>
  <PanelCard class="wave-panel" flush>
    <div class="row fixed tools">
      <ProvenanceTag v-if="summary.origin === 'file'" source="imported" />
      <ProvenanceTag v-if="summary.timeBase === 'simulated'" source="simulated" />
      <p class="hint truncate grow" :title="summary.period.description">{{ summary.period.description }}</p>
      <template v-if="summary.period.ns !== null">
        <output class="mono fixed" aria-label="Cursors">{{ reading }}</output>
        <span v-if="!reading" class="hint fixed">Click two edges to time them</span>
        <button
          v-else
          class="small icon quiet"
          aria-label="Remove the cursors"
          title="Remove the cursors (Delete)"
          @click="signals.cursorsNs = []"
        >
          <X />
        </button>
      </template>
      <button class="small icon" aria-label="Zoom out" title="Zoom out (−)" @click="canvas?.zoom(2)">
        <ZoomOut />
      </button>
      <button class="small icon" aria-label="Zoom in" title="Zoom in (+)" @click="canvas?.zoom(0.5)"><ZoomIn /></button>
      <button class="small icon" aria-label="Show all" title="Show all (Home)" @click="canvas?.showAll()">
        <Maximize2 />
      </button>
    </div>
    <div class="lanes">
      <ul aria-label="Channels" :style="{ paddingTop: `${FRAMES_TOP_PX}px` }">
        <li class="row hint" :style="{ height: `${ROWS_PX.frames}px` }">Frames</li>
        <li v-for="lane in lanes" :key="lane.channel" class="row" :style="{ height: `${lanePx(lanes)}px` }">
          <div class="grow name">
            <strong class="truncate" :title="`${lane.name}: ${lane.edges} edges`">{{ lane.name }}</strong>
            <span v-if="lane.volts" class="hint truncate tabular" title="The least and the most in the capture">
              {{ lane.volts.min.toFixed(1) }} to {{ lane.volts.max.toFixed(1) }} V
            </span>
          </div>
          <span v-if="summary.origin !== 'file'" class="hint fixed">{{ lane.source }}</span>
          <select
            v-else-if="summary.part"
            :aria-label="`Signal on ${lane.name}`"
            :value="lane.signal ?? ''"
            @change="assign(lane, $event)"
          >
            <option value="">unused</option>
            <option v-for="{ signal } in summary.assignments" :key="signal">{{ signal }}</option>
          </select>
        </li>
      </ul>
      <WaveCanvas ref="canvas" :summary :lanes />
    </div>
  </PanelCard>
</template>

<style scoped>
.wave-panel {
  max-height: 48%;
}
.tools {
  padding: 6px var(--space-3);
  border-bottom: 1px solid var(--border);
}
.lanes {
  display: grid;
  grid-template-columns: 200px 1fr;
  overflow: hidden auto;
  border-radius: 0 0 var(--radius) var(--radius);
}
ul {
  margin: 0;
  padding: 0 var(--space-2) 0 var(--space-3);
  border-right: 1px solid var(--border);
}
.name {
  display: grid;
}
select {
  --control-height: 24px;
  flex: none;
  width: 88px;
  font-size: var(--text-sm);
}
</style>
