<!-- Fills a view or panel that has nothing to show: why, in the slot, and what to do, in `actions`. -->
<script setup lang="ts">
import type { Component } from 'vue'

defineProps<{ icon: Component; title: string }>()
</script>

<template>
  <div class="empty-state">
    <span class="emblem"><component :is="icon" :stroke-width="1.5" /></span>
    <h2 class="title">{{ title }}</h2>
    <p class="muted"><slot /></p>
    <div v-if="$slots.actions" class="row wrap actions"><slot name="actions" /></div>
  </div>
</template>

<style scoped>
.empty-state {
  display: flex;
  flex: 1;
  flex-direction: column;
  align-items: center;
  justify-content: center;
  gap: 6px;
  padding: var(--space-5);
  text-align: center;
}
.emblem {
  display: grid;
  flex: none;
  place-items: center;
  width: 52px;
  height: 52px;
  margin-bottom: 6px;
  border: 1px solid var(--border);
  border-radius: 14px;
  background: var(--surface-raised);
  color: var(--text-muted);
}
.emblem .lucide {
  width: 26px;
  height: 26px;
}
p {
  max-width: 60ch;
  text-wrap: balance;
}
.actions {
  justify-content: center;
  margin-top: var(--space-2);
}
</style>
