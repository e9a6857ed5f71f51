<!-- Under the top bar in every view: a lost link, and what else went wrong with no one asking. -->
<script setup lang="ts">
import { X } from '@lucide/vue'
import { computed, ref, watch } from 'vue'
import { letGoNotices } from '@shared/bench/let-go'
import NoticeBar from '../components/NoticeBar.vue'
import { useTopics } from '../link/topics'
import { allOutputsOff, useShell } from '../shell/store'
import { connectHardware } from './connection'

const topics = useTopics()
const shell = useShell()
const dismissed = ref<string[]>([])

const warnings = computed(() => {
  const { recovery, problems } = topics.setup
  const { lastError, adapterWarning } = topics.bench
  return [
    recovery?.status === 'reconnected' &&
      `${recovery.cause} It is connected again; nothing was resumed. A chip may still hold its last output, which Esc turns off.`,
    lastError && `What was playing has stopped. ${lastError}`,
    adapterWarning,
    ...letGoNotices(topics.bench),
    ...problems,
    topics.supply.problem,
  ].filter((warning): warning is string => Boolean(warning))
})

// A warning that goes and comes back is news again.
watch(warnings, (current) => (dismissed.value = dismissed.value.filter((warning) => current.includes(warning))))
</script>

<template>
  <div class="bench-notices">
    <NoticeBar v-if="shell.linkLost" tone="fail">
      <strong>{{ topics.setup.recovery?.cause ?? topics.bench.connection.detail }}</strong>
      <p>
        The board's outputs are unknown, and cannot be turned off from here.
        <template v-if="topics.setup.recovery?.status === 'searching'"
          >Pinbench reconnects when the adapter is back.</template
        >
      </p>
      <template #actions>
        <button class="primary" @click="connectHardware">Reconnect</button>
      </template>
    </NoticeBar>
    <NoticeBar v-if="topics.bench.leftOn && !shell.linkLost" tone="fail">
      <strong>{{ topics.bench.leftOn }}</strong>
      <template v-if="shell.connected" #actions>
        <button @click="allOutputsOff">Try again</button>
      </template>
    </NoticeBar>
    <NoticeBar v-if="topics.supply.alarm" tone="fail">
      <strong>{{ topics.supply.alarm }}</strong>
    </NoticeBar>
    <NoticeBar v-for="warning in warnings.filter((each) => !dismissed.includes(each))" :key="warning" tone="warn">
      {{ warning }}
      <template #actions>
        <button class="quiet small icon" aria-label="Dismiss" @click="dismissed.push(warning)"><X /></button>
      </template>
    </NoticeBar>
  </div>
</template>

<style scoped>
.bench-notices > * {
  margin: var(--space-3) var(--space-4) 0;
}
</style>
