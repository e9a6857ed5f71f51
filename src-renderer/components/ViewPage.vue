<!-- The root of every view: its heading, an `actions` slot beside it, and a column that fills the window and scrolls. -->
<script setup lang="ts">
defineProps<{ title: string; subtitle?: string }>()
</script>

<template>
  <div class="view-page stack">
    <header class="row">
      <h1 class="fixed">{{ title }}</h1>
      <p class="subtitle muted truncate grow">{{ subtitle }}</p>
      <slot name="actions" />
    </header>
    <slot />
  </div>
</template>

<style scoped>
.view-page {
  position: relative;
  height: 100%;
  padding: var(--space-3) var(--space-4) var(--space-4);
  overflow: auto;
}
header {
  flex: none;
  min-height: var(--control-height);
}
.subtitle {
  margin: 4px 0 0 var(--space-1);
}
</style>
