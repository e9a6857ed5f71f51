<script setup lang="ts">
import { ClipboardCopy } from '@lucide/vue'
import { attempt, notify } from '../components/toasts'
import { call } from '../link/api'
import { useTopics } from '../link/topics'
import SyncStatus from '../sharing/SyncStatus.vue'

const topics = useTopics()

async function copyDiagnostics(): Promise<void> {
  await navigator.clipboard.writeText(await call('app.diagnostics'))
  notify('Diagnostics are on the clipboard.')
}
</script>

<template>
  <SyncStatus v-if="topics.sync" :sync="topics.sync" />
  <button
    class="quiet"
    title="Copy versions, the board and the end of the log, for a support request"
    @click="attempt(copyDiagnostics)"
  >
    <ClipboardCopy /> <span class="words">Copy diagnostics</span>
  </button>
  <p class="words hint">Version {{ topics.app.version }}</p>
</template>

<style scoped>
button {
  justify-content: flex-start;
  gap: 12px;
  padding: 0 10px;
  color: var(--text-muted);
  font-size: var(--text-sm);
}
p {
  padding-left: 39px;
  font-size: var(--text-xs);
}
</style>
