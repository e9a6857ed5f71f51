<!-- A run's verdict, large enough to read across a room, and what to do about it. -->
<script setup lang="ts">
import { FlaskConical, TriangleAlert } from '@lucide/vue'
import { computed } from 'vue'
import { leftOut } from '@shared/board-test/caveats'
import { findingsOf, judgementOf, marginalsOf, photosOf, type RunRecord } from '@shared/board-test/run'
import { localTime, VERDICT_MEANINGS, verdictOf } from '@shared/board-test/run-format'
import { CHIP_KEYS } from '@shared/chips'
import type { Story } from '@shared/history/repairs'
import PhotoFigure from '../camera/PhotoFigure.vue'
import { chipOf } from '../chips'
import NoticeBar from '../components/NoticeBar.vue'
import { VERDICT_LOOKS } from '../components/verdicts'
import RepairBar from '../history/repairs/RepairBar.vue'
import CaveatList from './CaveatList.vue'
import FindingList from './FindingList.vue'

const props = defineProps<{ run: RunRecord; story: Story; stepCount: number; error: string | null }>()

const verdict = computed(() => (props.error ? 'error' : verdictOf(props.run)))
const findings = computed(() => findingsOf(props.run))
const photos = computed(() => photosOf(props.run))
const maps = computed(() => {
  const places = findings.value.flatMap(({ place }) => place.split(','))
  return CHIP_KEYS.flatMap((key) => {
    const config = props.run.board[key]
    return (config && chipOf(key).faultMaps?.(config, places)) ?? []
  })
})
const marginal = computed(() => marginalsOf(props.run).map(({ name }) => name))
/** Among them, any attempts that failed before the pass. */
const notes = computed(() => (verdict.value === 'pass' ? props.run.steps.flatMap(({ notes }) => notes) : []))
/** The steps that kept the run from a pass or a fail. */
const shortfalls = computed(() =>
  props.run.steps.filter(({ outcome }) => outcome === verdict.value && outcome !== 'pass' && outcome !== 'fail'),
)
</script>

<template>
  <div class="stack">
    <section
      class="banner stack tight"
      :class="[`tone-${VERDICT_LOOKS[verdict].tone}`, verdict]"
      aria-label="Verdict"
      aria-live="polite"
    >
      <p class="word">
        <component :is="VERDICT_LOOKS[verdict].icon" :class="{ spin: verdict === 'running' }" :stroke-width="3" />
        <span data-testid="verdict">{{ verdict }}</span>
      </p>
      <p class="serial">{{ run.serial }}</p>
      <p v-if="verdict === 'pass' && leftOut(run)" class="row left-out"><TriangleAlert />{{ leftOut(run) }}</p>
      <progress v-if="verdict === 'running'" :value="run.steps.length" :max="stepCount" aria-label="Steps done" />
      <p v-else class="row wrap facts">
        <strong v-if="run.simulated" class="row"><FlaskConical />Simulated board</strong>
        <span>{{ localTime(run.startedAt) }}</span>
        <a :href="`#/history?run=${run.id}`">Record and reports</a>
      </p>
    </section>

    <NoticeBar v-if="error" tone="fail">This run has no stored verdict. {{ error }}</NoticeBar>
    <NoticeBar v-else-if="shortfalls.length" :tone="verdict === 'error' ? 'fail' : 'warn'">
      <strong>{{ VERDICT_MEANINGS[verdict] }}</strong>
      <p v-for="(step, index) in shortfalls" :key="index">{{ step.title }}: {{ step.notes.join(' ') }}</p>
    </NoticeBar>
    <NoticeBar v-else-if="verdict === 'pass' && marginal.length" tone="warn"
      >Within limits, but marginal: {{ marginal.join(', ') }}.</NoticeBar
    >

    <NoticeBar v-if="notes.length"
      ><p v-for="(note, index) in notes" :key="index">{{ note }}</p></NoticeBar
    >

    <div
      v-if="findings.length || photos.length"
      class="repairs scrolls"
      tabindex="0"
      role="group"
      aria-label="What to repair"
    >
      <FindingList v-if="findings.length" :findings :fixes="story.fixes" />
      <div v-if="maps.length || photos.length" class="stack">
        <PhotoFigure v-for="(photo, index) in photos" :key="index" :photo />
        <component :is="map" v-for="(map, index) in maps" :key="index" />
      </div>
    </div>

    <RepairBar v-if="judgementOf(run) === 'fail'" :key="run.id" :run :repairs="story.repairs" />
    <CaveatList v-if="verdict !== 'running'" :warnings="run.warnings" :untested="run.untested" />
  </div>
</template>

<style scoped>
.banner {
  container-type: inline-size;
  flex: 1 0 auto;
  align-items: center;
  justify-content: center;
  padding: var(--space-3) var(--space-4);
  border-radius: var(--radius);
  background: var(--tone-solid);
  color: #fff;
}
.banner.running {
  background: var(--tone-soft);
  color: var(--tone);
}
.banner:has(~ .repairs) {
  flex-grow: 0;
}
.word {
  display: flex;
  align-items: center;
  gap: 0.15em;
  font-size: 10.5cqw;
  font-weight: 800;
  letter-spacing: 0.02em;
  line-height: 1;
  text-transform: uppercase;
}
.pass .word {
  font-size: 24cqw;
}
.fail .word {
  font-size: min(17cqw, 15vh);
}
.word .lucide {
  width: 0.9em;
  height: 0.9em;
}
.serial {
  font-size: 24px;
  font-weight: 600;
  line-height: 1.25;
  overflow-wrap: anywhere;
  text-align: center;
}
.left-out {
  margin-block: var(--space-1);
  padding: var(--space-1) var(--space-4);
  border-radius: var(--radius-sm);
  background: var(--warn-soft);
  color: var(--warn);
  font-size: 20px;
  font-weight: 700;
}
.left-out .lucide {
  width: 1em;
  height: 1em;
}
.facts {
  justify-content: center;
  gap: var(--space-4);
}
a {
  color: inherit;
  outline-color: currentColor;
}
progress {
  width: 60%;
  margin-top: var(--space-2);
}
.repairs {
  display: grid;
  flex: 1 1 0;
  grid-auto-columns: 1fr;
  grid-auto-flow: column;
  gap: var(--space-3);
}
</style>
