<script setup lang="ts">
import { Crosshair, ScanBarcode } from '@lucide/vue'
import { computed, ref } from 'vue'
import { isWholeChip } from '@shared/board-test/caveats'
import CameraLink from '../camera/CameraLink.vue'
import EmptyState from '../components/EmptyState.vue'
import NoticeBar from '../components/NoticeBar.vue'
import PanelCard from '../components/PanelCard.vue'
import ViewPage from '../components/ViewPage.vue'
import CoverageDialog from '../coverage/CoverageDialog.vue'
import PendingNotice from '../drafts/PendingNotice.vue'
import EarlierFailures from '../history/repairs/EarlierFailures.vue'
import { useStory } from '../history/repairs/story'
import { useTopics } from '../link/topics'
import ConnectNotice from '../products/ConnectNotice.vue'
import ProductPicker from '../products/ProductPicker.vue'
import CaveatList from './CaveatList.vue'
import PromptCard from './PromptCard.vue'
import RunResult from './RunResult.vue'
import SerialBar from './SerialBar.vue'
import StepList from './StepList.vue'
import { useTest } from './store'
import { stepTitle } from './titles'

const topics = useTopics()
const store = useTest()
const coverageOpen = ref(false)
const test = computed(() => ({ ...topics.test, run: store.run }))
const story = useStory(() => store.run)
/** What to know before the next run, less what the run on the screen carries itself. */
const ahead = computed(() => {
  const { run } = test.value
  const { warnings, untested } = topics.plan
  if (!run) return { warnings, untested }
  return {
    warnings: warnings.filter((each) => !run.warnings.includes(each)),
    untested: untested.filter((each) => isWholeChip(each) && !run.untested.includes(each)),
  }
})
const upcoming = computed(() =>
  test.value.run
    ? test.value.stepTitles.slice(test.value.run.steps.length)
    : topics.plan.plan.steps.map((step) => stepTitle(step, topics.plan.available)),
)
</script>

<template>
  <ViewPage
    title="Board test"
    :subtitle="`${topics.board.name}, ${topics.plan.generated ? 'full plan' : `plan “${topics.plan.plan.name}”`}`"
  >
    <template #actions>
      <ProductPicker />
      <CameraLink />
      <button :disabled="test.running" @click="coverageOpen = true"><Crosshair />Fault coverage</button>
    </template>
    <SerialBar />
    <ConnectNotice />
    <PendingNotice />
    <NoticeBar v-if="store.refusal" tone="fail" class="refusal">
      <strong>No test was started.</strong>
      <p>
        {{ store.refusal.reason }}
        <template v-if="test.run">Below is the earlier test, of {{ test.run.serial }}.</template>
      </p>
    </NoticeBar>
    <CaveatList v-bind="ahead" />
    <EarlierFailures v-if="test.run" :story />
    <div class="panes" :class="{ outdated: store.refusal && !test.running }">
      <PromptCard v-if="test.prompt && test.run" :key="test.prompt.id" :prompt="test.prompt" :run="test.run" />
      <RunResult v-else-if="test.run" :run="test.run" :story :error="test.error" :step-count="test.stepTitles.length" />
      <PanelCard v-else>
        <EmptyState :icon="ScanBarcode" title="Ready for a board">
          Scan or type its serial and press Enter. The verdict stays here until the next one.
        </EmptyState>
      </PanelCard>
      <PanelCard title="Steps" flush>
        <div class="scrolls" tabindex="0" role="group" aria-label="Step results">
          <StepList :steps="test.run?.steps ?? []" :run-id="test.run?.id" :upcoming :running="test.running" />
        </div>
      </PanelCard>
    </div>
    <CoverageDialog v-if="coverageOpen" @close="coverageOpen = false" />
  </ViewPage>
</template>

<style scoped>
.panes {
  grid-template-columns: 1fr clamp(380px, 39%, 560px);
  min-height: 380px;
}
/* From across the room, the refusal must be what is read, and not the last board's PASS. */
.refusal strong {
  color: var(--fail);
  font-size: 32px;
  line-height: 1.2;
}
.outdated {
  filter: grayscale(1);
}
.outdated :deep(.banner .word) {
  font-size: 24px;
}
.scrolls {
  flex: 1 1 0;
  outline-offset: -2px;
}
</style>
