<!-- What stands in the way of a draft, besides its fields' errors. -->
<script setup lang="ts">
import type { Conflict } from '@shared/drafts/merge'
import NoticeBar from '../components/NoticeBar.vue'
import type { Draft } from './draft'

defineProps<{ draft: Draft }>()

function inWords(value: unknown): string {
  if (value === undefined) return 'nothing'
  return typeof value === 'boolean' ? (value ? 'on' : 'off') : `“${value}”`
}

function describe({ mine, theirs }: Conflict): string {
  if (typeof mine !== 'object' && typeof theirs !== 'object')
    return `You entered ${inWords(mine)}, and the bench has ${inWords(theirs)}.`
  const done = (value: unknown): string => (value === undefined ? 'removed' : 'changed')
  return `It was ${done(mine)} here, and ${done(theirs)} on the bench.`
}
</script>

<template>
  <NoticeBar v-if="draft.conflicts.length" tone="fail">
    <p>While you were editing, some of the same settings were changed elsewhere.</p>
    <ul tabindex="0" aria-label="Conflicts">
      <li v-for="conflict in draft.conflicts" :key="conflict.path.join()">
        <strong>{{ conflict.label }}.</strong> {{ describe(conflict) }}
      </li>
    </ul>
    <template #actions>
      <button type="button" @click="draft.resolve('mine')">Keep mine</button>
      <button type="button" @click="draft.resolve('theirs')">Keep the bench's</button>
    </template>
  </NoticeBar>
  <NoticeBar v-if="draft.action.error" tone="fail">{{ draft.action.error }}</NoticeBar>
</template>

<style scoped>
ul {
  max-height: 20vh;
  margin: 0;
  padding-left: var(--space-4);
  overflow-y: auto;
}
</style>
