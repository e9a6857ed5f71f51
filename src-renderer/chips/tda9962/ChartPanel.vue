<!-- One of the CCD view's charts: a PanelCard with a line of figures, and the chart or the reason for none. -->
<script setup lang="ts">
import PanelCard from '../../components/PanelCard.vue'

defineProps<{ absent?: string | null }>()
</script>

<template>
  <PanelCard>
    <template #actions><slot name="actions" /></template>
    <p v-if="absent" class="absent row grow muted">{{ absent }}</p>
    <template v-else>
      <p class="figures fixed hint truncate tabular"><slot name="figures" /></p>
      <slot />
    </template>
  </PanelCard>
</template>

<style scoped>
.absent {
  justify-content: center;
  padding: var(--space-2) var(--space-4);
  border: 1px dashed var(--border);
  border-radius: var(--radius-sm);
  text-align: center;
}
/* The figures change several times a second, and must not make the page lay out again. */
.figures {
  height: 18px;
  margin: -10px 0;
  contain: strict;
}
.figures :deep(strong) {
  color: var(--text);
}
</style>
