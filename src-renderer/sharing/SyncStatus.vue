<script setup lang="ts">
import { CloudAlert, CloudCheck, CloudUpload } from '@lucide/vue'
import { computed } from 'vue'
import type { SyncState } from '@shared/sharing/api'
import { describeWaiting } from '@shared/sharing/backlog'

const props = defineProps<{ sync: SyncState }>()

const look = computed(() => {
  const { waiting, refused, problem, warning, revision } = props.sync
  const trouble = problem ? 'Server problem' : refused.length ? 'Some were refused' : warning && 'Check the clock'
  const isDone = revision !== null && waiting.run + waiting.repair === 0
  return {
    icon: trouble ? CloudAlert : isDone ? CloudCheck : CloudUpload,
    words: isDone && !trouble ? 'All runs shared' : describeWaiting(waiting),
    trouble,
  }
})
</script>

<template>
  <a
    class="button quiet sync-status"
    :class="{ trouble: look.trouble }"
    href="#/setup?part=sharing"
    :title="sync.problem ?? `Shared database: ${sync.server}`"
    data-testid="sync-status"
  >
    <component :is="look.icon" />
    <span class="words"
      >{{ look.words }} <small v-if="look.trouble">{{ look.trouble }}</small></span
    >
  </a>
</template>

<style scoped>
.button.sync-status {
  justify-content: start;
  height: auto;
  min-height: 32px;
  padding-block: 4px;
  line-height: 1.3;
  white-space: normal;
}
.button.trouble {
  color: var(--warn);
}
small {
  display: block;
}
</style>
