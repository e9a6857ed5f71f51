<!-- A titled group, with an `actions` slot in its head. Children stack with a gap; `flush` drops the padding for tables. -->
<script setup lang="ts">
import type { Provenance } from './provenance'
import ProvenanceTag from './ProvenanceTag.vue'

defineProps<{ title?: string; flush?: boolean; source?: Provenance; at?: string | null }>()
</script>

<template>
  <section class="panel-card card" :aria-label="title">
    <header v-if="title" class="row">
      <h2 class="grow truncate">{{ title }}</h2>
      <ProvenanceTag v-if="source" :source :at />
      <slot name="actions" />
    </header>
    <div class="panel-body stack" :class="{ flush }"><slot /></div>
  </section>
</template>

<style>
/* No specificity, so that a view's own class decides how its panels share the room. */
:where(.panel-card) {
  display: flex;
  flex: none;
  flex-direction: column;
}
</style>

<style scoped>
header {
  flex: none;
  min-height: 40px;
  padding: var(--space-1) var(--space-3) 0;
}
.panel-body {
  flex: 1;
  min-height: 0;
  padding: var(--space-3);
}
header + .panel-body {
  padding-top: var(--space-1);
}
.panel-body:empty {
  padding: 1px;
}
.panel-body.flush {
  gap: 0;
  padding: 0;
  border-radius: 0 0 var(--radius) var(--radius);
}
</style>
