<script setup lang="ts">
import { Camera, CircuitBoard, Database, ListChecks, Usb } from '@lucide/vue'
import { computed } from 'vue'
import { boardWarnings } from '@shared/board/check'
import AdapterPanel from '../adapters/AdapterPanel.vue'
import BoardEditor from '../board/BoardEditor.vue'
import { useBoard } from '../board/store'
import WiringDiagram from '../board/WiringDiagram.vue'
import CameraChooser from '../camera/CameraChooser.vue'
import CameraPreview from '../camera/CameraPreview.vue'
import TeachPanel from '../camera/TeachPanel.vue'
import SegmentedControl from '../components/inputs/SegmentedControl.vue'
import NoticeBar from '../components/NoticeBar.vue'
import { notify } from '../components/toasts'
import ViewPage from '../components/ViewPage.vue'
import DraftActions from '../drafts/DraftActions.vue'
import DraftNotices from '../drafts/DraftNotices.vue'
import PendingNotice from '../drafts/PendingNotice.vue'
import { useTopics } from '../link/topics'
import PlanEditor from '../plans/PlanEditor.vue'
import SharingPanel from '../sharing/SharingPanel.vue'
import { useShell } from '../shell/store'

const PARTS = [
  { value: 'adapter', label: 'Adapter', icon: Usb },
  { value: 'board', label: 'Board', icon: CircuitBoard },
  { value: 'plan', label: 'Test plan', icon: ListChecks },
  { value: 'camera', label: 'Camera', icon: Camera },
  { value: 'sharing', label: 'Sharing', icon: Database },
]

const topics = useTopics()
const shell = useShell()
const board = useBoard()
const part = computed(() => (PARTS.find(({ value }) => value === shell.query.part) ?? PARTS[0]).value)
/** The board's own are shown at its fields. */
const planWarnings = computed(() => {
  const ofBoard = boardWarnings(topics.board)
  return topics.plan.warnings.filter((warning) => !ofBoard.includes(warning))
})

function onApplied(): void {
  notify(
    shell.simulated ? 'The board is applied.' : 'The board is applied. Check its wiring, then connect the adapter.',
  )
}
</script>

<template>
  <ViewPage title="Setup" :subtitle="topics.board.name">
    <template #actions>
      <DraftActions
        v-if="part !== 'plan' && board.draft.changed"
        :draft="board.draft"
        class="apply"
        pending="Board changed, not applied"
        @reveal="shell.go('setup', { part: 'board' })"
        @applied="onApplied"
      />
      <SegmentedControl
        :model-value="part"
        label="Part of the setup"
        :options="PARTS"
        @update:model-value="shell.go('setup', { part: $event })"
      />
    </template>

    <PendingNotice :except="part === 'plan' ? 'plan' : 'board'" />
    <DraftNotices v-if="part !== 'plan'" :draft="board.draft" />
    <NoticeBar v-if="part === 'board' && planWarnings.length" tone="warn">
      <p v-for="warning in planWarnings" :key="warning">{{ warning }}</p>
      <template #actions><a class="button small" href="#/setup?part=plan">See the plan</a></template>
    </NoticeBar>

    <PlanEditor v-if="part === 'plan'" />
    <SharingPanel v-else-if="part === 'sharing'" />
    <div v-else class="panes">
      <div :key="part" class="half stack scrolls">
        <AdapterPanel v-if="part === 'adapter'" />
        <template v-else-if="part === 'camera'">
          <CameraChooser />
          <TeachPanel v-if="topics.camera.kind !== 'none'" />
        </template>
        <!-- The editors need the library from the first edit on. Suspense waits for the chips' own lazy ones. -->
        <Suspense v-else-if="board.library"
          ><div class="stack"><BoardEditor :library="board.library" /></div
        ></Suspense>
        <NoticeBar v-else-if="board.loading.error" tone="fail">
          The example boards could not be read. {{ board.loading.error }}
          <template #actions
            ><button type="button" class="small" @click="board.loadLibrary">Try again</button></template
          >
        </NoticeBar>
      </div>
      <CameraPreview v-if="part === 'camera'" />
      <div v-else class="half stack scrolls" tabindex="0" role="group" aria-label="Wiring diagram">
        <WiringDiagram />
      </div>
    </div>
  </ViewPage>
</template>

<style scoped>
.apply {
  margin-right: var(--space-3);
}
.panes {
  grid-template-columns: minmax(0, 11fr) minmax(0, 10fr);
}
.half {
  border-radius: var(--radius);
}
.half > :deep(*) {
  flex: none;
}
</style>
