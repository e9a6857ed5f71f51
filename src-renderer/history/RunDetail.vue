<script setup lang="ts">
import { FileX } from '@lucide/vue'
import { computed, useTemplateRef, watch } from 'vue'
import { findingsOf, judgementOf, photosOf } from '@shared/board-test/run'
import { localTime, runFacts, VERDICT_MEANINGS, verdictOf } from '@shared/board-test/run-format'
import type { ReportFormat } from '@shared/history/api'
import CaveatList from '../board-test/CaveatList.vue'
import FindingList from '../board-test/FindingList.vue'
import StepList from '../board-test/StepList.vue'
import PhotoFigure from '../camera/PhotoFigure.vue'
import EmptyState from '../components/EmptyState.vue'
import VerdictBadge from '../components/VerdictBadge.vue'
import { call } from '../link/api'
import { runLink } from './links'
import { useQuery } from './query'
import RepairBar from './repairs/RepairBar.vue'
import { useStory } from './repairs/story'
import ReportButtons from './ReportButtons.vue'
import SimulatedTag from './SimulatedTag.vue'

const props = defineProps<{ id: number; allStations: boolean; formats: ReportFormat[] }>()

const record = useQuery(
  () => ({ id: props.id, allStations: props.allStations }),
  (input) => call('history.record', input),
)
const run = computed(() => record.result?.run)
const findings = computed(() => (run.value ? findingsOf(run.value) : []))
const hasFailed = computed(() => run.value && judgementOf(run.value) === 'fail')
const story = useStory(() => (run.value && hasFailed.value ? { ...run.value, allStations: props.allStations } : null))
const attempts = computed(() => record.result?.attempts ?? [])

const contents = useTemplateRef('contents')
watch(
  () => run.value?.id,
  () => contents.value?.scrollTo(0, 0),
  { flush: 'post' },
)
</script>

<template>
  <section class="panel-card card" aria-label="Record">
    <EmptyState v-if="record.error" :icon="FileX" title="This run cannot be opened">{{ record.error }}</EmptyState>
    <template v-else-if="run">
      <header class="row wrap">
        <div class="row">
          <h2 class="title truncate" :title="run.serial">{{ run.serial }}</h2>
          <VerdictBadge :verdict="verdictOf(run)" />
          <SimulatedTag v-if="run.simulated" />
        </div>
        <ReportButtons
          small
          :formats
          :make="(format) => call('history.report', { id: run!.id, allStations, format })"
        />
      </header>
      <div ref="contents" class="stack scrolls contents" tabindex="0" role="group" aria-label="Details">
        <p v-if="run.verdict !== 'pass' && run.verdict !== 'fail'">{{ VERDICT_MEANINGS[verdictOf(run)] }}</p>
        <FindingList v-if="findings.length" :findings :fixes="story.fixes" />
        <RepairBar v-if="hasFailed" :key="`repairs ${run.id}`" :run :all-stations :repairs="story.repairs" />
        <PhotoFigure v-for="(photo, index) in photosOf(run)" :key="`${run.id} ${index}`" :photo />
        <CaveatList :warnings="run.warnings" :untested="run.untested" />
        <dl>
          <div v-for="(value, name) in runFacts(run)" :key="name">
            <dt class="hint">{{ name }}</dt>
            <dd>{{ value }}</dd>
          </div>
        </dl>
        <nav v-if="attempts.length > 1" class="row wrap" aria-label="Attempts of this board">
          <span class="hint">Attempts</span>
          <a
            v-for="each in attempts"
            :key="each.id"
            class="button small attempt"
            :href="runLink({ id: each.id, allStations })"
            :title="`${localTime(each.startedAt)} at ${each.station}`"
            :aria-current="each.id === run.id"
          >
            {{ each.attempt }} <VerdictBadge :verdict="verdictOf(each)" />
          </a>
        </nav>
        <StepList class="steps" :key="run.id" :steps="run.steps" :run-id="run.id" :all-stations />
      </div>
    </template>
  </section>
</template>

<style scoped>
header {
  justify-content: space-between;
  padding: var(--space-2) var(--space-3);
  border-bottom: 1px solid var(--border);
}
.contents {
  padding: var(--space-3);
  outline-offset: -2px;
}
.contents > * {
  flex: none;
}
dl {
  display: grid;
  grid-template-columns: repeat(4, 1fr);
  gap: var(--space-2) var(--space-3);
  overflow-wrap: anywhere;
}
.steps {
  margin: 0 calc(-1 * var(--space-3));
}
.button.attempt {
  padding-right: 1px;
}
.attempt[aria-current='true'] {
  border-color: var(--accent);
  box-shadow: 0 0 0 1px var(--accent);
}
</style>
