<!-- Measures the plan's fault coverage while it is open. -->
<script setup lang="ts">
import { computed, onBeforeUnmount } from 'vue'
import { describeTightLimit, goodBoardWarning, likenessNote, TIGHT_LIMITS } from '@shared/coverage/report'
import { useAction } from '../components/action'
import ModalDialog from '../components/ModalDialog.vue'
import NoticeBar from '../components/NoticeBar.vue'
import { attempt } from '../components/toasts'
import { call } from '../link/api'
import { useTopics } from '../link/topics'
import CoverageMap from './CoverageMap.vue'

defineEmits<{ close: [] }>()

const topics = useTopics()
const report = computed(() => topics.coverage.report)
const progress = computed(() => topics.coverage.progress)
const adapter = computed(() => {
  const { target, status } = topics.bench.connection
  return target.adapter !== 'sim' && status === 'connected'
    ? 'the connected adapter'
    : 'the best adapter for this wiring'
})
const measuring = useAction()
const isMeasuring = computed(() => measuring.busy || progress.value !== null)
const measure = (): Promise<unknown> => measuring.run(() => call('coverage.run'))

if (!report.value && !progress.value) void measure()
onBeforeUnmount(() => attempt(() => call('coverage.cancel')))
</script>

<template>
  <ModalDialog title="Fault coverage" :large="report !== null" @close="$emit('close')">
    <template v-if="report">
      <NoticeBar v-if="goodBoardWarning(report)" tone="fail">{{ goodBoardWarning(report) }}</NoticeBar>
      <NoticeBar v-if="report.tightLimits.length" tone="warn">
        <strong>{{ TIGHT_LIMITS }}</strong>
        <ul class="tight-limits plain-list scrolls" aria-label="Limits that fail good parts" tabindex="0">
          <li v-for="(each, index) in report.tightLimits" :key="index">{{ describeTightLimit(each) }}</li>
        </ul>
      </NoticeBar>
      <CoverageMap :board="topics.board" :report />
    </template>
    <template v-else>
      <p class="muted">
        The plan runs against each single fault, on a simulated copy of this board. No real pin moves.
      </p>
      <template v-if="isMeasuring">
        <progress :value="progress?.done ?? 0" :max="progress?.total || 1" aria-label="Faults tried" />
        <p class="hint tabular">{{ progress?.total ? `${progress.done} of ${progress.total} faults` : 'Starting' }}</p>
      </template>
      <NoticeBar v-else-if="measuring.error" tone="fail">{{ measuring.error }}</NoticeBar>
      <NoticeBar v-else tone="warn">It was stopped, or the plan, the board or the adapter has changed since.</NoticeBar>
    </template>
    <template #actions>
      <p v-if="report" class="hint grow">
        Simulated with the plan “{{ report.plan }}”, {{ adapter }}, and an operator who misses nothing.
        <strong>{{ likenessNote(report) }}</strong>
      </p>
      <button v-else-if="!isMeasuring" type="button" @click="measure">Measure again</button>
      <button type="button" @click="$emit('close')">{{ isMeasuring && !report ? 'Cancel' : 'Close' }}</button>
    </template>
  </ModalDialog>
</template>

<style scoped>
.tight-limits {
  max-height: 4.5em;
}
</style>
