<!-- A message that stays in place, with an optional `actions` slot. -->
<script setup lang="ts">
import { CircleCheck, Info, OctagonAlert, TriangleAlert } from '@lucide/vue'

const ICONS = { accent: Info, pass: CircleCheck, warn: TriangleAlert, fail: OctagonAlert }

const { tone = 'accent' } = defineProps<{ tone?: keyof typeof ICONS }>()
</script>

<template>
  <div class="notice-bar row breaks" :class="`tone-${tone}`" :role="tone === 'fail' ? 'alert' : 'status'">
    <component :is="ICONS[tone]" class="sign" />
    <div class="grow"><slot /></div>
    <slot name="actions" />
  </div>
</template>

<style scoped>
.notice-bar {
  flex: none;
  padding: var(--space-2) var(--space-3);
  border: 1px solid var(--tone-edge);
  border-radius: var(--radius-sm);
  background: var(--tone-soft);
}
.sign {
  color: var(--tone);
}
</style>
