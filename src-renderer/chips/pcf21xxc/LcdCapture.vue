<script setup lang="ts">
import type { ChipPicture } from '@shared/signals/api'
import LcdGlass from './LcdGlass.vue'

defineProps<{ picture: Extract<ChipPicture, { chip: 'lcd' }> }>()
</script>

<template>
  <template v-for="({ part, glass, pattern, unknownBackplanes }, driver) in picture.drivers" :key="driver">
    <div class="pcb mount"><LcdGlass :glass :part :pattern /></div>
    <p class="hint">
      {{ glass.name }}.
      <template v-if="unknownBackplanes.length">
        Not loaded yet, and drawn as off: {{ unknownBackplanes.map((plane) => `BP${plane}`).join(' and ') }}.
      </template>
    </p>
  </template>
</template>

<style scoped>
.mount {
  display: grid;
  flex: 1 0 auto;
  align-content: center;
  padding: var(--space-5);
}
</style>
