<!-- Every segment with its answer. A click asks about that one again. -->
<script setup lang="ts">
import { Check, Minus } from '@lucide/vue'
import type { LcdPart } from '@shared/chips/pcf21xxc/facts'
import { segmentAddress } from '@shared/chips/pcf21xxc/glass'
import { describeSighting, segmentIds, type Survey } from './survey'

const props = defineProps<{ part: LcdPart; survey: Survey }>()
defineEmits<{ ask: [id: string] }>()

function labelOf(id: string): string {
  const sighting = props.survey.seen[id]
  return `${id}: ${sighting === undefined ? 'not answered' : describeSighting(sighting)}`
}
</script>

<template>
  <div class="grid" role="group" aria-label="Segments">
    <button
      v-for="{ id, output, backplane } in segmentIds(part).map(segmentAddress)"
      :key="id"
      class="small"
      :class="{ second: backplane === 2, answered: survey.seen[id] !== undefined }"
      tabindex="-1"
      :title="labelOf(id)"
      :aria-label="labelOf(id)"
      :aria-pressed="id === survey.asking"
      @mousedown.prevent
      @click="$emit('ask', id)"
    >
      <Check v-if="survey.seen[id]" />
      <Minus v-else-if="survey.seen[id] === null" />
      <template v-else>{{ output }}</template>
    </button>
  </div>
</template>

<style scoped>
.grid {
  display: grid;
  grid-template-columns: repeat(8, 1fr);
  gap: 2px;
}
.grid button {
  height: 22px;
  padding: 0;
  border-color: var(--border);
  font-size: var(--text-xs);
}
.grid button[aria-pressed='true'] {
  border-color: var(--accent);
}
.second {
  margin-right: 3px;
}
.answered:not([aria-pressed='true']) {
  background: var(--surface-sunken);
  color: var(--text-muted);
}
.lucide {
  width: 12px;
  height: 12px;
}
</style>
