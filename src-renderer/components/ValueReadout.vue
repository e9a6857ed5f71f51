<!-- One figure with its name, unit and provenance; null reads "unknown". The slot is a note under it. -->
<script setup lang="ts">
import type { Provenance } from './provenance'
import ProvenanceTag from './ProvenanceTag.vue'

defineProps<{ label: string; value: string | number | null; unit?: string; source?: Provenance; at?: string | null }>()
</script>

<template>
  <div class="value-readout tabular" role="group" :aria-label="label">
    <p class="hint">{{ label }}</p>
    <p v-if="value === null" class="figure unknown">unknown</p>
    <p v-else class="figure">
      <span
        >{{ value }} <span v-if="unit" class="unit">{{ unit }}</span></span
      >
      <ProvenanceTag v-if="source" :source :at />
    </p>
    <p v-if="$slots.default" class="hint"><slot /></p>
  </div>
</template>

<style scoped>
.figure {
  display: flex;
  flex-wrap: wrap;
  align-items: center;
  column-gap: var(--space-2);
  font-size: var(--text-xl);
  font-weight: 600;
  line-height: 28px;
}
.unit,
.unknown {
  color: var(--text-muted);
  font-size: var(--text-md);
  font-weight: 400;
  line-height: 1;
}
.unknown {
  height: 28px;
}
</style>
